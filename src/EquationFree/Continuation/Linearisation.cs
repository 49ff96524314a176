using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>What a fresh Jacobian at a solution tells: whether it is one, its tangent, its stability, and how well each is known.</summary>
internal sealed class Linearisation
{
    private readonly Curve curve;
    private readonly Gauge gauge;
    private readonly Plane plane;
    private readonly Sample sample;
    private readonly Matrix moves, response;
    private readonly Vector correction;
    private readonly double differenceStep;

    public Linearisation(Corrector corrector, Plane plane, Sample sample, Matrix jacobian)
    {
        (curve, gauge, this.plane, this.sample, Jacobian) = (corrector.Curve, corrector.Gauge, plane, sample, jacobian);
        differenceStep = gauge.DifferenceStep(corrector.SecondOrder);
        moves = jacobian.Rows(curve.Conditions, curve.Size);

        var equations = curve.On(plane);
        var inverse = (equations.Rows * jacobian).Inverse();
        correction = -(inverse * equations.Residual(sample));

        // How an error in the output moves the solution's position: through the equations, and directly.
        response = moves * inverse * equations.Rows - curve.PositionRows;
        var isNoise = gauge.Newton().IsWithinNoise(equations, sample, Newton.NoiseMargin);
        IsConverged = correction.ScaledNorm(gauge.Scales) <= (isNoise ? 0.1 : 10 * gauge.Options.Tolerance);
    }

    public Matrix Jacobian { get; }

    public bool IsConverged { get; }

    /// <summary>The node, with the last Newton step applied to first order, and its tangent on the side of the heading.</summary>
    public Outcome<Node> ToNode(Vector? heading)
    {
        heading ??= moves * NullDirection();
        var bordered = (curve.On(Plane.Across(heading, heading, gauge)).Rows * Jacobian).LU();
        var tangent = bordered.Solve(Vector.Build.Dense(curve.Size).With(curve.Conditions, 1));
        var length = gauge.Length(moves * tangent);
        if (!correction.IsFinite() || !double.IsFinite(length) || length == 0)
            return new Failure(FailureReason.Singular, "the Jacobian is singular");
        if (!IsConverged)
            return new Failure(FailureReason.NotConverged, "Newton's method stopped short of the curve");

        var position = plane.Snap(gauge.Bounds.Clamp(curve.PositionOf(sample.Output) + moves * correction));
        var orientation = bordered.Determinant * length / moves.Determinant();
        var drift = (moves * tangent / length).MapIndexed((i, value) => i < curve.Variables ? 0 : value);
        return curve.Multipliers(Jacobian, gauge.Scales).Select(multipliers => new Node
        {
            Curve = curve,
            Gauge = gauge,
            Plane = plane,
            Input = (sample.Input + correction).MapIndexed((i, value) => i < curve.Variables ? value : position[i]),
            Position = position,
            Jacobian = Jacobian,
            State = sample.State,
            InputTangent = tangent / length,
            Orientation = orientation,
            Multipliers = multipliers,
            Resolution = Resolution(),
            Uncertainty = (response.PointwiseAbs() * gauge.Noise).PointwiseMaximum((moves * correction).PointwiseAbs()),
            Slip = Vector.Build.Dense(curve.Size),
            Signature = new Signature(drift, orientation > 0, multipliers.Count(multiplier => multiplier.Magnitude >= 1)),
        });
    }

    private Vector NullDirection()
    {
        var scaled = (Jacobian.Rows(0, curve.Conditions) * Matrix.Build.DiagonalOfDiagonalVector(gauge.Scales)).NormalizeRows(2);
        var direction = scaled.IsFinite() ? scaled.Svd().VT.Row(curve.Conditions).PointwiseMultiply(gauge.Scales) : gauge.Scales;
        return direction[curve.Conditions] < 0 ? -direction : direction;
    }

    // The multipliers are 1 + eig(dP/dx⁻¹ dF/dx), and a quotient of F has the noise of F over its step.
    private double Resolution()
    {
        var noise = curve.HealedSlopes(Jacobian).Inverse().PointwiseAbs() * gauge.Noise.SubVector(0, curve.Variables);
        return 1.5 * noise.ScaledNorm(gauge.Scales.SubVector(0, curve.Variables)) / differenceStep;
    }
}
