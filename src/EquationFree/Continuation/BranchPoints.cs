using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>
/// Locates the crossing of two branches. The corrector is singular there, and the least residue of healing pulls the branches apart.
/// But the one combination of residuals that the input cannot move to first order has a saddle at the crossing (Moore 1980), which is
/// regular, and whose height tells how far apart the branches pass.
/// </summary>
internal static class BranchPoints
{
    /// <summary>Branches that pass within this scaled distance of the saddle count as crossing.</summary>
    private const double WidestGap = 2e-3;

    private static readonly Failure Jumped = new(FailureReason.NotConverged, "the step landed on another branch");

    /// <summary>The branch point on an arc whose orientation changes sign; a failure if the arc has jumped between branches instead.</summary>
    public static Outcome<Node> Locate(Arc arc)
    {
        var share = Math.Clamp(arc.From.Orientation / (arc.From.Orientation - arc.To.Orientation), 0, 1);
        var pattern = arc.From with
        {
            Gauge = arc.Gauge,
            Label = PointLabel.BranchPoint,
            InputTangent = (arc.InputAt(share + 1e-3) - arc.InputAt(share - 1e-3)) / (2e-3 * arc.Length),
        };
        return Near(arc.To.Curve, pattern, arc.InputAt(share), arc.Length)
            .Then<Node>(node => arc.ShareOf(node.Position) is > -0.5 and < 1.5 ? node : Jumped);
    }

    /// <summary>The branch point within a scaled distance of an input. What a saddle does not define is taken from the pattern.</summary>
    public static Outcome<Node> Near(Curve curve, Node pattern, Vector input, double distance)
    {
        var (gauge, map, last) = (pattern.Gauge, curve.Map(pattern.State), curve.Conditions);
        var step = Math.Max(1e-3, gauge.DifferenceStep(secondOrder: true));
        var scales = Matrix.Build.DenseOfDiagonalVector(gauge.Scales);
        for (var iteration = 0; iteration < 8; iteration++)
        {
            var centre = map.At(input);
            var jacobian = centre.Then(sample => gauge.Stencil(secondOrder: true).Jacobian(map, sample));
            if (jacobian.Failed)
                return jacobian.Failure;

            // The two input directions and the one combination of residuals that belong to the smallest singular values.
            var svd = (jacobian.Value.Rows(0, last) * scales).MapIndexed((i, _, value) => value / gauge.Scales[i]).Svd();
            var weights = svd.U.MapIndexed((i, _, value) => value / gauge.Scales[i]);
            var (combination, directions) = (weights.Column(last - 1), scales * svd.VT.Transpose());
            var plane = directions.SubMatrix(0, curve.Size, last - 1, 2);
            var hessian = Hessian(map, centre.Value, jacobian.Value, combination, plane, step, gauge.Bounds);
            if (hessian.Failed)
                return hessian.Failure;

            var residuals = centre.Value.Output.SubVector(0, last) * weights;
            var gradient = combination * jacobian.Value.Rows(0, last) * plane;
            var toSaddle = -hessian.Value.Solve(gradient);
            var move = Enumerable.Range(0, last - 1).Aggregate(plane * toSaddle, (sum, k) => sum - directions.Column(k) * (residuals[k] / svd.S[k]));
            if (!(hessian.Value.Determinant() < 0) || !(gauge.Length(move) <= distance + step))
                return Jumped;

            input = gauge.Bounds.Clamp(input + move);
            var curvatures = hessian.Value.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).EigenValues.Select(value => value.Real).ToArray();
            var noise = combination.PointwiseAbs() * gauge.Noise.SubVector(0, last);
            var blur = noise / gauge.DifferenceStep(secondOrder: true) / curvatures.Min(Math.Abs);
            if (gauge.Length(move) > Math.Max(1e-5, 2 * blur))
                continue;

            // The branches are nearest along the direction whose curvature opposes the height.
            var height = residuals[last - 1] + gradient * toSaddle / 2;
            var gap = Math.Sqrt(2 * Math.Abs(height) / Math.Abs(height > 0 ? curvatures.Min() : curvatures.Max()));
            return gap > WidestGap && Math.Abs(height) > noise ? Jumped : pattern with
            {
                Curve = curve,
                Input = input,
                Position = curve.PositionOf(centre.Value.Output + jacobian.Value * (input - centre.Value.Input)),
                Jacobian = jacobian.Value,
                State = centre.Value.State,
                Multipliers = new Corrector(curve, gauge).Multipliers(jacobian.Value) is { Failed: false } found ? found.Value : pattern.Multipliers,
                Uncertainty = gauge.Scales * (gap + blur + gauge.Length(move)),
            };
        }

        return Jumped;
    }

    // Second differences along both directions of the plane and along their sum; one-sided where a bound is near.
    private static Outcome<Matrix> Hessian(BatchMap map, Sample centre, Matrix jacobian, Vector combination, Matrix plane, double step, Box bounds)
    {
        Vector[] lines = [plane.Column(0), plane.Column(1), plane.Column(0) + plane.Column(1)];
        bool Fits(Vector input) => bounds.Clamp(input).Equals(input);
        var sides = Array.ConvertAll(lines, line => new[] { centre.Input + step * line, centre.Input - step * line }.Where(Fits).ToArray());
        double Bend(Sample sample) =>
            2 * combination * (sample.Output - centre.Output - jacobian * (sample.Input - centre.Input)).SubVector(0, combination.Count) / (step * step);
        return map([.. sides.SelectMany(side => side)]).Select(samples =>
        {
            var bends = Array.ConvertAll(sides, side => samples.Where(sample => side.Contains(sample.Input)).Average(Bend));
            var mixed = (bends[2] - bends[0] - bends[1]) / 2;
            return Matrix.Build.DenseOfRowArrays([bends[0], mixed], [mixed, bends[1]]);
        });
    }
}
