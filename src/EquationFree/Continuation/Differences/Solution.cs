using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>What a fresh Jacobian at a solution tells: whether it is one, its tangent, its stability, and how well each is known.</summary>
internal sealed class Solution
{
    /// <summary>How many tolerances the fresh Jacobian's Newton step may be, since the solver stopped by an older one.</summary>
    private const double Leeway = 10;

    /// <summary>A residual within the noise is no solution if it still calls for a longer scaled step than this.</summary>
    private const double LongestNoisyCorrection = 0.1;

    /// <summary>A quotient holds the noise of two values, which is the root of 2 times that of one, rounded up.</summary>
    private const double QuotientNoise = 1.5;

    private readonly DifferenceQuotients quotients;
    private readonly Problem problem;
    private readonly Metric metric;
    private readonly Plane plane;
    private readonly Sample sample;
    private readonly Matrix response;
    private readonly Vector correction;
    private readonly double differenceStep;

    public Solution(Jacobian jacobian, bool centred, Plane plane, Sample sample)
    {
        (Jacobian, quotients, this.plane, this.sample) = (jacobian, jacobian.Quotients, plane, sample);
        (problem, metric, differenceStep) = (quotients.Problem, quotients.Metric, quotients.DifferenceStep(centred));

        var equations = problem.On(plane);
        var inverse = (equations.Rows * jacobian.Matrix).Inverse();
        correction = -(inverse * equations.Residual(sample));

        // How an error in the output moves the solution's position: through the equations, and directly.
        response = jacobian.OfPosition * inverse * equations.Rows - problem.PositionRows();
        var isNoise = quotients.Newton().IsWithinNoise(equations, sample, Newton.NoiseMargin);
        IsConverged = correction.ScaledNorm(metric.Scales) <= (isNoise ? LongestNoisyCorrection : Leeway * quotients.Tolerances.Point);
    }

    public Jacobian Jacobian { get; }

    public bool IsConverged { get; }

    /// <summary>The node, with the last Newton step applied to first order, and its tangent on the side of the heading.</summary>
    public Outcome<Node> ToNode(Vector? heading)
    {
        var moves = Jacobian.OfPosition;
        heading ??= moves * NullDirection();
        var bordered = (problem.On(Plane.Across(heading, heading, metric)).Rows * Jacobian.Matrix).LU();
        var direction = bordered.Solve(Vector.Build.Dense(problem.Size).With(problem.Conditions, 1));
        var length = metric.Length(moves * direction);
        if (!correction.IsFinite() || !double.IsFinite(length) || length == 0)
            return new Failure(FailureReason.Singular, "the Jacobian is singular");
        if (!IsConverged)
            return new Failure(FailureReason.NotConverged, "Newton's method stopped short of the curve");

        var position = plane.Snap(problem.Bounds.Clamp(problem.PositionOf(sample.Output) + moves * correction));
        var orientation = bordered.Determinant * length / moves.Determinant();
        var tangent = moves * (direction / length);
        var drift = tangent.MapIndexed((i, value) => i < problem.Variables ? 0 : value);
        return Jacobian.Multipliers().Select(multipliers => new Spectrum(multipliers, Resolution())).Select(spectrum => new Node
        {
            Lineariser = quotients,
            Linearisation = Jacobian,
            Plane = plane,
            Input = (sample.Input + correction).MapIndexed((i, value) => i < problem.Variables ? value : position[i]),
            Position = position,
            State = sample.State,
            Tangent = tangent,
            InputTangent = direction / length,
            Orientation = orientation,
            Spectrum = spectrum,
            Uncertainty = (response.PointwiseAbs() * quotients.Noise).PointwiseMaximum((moves * correction).PointwiseAbs()),
            ReferenceShift = Vector.Build.Dense(problem.Size),
            Signature = new Signature(drift, orientation > 0, spectrum.Unstable),
        });
    }

    private Vector NullDirection()
    {
        var scaled = (Jacobian.OfResidual * Matrix.Build.DiagonalOfDiagonalVector(metric.Scales)).NormalizeRows(2);
        var direction = scaled.IsFinite() ? scaled.Svd().VT.Row(problem.Conditions).PointwiseMultiply(metric.Scales) : metric.Scales;
        return direction[problem.Parameter] < 0 ? -direction : direction;
    }

    // The multipliers are 1 + eig(dP/dx⁻¹ dF/dx), and a quotient of F has the noise of F over its step.
    private double Resolution()
    {
        var noise = Jacobian.OfHealed.Inverse().PointwiseAbs() * quotients.Noise.SubVector(0, problem.Variables);
        return QuotientNoise * noise.ScaledNorm(metric.Scales.SubVector(0, problem.Variables)) / differenceStep;
    }
}
