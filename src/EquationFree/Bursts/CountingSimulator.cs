namespace EquationFree.Bursts;

/// <summary>Counts the bursts that pass through it.</summary>
public sealed class CountingSimulator(ISimulator inner) : ISimulator
{
    private readonly Lock gate = new();
    private int count;
    private decimal time;

    /// <summary>The number of bursts asked for so far.</summary>
    public int Count => Volatile.Read(ref count);

    /// <summary>Their summed length. The sum is kept in decimals, so that the order in which threads add does not round it.</summary>
    internal double SimulatedTime
    {
        get
        {
            lock (gate)
                return (double)time;
        }
    }

    /// <inheritdoc/>
    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        Interlocked.Add(ref count, bursts.Count);
        lock (gate)
            time += bursts.Sum(burst => (decimal)burst.Times.LastOrDefault());
        return inner.Run(bursts, cancellation);
    }
}
