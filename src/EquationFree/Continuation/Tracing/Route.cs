using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>Where a curve is followed, and in what steps.</summary>
/// <param name="Limits">The curve ends where its position meets these.</param>
/// <param name="At">Values of the parameter to land on.</param>
/// <param name="MaxStep">The longest step.</param>
/// <param name="MaxPoints">The most points in one direction.</param>
internal sealed record Route(Box Limits, IReadOnlyList<double> At, double MaxStep, int MaxPoints)
{
    /// <summary>How far, in each coordinate's own units, the chord between two points may stray from the curve.</summary>
    public (double Absolute, double Relative)? ChordTolerance { get; init; }

    /// <summary>Told of each accepted point.</summary>
    public Action<Node>? Progress { get; init; }
}
