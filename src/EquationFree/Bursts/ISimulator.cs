namespace EquationFree.Bursts;

/// <summary>
/// All that a coarse algorithm sees of a model. A simulator holds no state and may be called from several threads: an answer depends on
/// its burst alone.
/// </summary>
public interface ISimulator
{
    /// <summary>Answers independent bursts, in their order.</summary>
    /// <exception cref="SimulatorException">The simulator can answer no more bursts.</exception>
    IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default);
}

/// <summary>The simulator itself broke down, as opposed to one of its bursts.</summary>
public sealed class SimulatorException(string message, Exception? inner = null) : Exception(message, inner);
