using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>Watches for the two ways in which a curve ends: on a limit, or back at its start.</summary>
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

    // Only a curve that has once run against its first direction can close. Its first points may be hard to tell from the start.
    private bool hasTurnedBack;
    private int doubts;

    /// <summary>Cuts a step where it would pass the start, or meet a limit, which is then the plane to land on.</summary>
    public (double Length, Plane? Landing) Plan(Predictor predictor, double step)
    {
        var (current, metric) = (predictor.Current, predictor.Metric);
        var toStart = start.Position - current.Position;
        var isHeadingForStart = metric.Angle(current.Tangent, start.Tangent) < ClosingAngle
            && metric.Angle(current.Tangent, toStart) < ClosingAngle / 2;
        if (hasTurnedBack && isHeadingForStart && metric.Length(toStart) < ClosingReach * step)
            step = metric.Dot(toStart, current.Tangent) / metric.Length(current.Tangent);

        var predicted = predictor.Ahead(step).Position;
        var share = (limits.Clamp(predicted) - current.Position).PointwiseDivide(predicted - current.Position);
        var exits = Enumerable.Range(0, predicted.Count).Where(i => !limits.Contains(i, predicted[i])).OrderBy(i => share[i]).ToList();
        return exits is [var first, ..]
            ? (step * Math.Max(0, share[first]), Plane.Fixing(first, limits.Clamp(predicted)[first], predicted.Count))
            : (step, null);
    }

    /// <summary>The node that a step has reached, which is the start if it has come back there; or why it cannot be kept.</summary>
    public Outcome<Node> Admit(Node node, double length, bool isLanding)
    {
        if (!limits.Clamp(node.Position).Equals(node.Position))
            return new Failure(FailureReason.OutOfBounds, "the step went past a limit");

        // A curve that turns back just short of a limit can seem to meet it, at a point that is then ill determined.
        var (metric, shortest) = (node.Metric, node.Lineariser.ShortestUsefulStep);
        var isDoubtful = shortest > 0 && length > shortest / 2 && metric.Length(node.Uncertainty) > DoubtfulShare * length;
        if (isLanding && isDoubtful && doubts < MaxDoubts)
        {
            doubts++;
            return new Failure(FailureReason.Singular, "the curve may turn back before the limit");
        }

        var isAtStart = hasTurnedBack && metric.Angle(node.Tangent, start.Tangent) < ClosingAngle
            && metric.Length(node.Position - start.Position) <= SamePoint + Uncertainties * metric.Length(node.Uncertainty + start.Uncertainty);
        return isAtStart ? start : node;
    }

    public void Passed(Node node, Metric metric) => hasTurnedBack |= metric.Dot(node.Tangent, start.Tangent) < 0;
}
