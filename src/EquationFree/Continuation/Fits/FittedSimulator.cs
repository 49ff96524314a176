using EquationFree.Bursts;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation.Fits;

/// <summary>
/// Stands in for a random simulator: an exact one with nothing to heal, whose state is the mean healed state. It knows only the drift over
/// delta, and only near its fits.
/// </summary>
/// <param name="Atlas">The fits.</param>
/// <param name="Delta">The time over which their drift is.</param>
/// <param name="Crossings">The places at which branches are taken to cross, though noise has pulled them apart.</param>
internal sealed record FittedSimulator(Atlas Atlas, double Delta, IReadOnlyList<Crossing> Crossings) : ISimulator
{
    public Vector Drift(double[] position) =>
        Crossings.Aggregate(Atlas.Drift(position), (drift, crossing) => drift - crossing.Excess(position));

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        return [.. bursts.Select(Answer)];
    }

    private BurstResult Answer(Burst burst)
    {
        double[] position = [.. burst.X, .. Atlas.Space.Dials.Select(dial => burst.Parameters[dial.Name])];
        return burst.Times.SequenceEqual([0, Delta]) && Atlas.Reaches(position)
            ? new BurstResult([burst.X, (burst.X.ToVector() + Drift(position)).ToArray()])
            : BurstResult.Failed("no runs were made there");
    }
}
