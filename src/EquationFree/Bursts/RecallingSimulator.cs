namespace EquationFree.Bursts;

/// <summary>
/// Does not run a burst again that it has just run. The stages of a method often begin where the last one ended, and this spares them
/// handing their samples on. Once disposed, it keeps nothing and passes everything on.
/// </summary>
internal sealed class RecallingSimulator(ISimulator inner) : ISimulator, IDisposable
{
    /// <summary>Enough for a measurement of noise and a Jacobian in two dozen variables. Each may hold a large end state.</summary>
    private const int Kept = 64;

    private readonly Queue<(Burst Burst, BurstResult Result)> latest = new();
    private bool isDisposed;

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var results = bursts.Select(Recall).ToArray();
        var missing = Enumerable.Range(0, bursts.Count).Where(k => results[k] is null).ToList();
        if (missing.Count > 0)
        {
            foreach (var (k, result) in missing.Zip(Answer(missing.ConvertAll(k => bursts[k]), cancellation)))
                results[k] = result;
        }

        return results!;
    }

    public void Dispose()
    {
        lock (latest)
        {
            isDisposed = true;
            latest.Clear();
        }
    }

    private static bool AreSame(Burst one, Burst other) =>
        one.X.SequenceEqual(other.X) && one.Times.SequenceEqual(other.Times) && (one.Lifting, one.Seed) == (other.Lifting, other.Seed)
        && ReferenceEquals(one.Reference, other.Reference)
        && one.Parameters.Count == other.Parameters.Count && one.Parameters.All(other.Parameters.Contains);

    private BurstResult? Recall(Burst burst)
    {
        lock (latest)
            return latest.FirstOrDefault(earlier => AreSame(earlier.Burst, burst)).Result;
    }

    // A burst that failed is not kept, since it may succeed the next time.
    private IReadOnlyList<BurstResult> Answer(IReadOnlyList<Burst> bursts, CancellationToken cancellation)
    {
        var results = inner.Run(bursts, cancellation);
        lock (latest)
        {
            foreach (var answered in bursts.Zip(results).Where(pair => !isDisposed && pair.Second.Error is null))
                latest.Enqueue(answered);
            while (latest.Count > Kept)
                latest.Dequeue();
        }

        return results;
    }
}
