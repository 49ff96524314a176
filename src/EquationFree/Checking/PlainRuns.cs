using EquationFree.Bursts;
using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>
/// The checker's only way to the simulator: it lifts a state, lets it run, and looks at it after healing and in each later window. The
/// looks are as far apart as the search's were, so a simulator whose steps follow the times asked for takes the same steps.
/// </summary>
/// <param name="simulator">The simulator.</param>
/// <param name="setting">The user's settings.</param>
/// <param name="mostBursts">No burst is made beyond this many.</param>
/// <param name="cancellation">Stops the runs.</param>
internal sealed class PlainRuns(ISimulator simulator, Setting setting, int mostBursts, CancellationToken cancellation)
{
    /// <summary>The last of six printed digits is at most this share of a value, so values that differ by less may be the same.</summary>
    public const double LastDigit = 1e-5;

    /// <summary>So many numbers fill a third of the longest reply that a worker may give.</summary>
    private const int MostValues = 1_000_000;

    /// <summary>A random simulator's seeds are drawn from here on, beyond all that the search uses.</summary>
    private const int FirstSeed = 1 << 30;

    private static readonly Failure OutOfRuns = new(FailureReason.OutOfRuns, "max_runs left no runs for it");

    private int seeds;

    // In windows. After a refusal no run of more than half its length is asked for, since each may cost a worker's whole timeout.
    private int longestAnswered = 1, longestAsked = int.MaxValue;
    private string? refusal;

    public int Bursts { get; private set; }

    public double SimulatedTime { get; private set; }

    /// <summary>The most windows of a run from a start.</summary>
    public static int MostWindows(Start start) => Math.Max(1, MostValues / start.Lifted.Count / start.Phases.Count - 1);

    /// <summary>A seed that no run has had, if seeds matter.</summary>
    public int NextSeed()
    {
        seeds++;
        return setting.IsRandom ? Ensemble.MemberSeed(setting.Seed, FirstSeed + seeds) : setting.Seed;
    }

    /// <summary>For each start, the state after healing and then at each phase of so many windows.</summary>
    public Outcome<Vector[][]> Run(IReadOnlyList<(Start Start, int Seed)> runs, int windows) =>
        windows <= longestAsked ? InOneBurst(runs, windows) : Chained(runs, windows);

    private Outcome<Vector[][]> InOneBurst(IReadOnlyList<(Start Start, int Seed)> runs, int windows)
    {
        if (windows <= longestAnswered)
            return Ask(runs, windows).Select(Looks);

        // A worker may time out on so long a run, so one goes ahead of the rest.
        var first = Ask([runs[0]], windows);
        if (!first.Failed)
        {
            longestAnswered = windows;
            return Ask([.. runs.Skip(1)], windows).Select(rest => Looks([.. first.Value, .. rest]));
        }

        if (Ask([runs[0]], windows: 1).Failed)
            return first.Failure;
        (refusal, longestAsked) = (first.Failure.Message, Math.Max(longestAnswered, windows / 2));
        return Chained(runs, windows);
    }

    // To lift again where a run has ended is sound only if there is nothing to heal, and the lifting gives back its argument.
    private Outcome<Vector[][]> Chained(IReadOnlyList<(Start Start, int Seed)> runs, int windows)
    {
        var refused = new Failure(FailureReason.BurstFailed, $"a run of several times delta was refused ({refusal})");
        if (setting.HealingTime > 0)
            return refused;
        var paths = runs.Select(_ => new List<Vector>()).ToList();
        for (var window = 0; window < windows; window++)
        {
            var links = Ask(runs, windows: 1);
            if (links.Failed)
                return links.Failure;
            var looks = Looks(links.Value);
            if (!setting.IsRandom && !runs.Zip(looks).All(link => GivesBack(link.First.Start.Lifted, link.Second[0])))
                return refused;
            foreach (var (path, link) in paths.Zip(looks))
                path.AddRange(window == 0 ? link : link.Skip(1));
            runs = [.. runs.Select((run, k) => Onward(run.Start, run.Seed, links.Value[k]))];
        }

        return paths.Select(path => path.ToArray()).ToArray();
    }

    private bool GivesBack(Vector lifted, Vector restricted) => setting.Difference(restricted, lifted).PointwiseAbs()
        .Zip(setting.ByVariable(lifted)).All(value => value.First <= LastDigit * value.Second);

    private (Start Start, int Seed) Onward(Start start, int seed, BurstResult ended) => (
        start with { Lifted = ended.Values[^1].ToVector(), Reference = ended.State },
        setting.IsRandom ? Ensemble.OtherSeed(seed, 1) : seed);

    private Outcome<BurstResult[]> Ask(IReadOnlyList<(Start Start, int Seed)> runs, int windows)
    {
        if (runs.Count > mostBursts - Bursts)
            return OutOfRuns;
        var bursts = runs.Select(run => BurstOf(run.Start, run.Seed, windows)).ToList();
        Bursts += bursts.Count;
        SimulatedTime += bursts.Sum(burst => burst.Times[^1]);
        BurstResult[] results = bursts.Count == 0 ? [] : [.. simulator.Run(bursts, cancellation)];
        var fault = bursts.Zip(results, Fault).FirstOrDefault(cause => cause is not null);
        return fault is null ? results : new Failure(FailureReason.BurstFailed, fault);
    }

    private Burst BurstOf(Start start, int seed, int windows)
    {
        var parameters = new Dictionary<string, double>(setting.Parameters);
        foreach (var ((name, range), value) in setting.Ranges.Zip(start.Parameters))
            parameters[name] = range.Clamp(value);
        var looks = Enumerable.Range(0, windows).SelectMany(window => start.Phases.Select(phase => (window + phase) * start.Window));
        double[] lifted = [.. start.Lifted.Zip(setting.Domain, (value, bounds) => bounds.Clamp(value))];
        return new Burst(lifted, [.. looks.Prepend(0).Select(time => setting.HealingTime + time)])
        {
            Parameters = parameters,
            Lifting = setting.Lifting,
            Seed = seed,
            Reference = start.Reference,
            IsTentative = true,
        };
    }

    private static string? Fault(Burst burst, BurstResult result)
    {
        if (result.Error is not null)
            return result.Error;
        if (result.Values.Length != burst.Times.Length || result.Values.Any(state => state.Length != burst.X.Length))
            return "it answered in the wrong shape";
        return result.Values.All(state => state.All(double.IsFinite)) ? null : "it returned a value that is not finite";
    }

    private static Vector[][] Looks(BurstResult[] results) =>
        Array.ConvertAll(results, result => Array.ConvertAll(result.Values, state => state.ToVector()));
}
