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

    /// <summary>The last Newton step is applied to first order, and its size stands for the error, but not below this scaled one.</summary>
    private const double RoundOff = 1e-14;

    private readonly DifferenceQuotients quotients;
    private readonly Problem problem;
    private readonly Metric metric;
    private readonly Equations residual;
    private readonly Plane plane;
    private readonly Matrix response;
    private readonly Vector correction;

    public Solution(Jacobian jacobian, Equations residual, Plane plane, Sample sample)
    {
        (Jacobian, quotients, this.residual, this.plane, Sample) = (jacobian, jacobian.Quotients, residual, plane, sample);
        (problem, metric) = (quotients.Problem, quotients.Metric);

        var equations = residual.On(plane);
        var inverse = equations.Slopes(jacobian.Matrix).Inverse();
        correction = -(inverse * equations.Residual(sample));

        // How an error in the output moves the solution's position: through the equations, and directly.
        response = jacobian.OfPosition * inverse * equations.Rows - problem.PositionRows();
        var isNoise = quotients.Newton().IsWithinNoise(equations, sample, Newton.NoiseMargin);
        IsConverged = correction.ScaledNorm(metric.Scales) <= (isNoise ? LongestNoisyCorrection : Leeway * quotients.Tolerances.Point);
        if (residual.InputRows is not null)
        {
            var left = (sample.Output + jacobian.Matrix * correction).SubVector(0, problem.Variables).PointwiseAbs();
            Leftover = (left - quotients.Noise.SubVector(0, problem.Variables)).PointwiseMaximum(0).ScaledNorm(jacobian.Scales);
        }
    }

    public Jacobian Jacobian { get; }

    public Sample Sample { get; }

    public bool IsConverged { get; }

    /// <summary>The scaled residual that pins leave, beyond the noise.</summary>
    public double Leftover { get; }

    public bool IsExact => Leftover <= quotients.Tolerances.Point;

    /// <summary>The node, with the last Newton step applied to first order, and its tangent on the side of the heading.</summary>
    public Outcome<Node> ToNode(Vector? heading)
    {
        var moves = Jacobian.OfPosition;
        heading ??= moves * NullDirection();
        var bordered = residual.On(Plane.Across(heading, heading, metric)).Slopes(Jacobian.Matrix).LU();
        var direction = bordered.Solve(Vector.Build.Dense(problem.Size).With(problem.Conditions, 1));
        var length = metric.Length(moves * direction);
        if (!correction.IsFinite() || !double.IsFinite(length) || length == 0)
            return new Failure(FailureReason.Singular, "the Jacobian is singular");

        var position = plane.Snap(problem.Bounds.Clamp(problem.PositionOf(Sample.Output) + moves * correction));
        var input = (Sample.Input + correction).MapIndexed((i, value) => i < problem.Variables ? value : position[i]);
        var tangent = moves * (direction / length);
        return Jacobian.Spectrum().Select(spectrum =>
        {
            var orientation = problem.HasStability
                ? problem.OrientationOf(spectrum, tangent, metric)
                : Math.CopySign(1, bordered.Determinant);
            return new Node
            {
                Lineariser = quotients,
                Linearisation = Jacobian,
                Plane = plane,
                Input = problem.Bounds.Clamp(input),
                Position = position,
                State = Sample.State,
                Tangent = tangent,
                InputTangent = direction / length,
                Orientation = orientation,
                Spectrum = spectrum,
                Uncertainty = Uncertainty(),
                ReferenceShift = Vector.Build.Dense(problem.Size),
                Signature = new Signature(problem.DriftOf(tangent), orientation > 0, spectrum.Unstable),
            };
        });
    }

    private Vector Uncertainty()
    {
        var unsolved = metric.Scales.MapIndexed((i, scale) => i < problem.Variables ? scale * Math.Max(2 * Leftover, RoundOff) : 0);
        var moves = (response.PointwiseAbs() * quotients.Noise).PointwiseMaximum((Jacobian.OfPosition * correction).PointwiseAbs());

        // A parameter that the plane fixes is exact.
        return (plane.Coordinate is { } held && held >= problem.Variables ? moves.With(held, 0) : moves) + unsolved;
    }

    private Vector NullDirection()
    {
        var scaled = (residual.Slopes(Jacobian.Matrix) * Matrix.Build.DiagonalOfDiagonalVector(metric.Scales)).NormalizeRows(2);
        var direction = scaled.IsFinite() ? scaled.Svd().VT.Row(problem.Conditions).PointwiseMultiply(metric.Scales) : metric.Scales;
        return direction[problem.Parameter] < 0 ? -direction : direction;
    }
}
