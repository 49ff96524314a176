using EquationFree.Coarse;

namespace EquationFree.Continuation;

/// <summary>Where a point of a curve goes under another healing time, lifting or seed, started from the same healed state.</summary>
/// <param name="Shift">The move of its position. A special point stays special, and a point on a requested value stays on it.</param>
/// <param name="Node">The point on the other curve from which the shift was found.</param>
internal sealed record Counterpart(Vector Shift, Node Node)
{
    /// <param name="node">The point.</param>
    /// <param name="stepper">The other stepper.</param>
    /// <param name="noiseFactor">How much noisier its simulator is.</param>
    public static Outcome<Counterpart> Of(Node node, ImplicitStepper stepper, double noiseFactor = 1) =>
        Of(node, node.Curve with { Stepper = stepper }, noiseFactor);

    public static Outcome<Counterpart> Of(Node node, Curve curve, double noiseFactor = 1)
    {
        var gauge = node.Gauge with { Noise = node.Gauge.Noise * noiseFactor };
        var corrector = new Corrector(curve, gauge) { SecondOrder = node.Crossing is not null };

        // The same lifting most likely needs the same argument; of another, nothing is known but that it should heal to the position.
        var (likely, other) = curve.Stepper.Model.Lifting == node.Curve.Stepper.Model.Lifting ? (node.Input, node.Position) : (node.Position, node.Input);
        var matched = corrector.Match(node.Position, likely, node.State, 1e-3) is { Failed: false } first
            ? first
            : corrector.Match(node.Position, other, node.State, 1e-3);
        return matched.Then(root => node is { Label: PointLabel.BranchPoint, Crossing: null }
            ? BranchPoints.Near(corrector.Curve, node, root.Sample.Input, 1).Select(found => new Counterpart(found.Position - node.Position, found))
            : OnCurve(node, plane => corrector.Search(plane, root.Sample.Input, node.State, node.Tangent, root.Jacobian)));
    }

    private static Outcome<Counterpart> OnCurve(Node node, Func<Plane, Outcome<Node>> solve)
    {
        if (node.Label != PointLabel.None && node.Plane.Coordinate is not null && solve(node.Plane) is { Failed: false } pinned)
            return new Counterpart(pinned.Value.Position - node.Position, pinned.Value);

        // One Newton step along the other curve, to where the test function is zero or the fixed coordinate has its value.
        return solve(Plane.Across(node.Tangent, node.Position, node.Gauge)).Select(found =>
        {
            var shift = found.Position - node.Position;
            if (node.Crossing is { } crossing)
            {
                var distance = (crossing.Test(node) - crossing.Test(found)) / crossing.Slope;
                return new Counterpart(shift + found.Tangent * distance + crossing.Curvature * (distance * distance / 2), found);
            }

            var along = node.Label != PointLabel.None && node.Plane.Coordinate is { } held ? shift[held] / found.Tangent[held] : 0;
            return new Counterpart(shift - found.Tangent * along, found);
        });
    }
}
