using EquationFree.Bursts;
using EquationFree.Coarse;

namespace EquationFree.Fitting;

/// <summary>Tells a random simulator from an exact one. Under one seed, the first would pass for the second.</summary>
internal static class Chance
{
    /// <summary>Values that differ by less than this share of their size differ by the order in which threads add, and no more.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>
    /// Counts can agree by chance, so a simulator that is said to be random is tried at this many states before it is doubted.
    /// </summary>
    private const int Tries = 8;

    /// <summary>The most runs that a test takes.</summary>
    public const int MostRuns = 2 * Tries;

    /// <summary>The model with its <see cref="Ensemble"/>, if any, taken apart.</summary>
    public static CoarseModel SingleRuns(CoarseModel model) =>
        model.Simulator is Ensemble ensemble ? model with { Simulator = ensemble.Inner } : model;

    /// <summary>Whether two runs from the same state, with different seeds, give different values.</summary>
    /// <param name="stepper">The model and its healing time.</param>
    /// <param name="start">The state.</param>
    /// <param name="delta">The time for which to run after healing.</param>
    /// <param name="isExpected">Whether the user says so. States nearby are then tried too, as they are for a start on a bound.</param>
    public static bool Matters(ImplicitStepper stepper, double[] start, double delta, bool isExpected)
    {
        try
        {
            return SeedsDiffer(stepper, start, delta, isExpected);
        }
        catch (SimulatorException)
        {
            // The method meets the same fault at its first burst, and reports it with what it has.
            return isExpected;
        }
    }

    private static bool SeedsDiffer(ImplicitStepper stepper, double[] start, double delta, bool isExpected)
    {
        var model = SingleRuns(stepper.Model);
        var (space, random) = (new Space(model, start.Length, []), new Random(model.Seed));
        var widths = start.Select((_, i) => Math.Min(space.FirstWidth(start, i), space.Widest(i))).ToList();
        double[] Nearby() => space.Clamp([.. start.Zip(widths, (value, width) => value + width * (random.NextDouble() - 0.5))]);
        var isOnBound = model.Domain?.Zip(start).Any(pair => pair.Second == pair.First.Lower || pair.Second == pair.First.Upper) == true;
        double[][] states =
            [space.Clamp(start), .. Enumerable.Range(1, isExpected || isOnBound ? Tries - 1 : 0).Select(_ => Nearby())];
        var bursts = states.Select(state => model.BurstOf(state, [stepper.HealingTime, stepper.HealingTime + delta]))
            .SelectMany((burst, k) => new[] { burst, burst with { Seed = Ensemble.OtherSeed(model.Seed, k + 1) } });
        var pairs = model.RunEach([.. bursts]).Chunk(2).Where(pair => !pair.All(run => run.Failed)).ToList();
        bool Differ(double one, double other, int i) => Math.Abs(one - other) > RoundOff * Math.Max(Math.Abs(one), widths[i]);
        return pairs.Count == 0
            ? isExpected
            : pairs.Any(pair => pair.Any(run => run.Failed)
                || pair[0].Value.Values[1].Where((value, i) => Differ(value, pair[1].Value.Values[1][i], i)).Any());
    }
}
