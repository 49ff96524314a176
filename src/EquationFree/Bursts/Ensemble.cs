using MathNet.Numerics.Statistics;

namespace EquationFree.Bursts;

/// <summary>
/// Answers each burst with the mean of several runs of a stochastic simulator. The members' seeds follow from the burst's seed, so
/// bursts that share a seed, as those of a difference quotient do, share their random numbers member by member.
/// </summary>
/// <param name="inner">The stochastic simulator.</param>
/// <param name="size">The number S of runs for each burst.</param>
public sealed class Ensemble(ISimulator inner, int size) : ISimulator
{
    private readonly int size = size > 0 ? size : throw new ArgumentOutOfRangeException(nameof(size), "An ensemble needs a member.");

    internal ISimulator Inner => inner;

    internal int Size => size;

    /// <inheritdoc/>
    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        var members = bursts.SelectMany(burst => Enumerable.Range(0, size).Select(k => burst with { Seed = MemberSeed(burst.Seed, k) }));
        return [.. inner.Run([.. members], cancellation).Chunk(size).Select(Average)];
    }

    /// <summary>A seed, for the kth repeat of a computation, that is unrelated to its own and to those of its members.</summary>
    internal static int OtherSeed(int seed, int k) => MemberSeed(seed, -k);

    // The finaliser of SplitMix64 (Steele, Lea and Flood 2014), so that neighbouring seeds give unrelated members; below 2^31.
    internal static int MemberSeed(int seed, int member)
    {
        var bits = (((ulong)(uint)seed << 32) | (uint)member) + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (int)((bits ^ (bits >> 31)) >> 33);
    }

    private static BurstResult Average(BurstResult[] members)
    {
        if (Array.Find(members, member => member.Error is not null) is { } failed)
            return failed;
        static IEnumerable<int> Shape(BurstResult member) => member.Values.Select(row => row.Length);
        if (!members.All(member => Shape(member).SequenceEqual(Shape(members[0]))))
            throw new SimulatorException("The runs of an ensemble answered with different numbers of values.");
        double[][] Across(Func<IEnumerable<double>, double> statistic) =>
            [.. members[0].Values.Select((row, t) => row.Select((_, i) => statistic(members.Select(run => run.Values[t][i]))).ToArray())];
        return new BurstResult(Across(Statistics.Mean), members[0].State)
        {
            StandardErrors = Across(values => values.StandardDeviation() / Math.Sqrt(members.Length)),
        };
    }
}
