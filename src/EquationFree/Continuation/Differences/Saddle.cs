using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EquationFree.Continuation.Differences;

/// <summary>
/// Where two branches cross, the one combination of residuals that the input cannot move to first order has a saddle (Moore 1980). The
/// saddle is regular, and its height tells how far apart the branches pass. This is a quadratic model's estimate of it.
/// </summary>
/// <param name="Move">The Newton step of the input toward it; NaN if the model has no saddle.</param>
/// <param name="Gap">The scaled distance from it to the branches.</param>
/// <param name="Uncertainty">The scaled distance by which noise can displace it.</param>
internal sealed record Saddle(Vector Move, double Gap, double Uncertainty)
{
    /// <summary>A second difference divides round-off by the square of its step, which is therefore no shorter than this.</summary>
    private const double LeastStep = 1e-3;

    /// <summary>Branches that pass within this scaled distance of the saddle count as crossing.</summary>
    private const double WidestGap = 2e-3;

    /// <summary>Branches cross at about ten degrees or less if one curvature is below this share of the other.</summary>
    private const double Shallow = 0.01;

    /// <summary>The factors on the span that show its bias. The second is for a span that is the longest already.</summary>
    private static readonly double[] OtherSpans = [2, 0.5];

    public static Failure NoCrossing { get; } = new(FailureReason.NotConverged, "the step landed on another branch");

    /// <summary>Whether the branches pass closely enough to count as crossing, or noise alone could account for its height.</summary>
    public bool IsCrossing { get; private init; }

    /// <summary>The scaled distance by which the bias of centred quotients would have displaced it. That has been taken out.</summary>
    public double Bias { get; private init; }

    /// <summary>The directions, in the input, of the two branches: those along which the saddle is level.</summary>
    public Vector[] Branches { get; private init; } = [];

    /// <summary>The scaled step of its second differences.</summary>
    public static double Step(Lineariser lineariser) => Math.Max(LeastStep, lineariser.Span);

    /// <summary>The saddle of a function of two scaled coordinates, in those coordinates.</summary>
    /// <param name="value">The function's value at their origin.</param>
    /// <param name="gradient">Its gradient there.</param>
    /// <param name="hessian">Its second derivatives.</param>
    /// <param name="noise">The noise in a value.</param>
    /// <param name="span">The step over which the gradient was taken.</param>
    public static Saddle Of(double value, Vector gradient, Matrix hessian, double noise, double span)
    {
        var move = hessian.Determinant() < 0 ? -hessian.Solve(gradient) : gradient * double.NaN;

        // The branches are nearest along the direction whose curvature opposes the height.
        var axes = Axes(hessian);
        var curvatures = axes.EigenValues.Select(curvature => curvature.Real).ToList();
        var height = value + gradient * move / 2;
        var gap = Math.Sqrt(2 * Math.Abs(height / (height > 0 ? curvatures.Min() : curvatures.Max())));
        Vector Axis(int k) => axes.EigenVectors.Column(k) * Math.Sqrt(Math.Abs(curvatures[1 - k]));
        return new Saddle(move, gap, noise / span / curvatures.Min(Math.Abs))
        {
            IsCrossing = gap <= WidestGap || Math.Abs(height) <= noise,
            Branches = [Axis(0) + Axis(1), Axis(0) - Axis(1)],
        };
    }

    /// <summary>The saddle as seen from a sample, with the Jacobian there.</summary>
    public static Outcome<Saddle> Seen(BatchMap map, Sample centre, Jacobian jacobian, Equations residual)
    {
        // The shallower the crossing, the further a bias in the gradient moves it. Twice the span makes four times the bias.
        var other = OtherSpans.Select(jacobian.Quotients.WithSpanTimes).FirstOrDefault(each => each.Span != jacobian.Step);
        if (other is not DifferenceQuotients quotients)
            return NoCrossing;
        return quotients.Differentiate(map, centre, centred: true)
            .Select(second => (second.Matrix - jacobian.Matrix) / (Math.Pow(second.Step / jacobian.Step, 2) - 1))
            .Then(bias => Seen(map, centre, jacobian with { Matrix = jacobian.Matrix - bias }, residual, bias));
    }

