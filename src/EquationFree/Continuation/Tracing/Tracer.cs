using EquationFree.Bursts;
using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// Pseudo-arclength continuation from a start in one direction, until the curve meets a limit, closes, or cannot be followed.
/// </summary>
/// <param name="start">The first point, whose tangent gives the direction.</param>
/// <param name="route">Where to go, and in what steps.</param>
internal sealed class Tracer(Node start, Route route)
{
    /// <summary>The tracer gives up when its step falls to the tolerance of a point.</summary>
    private const double LeastStep = 1e-7;

    private readonly Node start = start;
    private readonly Trail trail = new(start);
    private readonly Ends ends = new(start, route.Limits);
    private readonly Passage passage = new(route.Limits);
    private Predictor predictor = new(start.Lineariser, start);
    private Vector least = start.Position, greatest = start.Position;

    /// <summary>The points after the start.</summary>
    public IReadOnlyList<Node> Nodes => trail.Nodes;

    public bool IsClosed { get; private set; }

    private double ShortestUsefulStep => predictor.Lineariser.ShortestUsefulStep;

    private double FirstStep => Math.Max(StepControl.FirstShare * route.MaxStep, ShortestUsefulStep);

    /// <summary>Follows the curve. Returns null, or why it gave up; either way the points so far are kept.</summary>
    public Failure? Run()
    {
        try
        {
            return Follow();
        }
        catch (SimulatorException error)
        {
            return new Failure(FailureReason.SimulatorFailed, error.Message);
        }
    }

    private Failure? Follow()
    {
        var (step, rejections) = (FirstStep, 0);
        while (Nodes.Count < route.MaxPoints)
        {
            var (length, landing) = ends.Plan(predictor, StepControl.AroundBranchPoints(predictor, step));
            if (landing is not null && length == 0)
                return null;

            var attempt = Rescued(Try(length, landing), length);
            route.Log?.Invoke(new StepReport(
                predictor.Current.Position, length, !attempt.Failed, attempt.Failed ? attempt.Failure.Message : attempt.Value.ToString()));
            if (attempt.Failed)
            {
                (step, rejections) = (length * StepControl.MinFactor, rejections + 1);
                if (step < LeastStep || passage.IsBlocked)
                    return Diagnosis.Stuck(attempt.Failure, predictor.Current, start);
                step = Reconsider(step, rejections);
                continue;
            }

            Accept(attempt.Value);
            if (route.Until?.Invoke(predictor.Current) == true)
                return new Failure(FailureReason.OutOfBounds, "it was told to stop");
            if (attempt.Value.IsLast || IsClosed)
                return null;
            (step, rejections) = (NextStep(attempt.Value, length, rejections), 0);
        }

        return Diagnosis.Endless(predictor.Current, route.MaxPoints);
    }

    private Outcome<Advance> Try(double length, Plane? landing)
    {
        if (landing is not null && ends.Singular(predictor, length, landing) is { } end)
        {
            var last = new Arc(predictor.Current, end);

            // A value that is the end's own, within its error, has no point beside that end.
            var apart = route.At.Where(value => Math.Abs(value - end.Position[^1]) > Limits.Slack(end)[^1]).ToList();
            return SpecialPoints.Requested(last, apart).Select(between => new Advance(last, between, Ratio: null, IsLast: true));
        }

        return predictor.Step(length, landing).Then(node => ends.Admit(node, length, landing is not null)).Then(node =>
        {
            var arc = trail.ArcTo(predictor.Current, node);
            var ratio = StepControl.Judge(predictor, arc, length, route);
            if (!(ratio.Value <= StepControl.GreatestRatio))
                return new Failure(FailureReason.NotConverged, $"{ratio.Cause} is too great");
            return Judged(arc, ratio, isLast: landing is not null);
        });
    }

    // A crossing and a corner are the two places that no length of an ordinary step may get past.
    private Outcome<Advance> Rescued(Outcome<Advance> attempt, double length)
    {
        if (attempt is { Failed: false, Value.IsLast: true } || attempt.Failure == Arc.Crowded)
            return attempt;
        if (passage.Instead(predictor, length, attempt.Failed ? null : attempt.Value.Arc) is { } through)
            return through.Then(arc => Judged(arc, ratio: null, isLast: false));
        var isCornered = attempt.Failed && length <= Corner.Suspected && length > Corner.Suspected * StepControl.MinFactor;
        return isCornered && !passage.IsPending ? TryCorner() ?? attempt : attempt;
    }

