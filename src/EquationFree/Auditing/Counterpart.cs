using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>Where a point of a curve goes under another healing time, lifting or seed, started from the same healed state.</summary>
/// <param name="Shift">The move of its position. A special point stays special, and a point on a requested value stays on it.</param>
/// <param name="Node">The point on the other curve from which the shift was found.</param>
internal sealed record Counterpart(Vector Shift, Node Node)
{
    /// <summary>The noise was measured under the point's own settings. A second try allows others to bring this many times more.</summary>
    private const double MoreNoise = 4;

    /// <param name="node">The point.</param>
    /// <param name="stepper">The other stepper.</param>
    /// <param name="noiseFactor">How much noisier its simulator is.</param>
    public static Outcome<Counterpart> Of(Node node, ImplicitStepper stepper, double noiseFactor = 1) =>
        Of(node, node.Problem with { Stepper = stepper }, noiseFactor);

    public static Outcome<Counterpart> Of(Node node, Problem problem, double noiseFactor = 1)
    {
        var other = node.Lineariser with { Problem = problem };
        var found = Find(node, other.WithNoiseTimes(noiseFactor));
        return found.Failure?.Reason == FailureReason.NotConverged && other.HasNoise
            ? Find(node, other.WithNoiseTimes(MoreNoise * noiseFactor))
            : found;
    }

    private static Outcome<Counterpart> Find(Node node, Lineariser other)
    {
        // The same lifting most likely needs the same argument; of another, nothing is known but that it should heal to the position.
        var guess = other.Problem.Stepper.Model.Lifting == node.Problem.Stepper.Model.Lifting ? node.Input : node.Position;
        return other.Match(node, guess)
            .Then(matched => Beside(node, other, matched))
            .Select(found => new Counterpart(found.Position - node.Position + Slide(node, found), found));
    }

    private static Outcome<Node> Beside(Node node, Lineariser other, Node matched)
    {
        if (node.Label == PointLabel.BranchPoint)
            return node.Zero is null ? other.Intersection(matched.Input, node, distance: 1) : other.Evaluate(matched.Input, node);

        Outcome<Node> On(Plane plane) => other.Search(plane, matched.Input, matched, precise: node.Zero is not null);
        var held = Held(node) is null ? null : On(node.Plane);
        return held is { Failed: false } ? held : On(Plane.Across(node.Tangent, node.Position, node.Metric));
    }

    // One Newton step along the other curve, to where the test function is zero or the held coordinate has its value.
    private static Vector Slide(Node node, Node found)
    {
        if (node.Zero is not { } zero)
            return found.Tangent * (Held(node) is { } held ? (node.Position[held] - found.Position[held]) / found.Tangent[held] : 0);
        var distance = (zero.Test(node) - zero.Test(found)) / zero.Slope;
        return found.Tangent * distance + zero.Curvature * (distance * distance / 2);
    }

    private static int? Held(Node node) => node.Label is PointLabel.Requested or PointLabel.End ? node.Plane.Coordinate : null;
}
