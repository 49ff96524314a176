namespace EquationFree.Continuation.Curves;

/// <summary>A function along a curve that is zero at a special point.</summary>
/// <param name="Value">The function. It depends on healed quantities only, so it can be applied under another lifting.</param>
/// <param name="Label">What the point at its zero is.</param>
/// <param name="Approach">How to get at that point.</param>
internal sealed record TestFunction(Func<Node, double> Value, Func<Node, PointLabel> Label, Approach Approach = Approach.Corrector)
{
    /// <summary>The other kinds of bifurcation that the arc may hold, given the located point. If there are any, it is shortened.</summary>
    public Func<Node, IEnumerable<PointLabel>> Others { get; init; } = _ => [];

    /// <summary>The scaled distance from its zero to another of the same kind that no shorter arc can part from it; else zero.</summary>
    public Func<Node, double> Twin { get; init; } = _ => 0;
}

/// <summary>How a point is reached.</summary>
internal enum Approach
{
    /// <summary>By points that are corrected onto the curve.</summary>
    Corrector,

    /// <summary>By points on the arc's cubic, since the corrector is singular there.</summary>
    Interpolation,

    /// <summary>As the place where two branches cross.</summary>
    Intersection,

    /// <summary>As the place where the tangents on the two sides of a corner meet.</summary>
    Corner,

    /// <summary>From the last points before a tip.</summary>
    Extrapolation,
}

/// <summary>A test function near its zero.</summary>
/// <param name="Test">The function.</param>
/// <param name="Slope">Its derivative along the node's tangent.</param>
/// <param name="Arc">The arc on which it was found.</param>
internal sealed record Zero(Func<Node, double> Test, double Slope, Arc Arc)
{
    /// <summary>The modes there from derivatives over twice the span; null if they were not found.</summary>
    public Spectrum? Coarser { get; init; }

    /// <summary>How far each coordinate moves if the zero is this far along the curve, in either direction.</summary>
    public Vector Reach(Vector tangent, double distance) =>
        tangent.PointwiseAbs() * Math.Abs(distance) + Arc.Curvature.PointwiseAbs() * (distance * distance / 2);
}