    private Outcome<Advance> Judged(Arc arc, ErrorRatio? ratio, bool isLast)
    {
        var suspected = BetweenRows.Suspected(arc, predictor.Earlier).ToList();
        if (suspected.Count > 0 && arc is { IsDecided: true, CanShorten: true } && arc.Length > ShortestUsefulStep)
            return Arc.Crowded;
        var judged = Doubted(arc, GrowthWatch.Unresolved(predictor, arc).Union(suspected));
        return SpecialPoints.On(arc, route.At).Select(between => new Advance(judged, between, ratio, isLast));
    }

    private Advance? TryCorner() => Corner.Round(predictor, route) is { Failed: false } corner
        ? new Advance(Doubted(corner.Value.Arc, BetweenRows.Suspected(corner.Value.Arc)), corner.Value.Between, Ratio: null, IsLast: false)
        : null;

    private static Arc Doubted(Arc arc, IEnumerable<PointLabel> unresolved) =>
        arc with { To = arc.To with { Unresolved = [.. unresolved] } };

    // If shorter steps do not help, the fault may lie with the linearisation.
    private double Reconsider(double step, int rejections)
    {
        var adaptation = predictor.Lineariser.AfterRejections(predictor.Current, rejections);
        predictor = predictor.After(adaptation);
        return adaptation.HasChanged ? Math.Max(step, ShortestUsefulStep) : step;
    }

    private double NextStep(Advance advance, double length, int rejections)
    {
        if (advance.Ratio is not { } ratio)
            return FirstStep;
        var factor = Math.Min(1 / ratio.Value, rejections == 0 ? StepControl.MaxFactor : 1);
        return Math.Min(route.MaxStep, Math.Max(ShortestUsefulStep, length * factor));
    }

    private void Accept(Advance advance)
    {
        var (reached, lineariser) = (advance.Arc.To, predictor.Lineariser);
        trail.Add(advance.Arc, advance.Between);
        IsClosed = ends.IsAtStart(reached);
        ends.Passed(reached);
        passage.Accepted(advance.Arc);
        route.Progress?.Invoke(reached);

        // Unless the user has set them, the variables' scales grow with the curve's extent.
        (least, greatest) = (least.PointwiseMinimum(reached.Position), greatest.PointwiseMaximum(reached.Position));
        var scales = lineariser.Problem.Stepper.Model.Scales is null
            ? lineariser.Metric.Scales.PointwiseMaximum(lineariser.Problem.Layout.Pooled(greatest - least))
            : lineariser.Metric.Scales;
        lineariser = lineariser with { Metric = lineariser.Problem.MetricAt(reached.Position, scales) };
        Node[] earlier = advance.Ratio is null ? [] : [predictor.Current, .. predictor.Earlier.Take(1)];
        predictor = new Predictor(lineariser, reached, earlier).After(lineariser.AfterStep(reached));
    }

    /// <summary>A step that can be accepted.</summary>
    /// <param name="Arc">Its arc.</param>
    /// <param name="Between">The special points on it.</param>
    /// <param name="Ratio">Its error ratio; null if it went through a crossing, round a corner, or to a singular end.</param>
    /// <param name="IsLast">Whether it ends on a limit or in a tip.</param>
    private sealed record Advance(Arc Arc, List<Node> Between, ErrorRatio? Ratio, bool IsLast)
    {
        public override string ToString()
        {
            var found = Between.Append(Arc.To).Where(node => node.Label != PointLabel.None).Select(node => $"found {node.Label.Code()}");
            var how = Arc.To.Approach == Approach.Extrapolation ? "extrapolated the end"
                : IsLast ? "landed on a limit"
                : Ratio is null ? Arc.Crosses ? "went through a crossing" : "went round a corner"
                : Invariant($"{Ratio.Cause} is {Ratio.Value / StepControl.GreatestRatio:p0} of what is allowed");
            return string.Join("; ", found.Prepend(how));
        }
    }
}