    private static Outcome<Saddle> Seen(BatchMap map, Sample centre, Jacobian jacobian, Equations residual, Matrix bias)
    {
        // The two input directions, and the one combination of residuals, that belong to the smallest singular values.
        var (quotients, slopes) = (jacobian.Quotients, residual.Slopes(jacobian.Matrix));
        var (scales, last) = (quotients.Metric.Scales, quotients.Problem.Conditions - 1);
        var svd = slopes.InUnitsOf(scales).Svd();
        var weights = svd.U.MapIndexed((i, _, value) => value / scales[i]);
        var directions = svd.VT.Transpose().MapIndexed((i, _, value) => value * scales[i]);
        var (combination, plane) = (weights.Column(last), directions.SubMatrix(0, quotients.Problem.Size, last, 2));

        Outcome<Matrix> Along(Matrix axes) => Hessian(map, centre, jacobian, combination * residual.Rows, plane * axes)
            .Select(hessian => axes * hessian * axes.Transpose());
        var measured = Along(Matrix.Build.DenseIdentity(2)).Then(first => IsShallow(first) ? Along(Axes(first).EigenVectors) : first);
        return measured.Select(hessian =>
        {
            var residuals = residual.Residual(centre) * weights;
            var gradient = combination * slopes * plane;
            var roundOff = Newton.RoundOff * (centre.Input.PointwiseAbs() + scales);
            var noise = combination.PointwiseAbs() * (quotients.Noise.SubVector(0, last + 1) + roundOff.SubVector(0, last + 1));
            var saddle = Of(residuals[last], gradient, hessian, noise, quotients.Span);
            return saddle with
            {
                Move = Enumerable.Range(0, last)
                    .Aggregate(plane * saddle.Move, (sum, k) => sum - directions.Column(k) * (residuals[k] / svd.S[k])),
                Bias = hessian.Solve(combination * residual.Rows * bias * plane).L2Norm(),
                Branches = Array.ConvertAll(saddle.Branches, branch => plane * branch),
            };
        });
    }

    private static Evd<double> Axes(Matrix hessian) => hessian.Evd(Symmetricity.Symmetric);

    // The lesser curvature is then lost in the errors of the greater, unless it is measured along its own axis.
    private static bool IsShallow(Matrix hessian) => Math.Abs(hessian.Determinant()) < Shallow * Math.Pow(hessian.FrobeniusNorm(), 2);

    // Second differences along both directions of the plane and along their sum; one-sided where a bound is near.
    private static Outcome<Matrix> Hessian(BatchMap map, Sample centre, Jacobian jacobian, Vector combination, Matrix plane)
    {
        var step = Step(jacobian.Quotients);
        Vector[] lines = [plane.Column(0), plane.Column(1), plane.Column(0) + plane.Column(1)];
        var sides = Array.ConvertAll(lines, line => new[] { centre.Input + step * line, centre.Input - step * line }
            .Where(jacobian.Quotients.Problem.Bounds.Contains).ToArray());
        if (sides.Any(side => side.Length == 0))
            return new Failure(FailureReason.OutOfBounds, "branches cross in a corner of the bounds");
        double Bend(Sample sample) =>
            2 / (step * step) * combination.DotProduct(sample.Output - centre.Output - jacobian.Matrix * (sample.Input - centre.Input));
        return map([.. sides.SelectMany(side => side)]).Select(samples =>
        {
            var bends = Array.ConvertAll(sides, side => samples.Where(sample => side.Contains(sample.Input)).Average(Bend));
            var mixed = (bends[2] - bends[0] - bends[1]) / 2;
            return Matrix.Build.DenseOfRowArrays([bends[0], mixed], [mixed, bends[1]]);
        });
    }
}
