namespace EquationFree.Bursts;

/// <summary>Counts the bursts that pass through it.</summary>
public sealed class CountingSimulator(ISimulator inner) : ISimulator
{
    private int count;

    /// <summary>The number of bursts asked for so far.</summary>
    public int Count => Volatile.Read(ref count);

    /// <inheritdoc/>
    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        Interlocked.Add(ref count, bursts.Count);
        return inner.Run(bursts, cancellation);
    }
}
