using EquationFree.Bursts;

namespace EquationFree.Specs.Support;

/// <summary>A simulator made of one function.</summary>
internal sealed class Wrapped(Func<Burst, BurstResult> run) : Simulator
{
    public override BurstResult Run(Burst burst, CancellationToken cancellation = default) => run(burst);
}
