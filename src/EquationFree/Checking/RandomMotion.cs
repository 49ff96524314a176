using EquationFree.Solving;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EquationFree.Checking;

/// <summary>
/// Starts a random simulator at a row a few times, and judges the median of where it goes by the sign test. That assumes nothing about
/// the noise, and a rare hop to another state does not sway it.
/// </summary>
internal sealed class RandomMotion(StatedCurve curve, PlainRuns runs, int index)
{
    /// <summary>The first runs. While their median seems to be off, as many again are made, up to the second number.</summary>
    public const int FirstRuns = 6, MostRuns = 96;

    /// <summary>A slow drift shows better in longer runs, so each further round doubles their length, up to this factor.</summary>
    private const int GreatestLengthening = 4;

    /// <summary>The median seems to be off if this share of the runs end beyond the error bar, all on one side.</summary>
    private const double Suspicious = 2.0 / 3;

    /// <summary>The chance at which the sign test objects. That takes 48 runs, which also meet a jump that one run in ten makes.</summary>
    private const double Significance = 1e-8;

    /// <summary>
    /// A row states a mean, so that must be off too, by so many standard errors. Under skewed noise the median lies beside it.
    /// </summary>
    private const double StandardErrors = 3;

    /// <summary>If the runs are used up while the median seems to be off, this chance is enough.</summary>
    private const double SignificanceAtLast = 1e-3;

    /// <summary>A run has hopped if it ends beyond its error bar by this many times the usual change between two looks.</summary>
    private const double Hop = 15;

    private readonly StatedRow row = curve.Rows[index];

    // For each run so far, its offset from the stated state at each look.
    private readonly List<Vector[]> paths = [];

    /// <summary>The median run is still within the error bars after delta.</summary>
    public Observation Rests() => Holds(Check.Rests, _ => 1);

    /// <summary>The median run is within the error bars over the later half of so many windows.</summary>
    public Observation Stays(int windows) => Holds(Check.Stays, round => windows * Math.Min(1 << round, GreatestLengthening));

    private static double LateMean(Vector[] path, int place) => path.Skip((path.Length + 1) / 2).Average(offset => offset[place]);

    private Observation Holds(Check check, Func<int, int> windowsIn)
    {
        for (var round = 0; ; round++)
        {
            var starts = Enumerable.Range(0, Math.Max(FirstRuns, paths.Count)).Select(_ => (row.Start, runs.NextSeed()));
            var more = runs.Run([.. starts], Math.Min(windowsIn(round), PlainRuns.MostWindows(row.Start)));
            if (more.Failed)
            {
                var isOff = round > 0 && Worst().Objects(SignificanceAtLast);
                return isOff ? Objection(check) : new Observation(index, check, Result.Unchecked, more.Failure.Message);
            }

            paths.AddRange(more.Value.Select(path => Array.ConvertAll(path, state => curve.Setting.Difference(state, row.Healed))));

            var tally = Worst();
            if (tally.Objects(Significance))
                return Objection(check);
            if (tally.Beyond < Suspicious * paths.Count || paths.Count >= MostRuns)
                return Agreement(check);
        }
    }

    // The value in which most runs end beyond what is allowed.
    private Tally Worst()
    {
        // An error of the start lasts for a while, and so does a lifting's miss of the stated state.
        var lasting = double.IsNaN(row.GrowthRate) ? 1 : Math.Exp(row.GrowthRate * row.Start.Window * ((paths[0].Length + 1) / 2));
        var miss = paths.ConvertAll(path => path[0]).Mean().ScaledNorm(row.Scales);
        var allowed = row.Errors + lasting * (row.Errors + miss * row.Scales);
        var tallies =
            from place in Enumerable.Range(0, allowed.Count)
            let ends = paths.ConvertAll(path => LateMean(path, place))
            select new Tally(place, ends, Beyond(place, ends, allowed[place]), allowed[place]);
        return tallies.MaxBy(each => each.Beyond)!;
    }

    // On the side of their mean. A run that has seen no event at all has not left.
    private int Beyond(int place, List<double> ends, double allowed)
    {
        var mean = ends.Average();
        bool HasMoved(Vector[] path) => path.Any(offset => offset[place] != path[0][place]);
        return ends.Zip(paths).Count(run => Math.Sign(mean) * run.First > allowed && HasMoved(run.Second));
    }

    private Observation Objection(Check check)
    {
        var tally = Worst();
        var (name, stated) = (curve.Setting.NameAt(tally.Place), row.Healed[tally.Place]);
        var says = Invariant($"At {curve.Place(index)}, {name} should stay at {stated:g4} ± {row.Errors[tally.Place]:g2}. ")
            + Invariant($"But {tally.Beyond} of {paths.Count} plain runs have left by t = {Duration():g6}, ")
            + Invariant($"and their median is {stated + tally.Median:g4}.");
        return new Observation(index, check, Result.Objects, says) { Of = name, Seen = Math.Abs(tally.Median), Allowed = tally.Allowed };
    }

    // So few runs tell their median only to about the range that they span.
    private Observation Agreement(Check check)
    {
        var (tally, hops) = (Worst(), check == Check.Stays ? paths.Count(HasHopped) : 0);
        var told = Invariant($"At {curve.Place(index)}, {hops} of {paths.Count} plain runs hopped away by t = {Duration():g6}.");
        return new Observation(index, check, Result.Agrees, hops > 0 ? told : null)
        {
            Of = curve.Setting.NameAt(tally.Place),
            Seen = Math.Abs(tally.Median),
            Allowed = tally.Allowed + (tally.Ends.Max() - tally.Ends.Min()) / 2,
        };
    }

    private double Duration() => curve.Setting.HealingTime + (paths[^1].Length - 1) * row.Start.Window;

    private bool HasHopped(Vector[] path) => row.Errors.Where((error, place) =>
    {
        var usual = paths.SelectMany(each => each.Zip(each.Skip(1), (one, next) => Math.Abs(next[place] - one[place]))).Median();
        return usual > 0 && Math.Abs(path[^1][place]) > error + Hop * usual;
    }).Any();

    /// <param name="Place">Which value it is.</param>
    /// <param name="Ends">How far from the stated one each run ends.</param>
    /// <param name="Beyond">The number that end beyond what is allowed, on one side.</param>
    /// <param name="Allowed">What is allowed.</param>
    private sealed record Tally(int Place, List<double> Ends, int Beyond, double Allowed)
    {
        public double Median => Ends.Median();

        /// <summary>
        /// Whether so many would end beyond with less than a chance, if the true median were just within what is allowed.
        /// </summary>
        public bool Objects(double chance) => Binomial.CDF(0.5, Ends.Count, Ends.Count - Beyond) <= chance
            && Math.Abs(Ends.Average()) - Allowed > StandardErrors * Ends.StandardDeviation() / Math.Sqrt(Ends.Count);
    }
}
