using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation;

/// <summary>A converged point of a curve, with all that its linearisation tells.</summary>
internal sealed record Node
{
    public required Curve Curve { get; init; }

    public required Gauge Gauge { get; init; }

    /// <summary>The plane on which it was solved for.</summary>
    public required Plane Plane { get; init; }

    public required Vector Input { get; init; }

    public required Vector Position { get; init; }

    /// <summary>The derivative of the curve's output.</summary>
    public required Matrix Jacobian { get; init; }

    /// <summary>The end state of its burst: the reference for the bursts near it.</summary>
    public required object? State { get; init; }

    /// <summary>The direction of travel in the input, of unit length in the position.</summary>
    public required Vector InputTangent { get; init; }

    /// <summary>The determinant of the Jacobian bordered by the tangent. It changes sign where another branch crosses.</summary>
    public required double Orientation { get; init; }

    public required Complex[] Multipliers { get; init; }

    /// <summary>How far noise can move a multiplier.</summary>
    public required double Resolution { get; init; }

    /// <summary>How far noise, tolerances and the last renewal of the reference leave each coordinate of the position in doubt.</summary>
    public required Vector Uncertainty { get; init; }

    /// <summary>How far renewing the reference moved the position: the part of the step to here that no tangent foresees.</summary>
    public required Vector Slip { get; init; }

    /// <summary>The signs that bifurcations change, steadied against noise by the <see cref="Trail"/>.</summary>
    public required Signature Signature { get; init; }

    public PointLabel Label { get; init; }

    /// <summary>For a point located as the zero of a test function: that function, and how it varies along the curve.</summary>
    public Crossing? Crossing { get; init; }

    /// <summary>The direction of travel in the position.</summary>
    public Vector Tangent => Jacobian.Rows(Curve.Conditions, Curve.Size) * InputTangent;

    /// <summary>The matrix dP(t_skip; x)/dx.</summary>
    public Matrix HealedSlopes => Curve.HealedSlopes(Jacobian);

    /// <summary>Whether every multiplier stands clear of the unit circle, given the noise.</summary>
    public bool IsDecided => Multipliers.All(multiplier => Math.Abs(multiplier.Magnitude - 1) > Resolution);

    public Node Reversed() => this with
    {
        InputTangent = -InputTangent,
        Orientation = -Orientation,
        Signature = Signature with { Drift = -Signature.Drift, IsPositive = !Signature.IsPositive },
    };
}

/// <summary>What a bifurcation between two points would change.</summary>
/// <param name="Drift">The tangent with its variables set to zero. It reverses at a fold or a cusp.</param>
/// <param name="IsPositive">The sign of the orientation, which changes at a branch point.</param>
/// <param name="Unstable">The number of multipliers outside the unit circle.</param>
internal sealed record Signature(Vector Drift, bool IsPositive, int Unstable)
{
    public bool Agrees(Signature other, Gauge gauge) =>
        IsPositive == other.IsPositive && Unstable == other.Unstable && gauge.Dot(Drift, other.Drift) >= 0;
}

/// <summary>A test function near its zero.</summary>
/// <param name="Test">The function. It depends on healed quantities only, so it can be applied under another lifting.</param>
/// <param name="Slope">Its derivative along the node's tangent.</param>
/// <param name="Curvature">The derivative of that tangent.</param>
internal sealed record Crossing(Func<Node, double> Test, double Slope, Vector Curvature)
{
    /// <summary>How far each coordinate moves if the zero is this far along the curve, in either direction.</summary>
    public Vector Reach(Vector tangent, double distance) =>
        tangent.PointwiseAbs() * Math.Abs(distance) + Curvature.PointwiseAbs() * (distance * distance / 2);
}
