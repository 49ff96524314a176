using EquationFree.Bursts;

namespace EquationFree.Checking;

/// <summary>What the checks of a curve may cost.</summary>
/// <param name="Bursts">Rows with no label are run only until so many bursts are spent,</param>
/// <param name="Time">or so much time has been simulated.</param>
/// <param name="MostBursts">No check of any kind goes beyond this many.</param>
internal sealed record Budget(int Bursts, double Time, int MostBursts = int.MaxValue);

/// <summary>What the checker saw of a curve.</summary>
/// <param name="Observations">One for each statement that it tried to check.</param>
/// <param name="Bursts">The bursts that it took.</param>
/// <param name="SimulatedTime">Their summed length.</param>
internal sealed record Findings(IReadOnlyList<Observation> Observations, int Bursts, double SimulatedTime)
{
    public IEnumerable<Observation> Objections => Observations.Where(each => each.Result == Result.Objects);
}

/// <summary>
/// Says whether what a curve states is so, from plain runs of the simulator. It shares nothing with the search, so the search need not
/// be trusted (McConnell, Mehlhorn, Näher and Schweitzer 2011, on certifying algorithms). This file chooses what is checked where.
/// </summary>
internal sealed class Checker
{
    /// <summary>So many stable rows are left to run: for so many of their relaxation times, or a cycle for so many periods.</summary>
    private const int MostStays = 4, Relaxations = 10, Periods = 4;

    /// <summary>Together those runs take at most this share of the budget's time, unless they seem to leave.</summary>
    private const double ShareOfStays = 0.28;

    /// <summary>Of the rows with no label, so many get the costlier checks on a curve of cycles, or of bifurcations.</summary>
    private const int Samples = 4;

    /// <summary>
    /// The stability of so many stretches is checked whatever the budget. The rest follows from the bifurcations between.
    /// </summary>
    private const int LeastStretches = 3;

    /// <summary>The checks stop at this many objections. More would tell the user nothing new.</summary>
    private const int MostObjections = 3;

    private readonly StatedCurve curve;
    private readonly Budget budget;
    private readonly PlainRuns runs;

    // The rows that can be run. Those with no label are in the order in which they are worth checking.
    private readonly List<int> labelled, plain;

    private Checker(StatedCurve curve, Budget budget, PlainRuns runs)
    {
        (this.curve, this.budget, this.runs) = (curve, budget, runs);
        var runnable = Enumerable.Range(0, curve.Rows.Count).Where(index => curve.Rows[index].CanBeRun).ToList();
        labelled = runnable.FindAll(index => curve.Rows[index].Label != RowLabel.None);
        plain = [.. Outliers.First(curve, runnable.Except(labelled))];
    }

    private bool HasBudget =>
        runs.Bursts + RunsForARow <= Math.Min(budget.Bursts, budget.MostBursts) && runs.SimulatedTime < budget.Time;

    private int RunsForARow => curve.Setting.IsRandom ? RandomMotion.FirstRuns : 1;

    private IEnumerable<int> Sampled => labelled.Concat(plain.Take(Samples));

    /// <exception cref="SimulatorException">The simulator broke down.</exception>
    public static Findings Check(StatedCurve curve, ISimulator simulator, Budget budget, CancellationToken cancellation = default)
    {
        var runs = new PlainRuns(simulator, curve.Setting, budget.MostBursts, cancellation);
        var observations = new List<Observation>();
        foreach (var observation in new Checker(curve, budget, runs).InOrder())
        {
            observations.Add(observation);
            if (observations.Count(each => each.Result == Result.Objects) == MostObjections)
                break;
        }

        return new Findings(observations, runs.Bursts, runs.SimulatedTime);
    }

    // What claims rest on comes first, and then the rest as far as the budget goes. Each check runs only when its turn comes.
    private IEnumerable<Observation> InOrder()
    {
        var cycles = new CycleChecks(curve, runs);
        IEnumerable<Observation>[] checks =
        [
            TableChecks.Objections(curve),
            new[] { curve.Origin }.OfType<CycleOrigin>().Select(cycles.StartsAt),
            new EndChecks(curve, runs).All(),
            labelled.Select(Rests),
            Stays(),
            Bifurcations().Select(Crosses),
            Stretches().Where((_, k) => k < LeastStretches || HasBudget).Select(HasItsStability),
            Sampled.Where(index => curve.Rows[index].Cycle is not null).Select(cycles.HasItsExtremes),
            plain.TakeWhile(_ => HasBudget).Select(Rests),
        ];
        return checks.SelectMany(observations => observations);
    }

    private Observation HasItsStability(List<int> stretch) =>
        AllowingForMiss(stated => new Stability(stated, runs).At(stretch[stretch.Count / 2]));

    private Observation Rests(int index) => curve.Setting.IsRandom
        ? new RandomMotion(curve, runs, index).Rests()
        : new Motion(curve, runs).Rests(index);

    private Observation Crosses(int index) => AllowingForMiss(stated => new Bifurcation(stated, runs, index).Check());

    // A random simulator's start is only aimed at its row's state, so the growth rates that were seen may be those of a state nearby.
    private Observation AllowingForMiss(Func<StatedCurve, Observation> check)
    {
        var seen = check(curve);
        if (seen.Result != Result.Objects || !curve.Setting.IsRandom)
            return seen;
        var again = WithinBars.WithMiss(curve.Setting, curve.Rows[seen.Row], runs)
            .Select(wider => check(curve with { Rows = [.. curve.Rows.Select((row, index) => index == seen.Row ? wider : row)] }));
        return Observation.OrUnchecked(seen.Row, seen.Check, again);
    }

    private IEnumerable<int> Bifurcations() => curve.Subject is Subject.Folds or Subject.HopfPoints
        ? Sampled
        : labelled.Where(index => curve.Rows[index] is { IsBifurcation: true, IsCorner: false });

    // Labelled rows are what claims name. The widest error bars show where healing or noise is worst.
    private IEnumerable<Observation> Stays()
    {
        var stable = Stretches().Where(stretch => curve.Rows[stretch[0]].Unstable == 0)
            .SelectMany(stretch => stretch.Intersect(labelled).DefaultIfEmpty(stretch[stretch.Count / 2]))
            .OrderByDescending(index => curve.Rows[index].Reach).Take(MostStays).ToList();
        var time = ShareOfStays * budget.Time / stable.Count / RunsForARow;
        return stable.Select(index => Stays(index, time));
    }

    private Observation Stays(int index, double mostTime)
    {
        var (row, start) = (curve.Rows[index], curve.Rows[index].Start);
        var wanted = row.Cycle is null ? Math.Max(Periods, Relaxations / (-row.GrowthRate * start.Window)) : Periods;
        var windows = (int)Math.Max(2, Math.Min(double.MinNumber(wanted, mostTime / start.Window), PlainRuns.MostWindows(start)));
        return curve.Setting.IsRandom ? new RandomMotion(curve, runs, index).Stays(windows) : new Motion(curve, runs).Stays(index, windows);
    }

    // The rows that state their stability, in runs with the same number of growing modes.
    private List<List<int>> Stretches()
    {
        var stretches = new List<List<int>>();
        foreach (var index in labelled.Union(plain).Order().Where(index => curve.Rows[index].Unstable is not null))
        {
            if (stretches is [.., var last] && curve.Rows[last[0]].Unstable == curve.Rows[index].Unstable)
                last.Add(index);
            else
                stretches.Add([index]);
        }

        return stretches;
    }
}
