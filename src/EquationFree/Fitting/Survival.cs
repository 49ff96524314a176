using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>
/// The directions of a region that outlast healing. Where a variable is fast, the runs land on a thinner set than the region, and say
/// nothing of the rest. There the state after delta is fitted against the living directions alone, so the others get the multiplier zero.
/// </summary>
/// <param name="Region">The region.</param>
/// <param name="Dead">The projection of an offset on the directions that healing wipes out; null if there are none.</param>
internal sealed record Survival(Region Region, Matrix? Dead)
{
    /// <summary>The local coordinates of a position, less its part in the dead directions.</summary>
    public double[] Local(double[] position) => LocalOffset(Region.Space.Offset(Region.Centre, position));

    public double[] LocalOffset(double[] offset) => Region.LocalOffset(Dead is null ? offset : [.. offset.ToVector() - Dead * offset.ToVector()]);

    /// <summary>The part of a position that is lost over delta, and so is a drift that needs no fit.</summary>
    public double Lost(double[] position, int variable) => Dead is null ? 0 : Dead.Row(variable) * Region.Space.Offset(Region.Centre, position).ToVector();
}
