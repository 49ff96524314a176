namespace EquationFree.Continuation.Curves;

/// <summary>A function along a curve that is zero at a special point.</summary>
/// <param name="Value">The function. It depends on healed quantities only, so it can be applied under another lifting.</param>
/// <param name="Label">What the point at its zero is.</param>
/// <param name="Approach">How to get at that point.</param>
internal sealed record TestFunction(Func<Node, double> Value, Func<Node, PointLabel> Label, Approach Approach = Approach.Corrector)
{
    /// <summary>Whether a located point explains all that happened on its arc. If it does not, the step is shortened.</summary>
    public Func<Node, bool> Explains { get; init; } = _ => true;
}

/// <summary>How the zero of a test function is reached.</summary>
internal enum Approach
{
    /// <summary>By points that are corrected onto the curve.</summary>
    Corrector,

    /// <summary>By points on the arc's cubic, since the corrector is singular there.</summary>
    Interpolation,

    /// <summary>As the place where two branches cross.</summary>
    Intersection,
}

/// <summary>A test function near its zero.</summary>
/// <param name="Test">The function.</param>
/// <param name="Slope">Its derivative along the node's tangent.</param>
/// <param name="Curvature">The derivative of that tangent.</param>
internal sealed record Zero(Func<Node, double> Test, double Slope, Vector Curvature)
{
    /// <summary>How far each coordinate moves if the zero is this far along the curve, in either direction.</summary>
    public Vector Reach(Vector tangent, double distance) =>
        tangent.PointwiseAbs() * Math.Abs(distance) + Curvature.PointwiseAbs() * (distance * distance / 2);
}
