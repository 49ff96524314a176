namespace EquationFree.Bursts;

/// <summary>A simulator in this process, which answers one burst at a time and spreads a batch over the free cores.</summary>
public abstract class Simulator : ISimulator
{
    /// <inheritdoc/>
    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) =>
        bursts.SelectInParallel(burst => Run(burst, cancellation), cancellation);

    /// <summary>Lifts, evolves and restricts. Called from several threads at once.</summary>
    public abstract BurstResult Run(Burst burst, CancellationToken cancellation = default);
}
