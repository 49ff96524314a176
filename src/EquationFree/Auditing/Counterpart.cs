using EquationFree.Bursts;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>Where a point of a curve goes under another healing time or lifting, started from the same healed state.</summary>
/// <param name="Shift">The move of its position. A special point stays special, and a point on a requested value stays on it.</param>
/// <param name="Uncertainty">How far the errors of the other setting itself leave that move in doubt.</param>
/// <param name="Node">The point on the other curve from which the shift was found.</param>
internal sealed record Counterpart(Vector Shift, Vector Uncertainty, Node Node)
{
    /// <summary>The size of the shift in each coordinate, but at least half that of its parts, which may cancel by chance.</summary>
    public required Vector Size { get; init; }

    /// <summary>The noise was measured under the point's own settings. A second try allows others to bring this many times more.</summary>
    private const double MoreNoise = 4;

    /// <summary>Derivatives are taken over no less than this share of the usual span, or round-off would take over.</summary>
    private const double LeastSpanShare = 1e-3;

    /// <summary>Under noise, a magnified step's bias and a shortened one's noise balance at this power of the magnification.</summary>
    private const double NoisyPower = 2.0 / 3;

    /// <summary>The scaled distance at which a point is sought beside its own place, if it cannot be found there.</summary>
    private const double BesideLimit = 1e-3;

    /// <param name="node">The point.</param>
    /// <param name="problem">Its problem under the other setting.</param>
    public static Outcome<Counterpart> Of(Node node, Problem problem)
    {
        using var recalling = new RecallingSimulator(problem.Stepper.Model.Simulator);
        var other = (node.Lineariser with { Problem = problem.On(recalling) }).WithSpanTimes(SpanShare(node, problem));
        var found = Find(node, other);
        return found.Failure?.Reason == FailureReason.NotConverged && other.HasNoise
            ? Find(node, other.WithNoiseTimes(MoreNoise))
            : found;
    }

    // An unstable mode magnifies a difference step during the added healing, so the step starts that much smaller.
    private static double SpanShare(Node node, Problem problem)
    {
        if (!(node.GrowthRate > 0))
            return 1;
        var added = problem.Stepper.HealingTime - node.Problem.Stepper.HealingTime;
        var power = node.Lineariser.HasNoise ? NoisyPower : 1;
        return Math.Clamp(Math.Exp(-power * added * node.GrowthRate), LeastSpanShare, 1);
    }

    private static Outcome<Counterpart> Find(Node node, Lineariser other)
    {
        // The same lifting most likely needs the same argument; of another, nothing is known but that it should heal to the position.
        var guess = other.Problem.Stepper.Model.Lifting == node.Problem.Stepper.Model.Lifting ? node.Input : node.Position;
        var match = node.Approach == Approach.Corrector ? other.MatchToSearch(node, guess) : other.Match(node, guess);
        return match.Then(matched => Beside(node, other, matched)).Select(found =>
        {
            var across = found.Position - node.Position;
            if (node.Zero is not { } zero)
            {
                var shift = across + ToHeldValue(node, found);
                return new Counterpart(shift, found.Uncertainty, found) { Size = shift.PointwiseAbs() };
            }

            // One Newton step along the other curve, to where the test function is zero.
            var distance = (zero.Test(node) - zero.Test(found)) / zero.Slope;
            var slide = found.Tangent * distance + zero.Arc.Curvature * (distance * distance / 2);
            var uncertainty = found.Uncertainty + zero.Reach(node.Tangent, (found.Spectrum.Critical?.Error ?? 0) / zero.Slope);
            var size = (across + slide).PointwiseAbs().PointwiseMaximum((across.PointwiseAbs() + zero.Reach(found.Tangent, distance)) / 2);

            // What a subspace leaves out can cancel the shift.
            var leftOut = found.Spectrum is { Rest: > 0, Critical: { } mode } ? mode.Noise : 0;
            return new Counterpart(across + slide, uncertainty, found) { Size = size + zero.Reach(node.Tangent, leftOut / zero.Slope) / 2 };
        });
    }

    private static Outcome<Node> Beside(Node node, Lineariser other, Node matched)
    {
        if (node.Approach == Approach.Intersection)
            return other.Intersection(matched.Input, matched, distance: 1);
        if (node.Approach == Approach.Interpolation)
            return other.Evaluate(matched.Input, matched);

        Outcome<Node> On(Plane plane) => other.Search(plane, matched.Input, matched, precise: node.Zero is not null);
        Plane Across(double offset) => Plane.Across(node.Tangent, node.Position + offset * node.Tangent, node.Metric);
        if (Held(node) is null)
            return On(Across(0));

        // The equations may be singular right on a limit, as at a Bogdanov-Takens point on a branch that no parameter moves.
        var beside = new[] { -BesideLimit, BesideLimit }
            .Select(offset => other.SearchAfresh(Across(offset), matched.Input + offset * node.InputTangent, matched));
        return Outcomes.First(new[] { node.Plane, Across(0) }.Select(On).Concat(beside));
    }

    private static Vector ToHeldValue(Node node, Node found) =>
        found.Tangent * (Held(node) is { } held ? (node.Position[held] - found.Position[held]) / found.Tangent[held] : 0);

    private static int? Held(Node node) =>
        node is { Label: PointLabel.Requested or PointLabel.End or PointLabel.BogdanovTakens, Approach: Approach.Corrector }
            ? node.Plane.Coordinate
            : null;
}
