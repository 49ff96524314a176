using EquationFree.Coarse;
using EquationFree.Solving;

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
        // The noise was measured under the point's own settings, and others may bring more.
        var found = Find(node, curve, noiseFactor);
        return found.Failure?.Reason == FailureReason.NotConverged && node.Gauge.Level > 1e-10 ? Find(node, curve, 4 * noiseFactor) : found;
    }

    private static Outcome<Counterpart> Find(Node node, Curve curve, double noiseFactor)
    {
        var gauge = node.Gauge with { Noise = node.Gauge.Noise * noiseFactor };
        var corrector = new Corrector(curve, gauge) { SecondOrder = node.Crossing is not null };

        // The same lifting most likely needs the same argument; of another, nothing is known but that it should heal to the position.
        var guess = curve.Stepper.Model.Lifting == node.Curve.Stepper.Model.Lifting ? node.Input : node.Position;
        return corrector.Match(node.Position, guess, node.State)
            .Then(matched => Beside(node, corrector, matched))
            .Select(found => new Counterpart(found.Position - node.Position + Slide(node, found), found));
    }

    private static Outcome<Node> Beside(Node node, Corrector corrector, Root matched)
    {
        var (curve, input) = (corrector.Curve, matched.Sample.Input);
        if (node.Label == PointLabel.BranchPoint)
        {
            var exact = input + (curve.PositionRows * matched.Jacobian).Solve(node.Position - curve.PositionOf(matched.Sample.Output));
            return node.Crossing is null ? BranchPoints.Near(curve, node, exact, distance: 1) : BranchPoints.At(curve, node, exact);
        }

        Outcome<Node> On(Plane plane) => corrector.Search(plane, input, node.State, node.Tangent, matched.Jacobian);
        return Held(node) is not null && On(node.Plane) is { Failed: false } pinned
            ? pinned
            : On(Plane.Across(node.Tangent, node.Position, node.Gauge));
    }

    // One Newton step along the other curve, to where the test function is zero or the held coordinate has its value.
    private static Vector Slide(Node node, Node found)
    {
        if (node.Crossing is not { } crossing)
            return found.Tangent * (Held(node) is { } held ? (node.Position[held] - found.Position[held]) / found.Tangent[held] : 0);
        var distance = (crossing.Test(node) - crossing.Test(found)) / crossing.Slope;
        return found.Tangent * distance + crossing.Curvature * (distance * distance / 2);
    }

    private static int? Held(Node node) => node.Label is PointLabel.Requested or PointLabel.End ? node.Plane.Coordinate : null;
}
