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

    /// <summary>The tracer gives up at a point for which this is true.</summary>
    public Func<Node, bool>? Until { get; init; }

    /// <summary>Told of each accepted point.</summary>
    public Action<Node>? Progress { get; init; }

    /// <summary>Told of each step that is tried.</summary>
    public Action<StepReport>? Log { get; init; }
}

/// <summary>A step that was tried.</summary>
/// <param name="From">The position from which it set out.</param>
/// <param name="Length">Its scaled length.</param>
/// <param name="IsAccepted">Whether it gave a point.</param>
/// <param name="Reason">Why it was rejected; or what it found, and what bounds the next.</param>
internal sealed record StepReport(Vector From, double Length, bool IsAccepted, string Reason);
