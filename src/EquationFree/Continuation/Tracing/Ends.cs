using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>Watches for the ways in which a curve ends: on a limit, in a tip, or back at its start.</summary>
internal sealed class Ends(Node start, Box limits)
{
    /// <summary>A curve that closes heads within this angle of its first direction, and within half of it toward its start.</summary>
    private const double ClosingAngle = 1;

    /// <summary>A step is stretched by up to this factor to reach the start.</summary>
    private const double ClosingReach = 1.3;

    /// <summary>A point is the start if it is within this scaled distance of it, and three times their uncertainties.</summary>
    private const double SamePoint = 1e-5, Uncertainties = 3;

    /// <summary>A landing is in doubt if its point is uncertain by more than this share of the step.</summary>
    private const double DoubtfulShare = 1.0 / 3;

    /// <summary>So many doubtful landings are refused, each of which brings the curve nearer, before one is taken.</summary>
    private const int MaxDoubts = 3;

    /// <summary>A crossing is looked for on a limit if it is foreseen within this share of the distance to the limit.</summary>
    private const double CrossingLeeway = 0.3;

    // A curve can close only once it has run against its first direction, or round an angle. Its first points may look like the start.
    private bool hasTurnedBack;
    private int doubts;

    // A tip is tried once from each point. If that fails, the curve goes nearer.
    private Node? extrapolatedFrom;

    /// <summary>Cuts a step where it would pass the start, or meet a limit, which is then the plane to land on.</summary>
    public (double Length, Plane? Landing) Plan(Predictor predictor, double step)
    {
        var (current, metric) = (predictor.Current, predictor.Metric);
        var toStart = StartNear(current).Position - current.Position;
        var isHeadingForStart = metric.Angle(current.Tangent, start.Tangent) < ClosingAngle
            && metric.Angle(current.Tangent, toStart) < ClosingAngle / 2;
        if (hasTurnedBack && isHeadingForStart && metric.Length(toStart) < ClosingReach * step)
            step = metric.Dot(toStart, current.Tangent) / metric.Length(current.Tangent);

        var tip = Tip.Ahead(predictor);
        if (!ReferenceEquals(current, extrapolatedFrom) && tip?.Reached is { } end && !limits.Admit(end).Failed)
            return (tip.Distance, Plane.Across(end.Tangent, end.Position, metric));
        step = Math.Min(step, tip?.LongestStep ?? step);

        // A curve that lies on a limit does not leave it for an error in its tangent.
        var slack = Limits.Slack(current) + current.PointScales * (step * predictor.Lineariser.TangentNoise);
        var predicted = predictor.Ahead(step).Position;
        var inside = limits.Clamp(predicted);
        bool Leaves(int i) => Math.Abs(inside[i] - predicted[i]) > (i < current.Problem.Variables ? slack[i] : 0);
        var share = (inside - current.Position).PointwiseDivide(predicted - current.Position);
        var exits = Enumerable.Range(0, predicted.Count).Where(Leaves).OrderBy(i => share[i]).ToList();
        return exits is [var first, ..]
            ? (step * Math.Max(0, share[first]), Plane.Fixing(first, inside[first], predicted.Count))
            : (step, null);
    }

    /// <summary>The node that a step has reached, which is the start if it has come back there; or why it cannot be kept.</summary>
    public Outcome<Node> Admit(Node node, double length, bool isLanding) =>
        limits.Admit(node).Then(inside => Trusted(inside, length, isLanding)).Select(kept => IsAtStart(kept) ? StartNear(kept)
            : isLanding ? kept with { Label = kept.Problem.LabelOnLimit(kept) }
            : kept);

    public bool IsAtStart(Node node)
    {
        var (metric, offset) = (node.Metric, node.Position - StartNear(node).Position);
        var (angle, heading) = (metric.Angle(node.Tangent, start.Tangent), node.Tangent / metric.Length(node.Tangent));
        var along = Math.Clamp(metric.Dot(offset, heading), -node.Lineariser.PlaneTolerance, node.Lineariser.PlaneTolerance);
        return hasTurnedBack && angle < ClosingAngle && metric.Length(offset - along * heading)
            <= SamePoint + Math.Abs(along) * angle + Uncertainties * metric.Length(node.Uncertainty + start.Uncertainty);
    }

    /// <summary>The end that lies a length ahead, if it is one on which the corrector cannot land; else null.</summary>
    public Node? Singular(Predictor predictor, double length, Plane landing)
    {
        if (landing.Coordinate is not null)
            return CrossingOnLimit(predictor, length, landing);
        extrapolatedFrom = predictor.Current;
        return limits.Admit(Tip.Ahead(predictor)!.Reached!).Value;
    }

    public void Passed(Node node) => hasTurnedBack |=
        node.Metric.Dot(node.Tangent, start.Tangent) < 0 || node.Problem.Turns(node.Position - start.Position).L1Norm() > 0;

    // The point at which a curve meets another that lies in a limit, as an epidemic's meets the one with no infected.
    private Node? CrossingOnLimit(Predictor predictor, double length, Plane landing)
    {
        if (!(Math.Abs(predictor.DistanceToZero(node => node.Orientation) - length) < CrossingLeeway * length))
            return null;

        // The simulator may refuse what lies beyond the limits. But they bound healed values, and the lifting may need more.
        var (lineariser, coordinate) = (predictor.Lineariser, landing.Coordinate!.Value);
        var found = new[] { lineariser with { Problem = lineariser.Problem.Within(limits) }, lineariser }
            .Select(each => each.Intersection(each.Problem.Bounds.Clamp(predictor.Ahead(length).Input), predictor.Current, length))
            .FirstOrDefault(crossing => !crossing.Failed)?.Value;
        return found is not null && Math.Abs(found.Position[coordinate] - landing.Offset) <= Limits.Slack(found)[coordinate]
            ? found with { Label = PointLabel.BranchPoint, Position = limits.Clamp(landing.Snap(found.Position)) }
            : null;
    }

    // The start, with its angles on the turn that the node is on.
    private Node StartNear(Node node)
    {
        var turns = node.Problem.Turns(node.Position - start.Position);
        return start with { Position = start.Position + turns, Input = start.Input + turns };
    }

    private Outcome<Node> Trusted(Node node, double length, bool isLanding)
    {
        // A curve that turns back just short of a limit can seem to meet it, at a point that is then ill determined.
        var (metric, shortest) = (node.Metric, node.Lineariser.ShortestUsefulStep);
        var isDoubtful = shortest > 0 && length > shortest / 2 && metric.Length(node.Uncertainty) > DoubtfulShare * length;
        if (isLanding && isDoubtful && doubts < MaxDoubts)
        {
            doubts++;
            return new Failure(FailureReason.Singular, "the curve may turn back before the limit");
        }

        return node;
    }
}
