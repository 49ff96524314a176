using EquationFree.Bursts;
using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// Pseudo-arclength continuation from a start in one direction, until the curve meets a limit, closes, or cannot be followed.
/// </summary>
internal sealed class Tracer(Node start, Route route)
{
    /// <summary>The tracer gives up when its step falls to the tolerance of a point.</summary>
    private const double LeastStep = 1e-7;

    private readonly Node start = start;
    private readonly Trail trail = new(start);
    private readonly Ends ends = new(start, route.Limits);
    private Predictor predictor = new(start.Lineariser, start);
    private Vector least = start.Position, greatest = start.Position;

    /// <summary>The points after the start.</summary>
    public IReadOnlyList<Node> Nodes => trail.Nodes;

    public bool IsClosed { get; private set; }

    private double ShortestUsefulStep => predictor.Lineariser.ShortestUsefulStep;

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
        var (step, rejections) = (Math.Max(StepControl.FirstShare * route.MaxStep, ShortestUsefulStep), 0);
        while (Nodes.Count < route.MaxPoints)
        {
            var (length, landing) = ends.Plan(predictor, rejections == 0 ? StepControl.AroundBranchPoints(predictor, step) : step);
            if (landing is not null && length == 0)
                return null;

            var attempt = Try(length, landing);
            if (attempt.Failed)
            {
                (step, rejections) = (length * StepControl.MinFactor, rejections + 1);
                if (step < LeastStep)
                    return attempt.Failure;
                step = Reconsider(step, rejections);
                continue;
            }

            Accept(attempt.Value);
            if (landing is not null || IsClosed)
                return null;
            var factor = Math.Min(1 / attempt.Value.ErrorRatio, rejections == 0 ? StepControl.MaxFactor : 1);
            (step, rejections) = (Math.Min(route.MaxStep, Math.Max(ShortestUsefulStep, length * factor)), 0);
        }

        return new Failure(FailureReason.TooManySteps, $"it has not ended after {route.MaxPoints} points; does it need limits?");
    }

    private Outcome<Advance> Try(double length, Plane? landing) =>
        predictor.Step(length, landing).Then(node => ends.Admit(node, length, landing is not null)).Then(node =>
        {
            var arc = trail.ArcTo(predictor.Current, node);
            var ratio = StepControl.ErrorRatio(predictor, arc, length, route);
            return ratio <= StepControl.GreatestRatio
                ? SpecialPoints.On(arc, route.At).Select(between => new Advance(arc, between, ratio))
                : new Failure(FailureReason.NotConverged, "the curve bends too sharply");
        });

    // If shorter steps do not help, the fault may lie with the linearisation.
    private double Reconsider(double step, int rejections)
    {
        var adaptation = predictor.Lineariser.AfterRejections(predictor.Current, rejections);
        predictor = predictor.After(adaptation);
        return adaptation.HasChanged ? Math.Max(step, ShortestUsefulStep) : step;
    }

    private void Accept(Advance advance)
    {
        var (reached, lineariser) = (advance.Arc.To, predictor.Lineariser);
        trail.Add(advance.Arc, advance.Between);
        ends.Passed(reached, lineariser.Metric);
        IsClosed = ReferenceEquals(reached, start);
        route.Progress?.Invoke(reached);

        // Unless the user has set them, the scales grow with the curve's extent.
        (least, greatest) = (least.PointwiseMinimum(reached.Position), greatest.PointwiseMaximum(reached.Position));
        if (lineariser.Problem.Stepper.Model.Scales is null)
            lineariser = lineariser with { Metric = new Metric(lineariser.Metric.Scales.PointwiseMaximum(greatest - least)) };
        predictor = new Predictor(lineariser, reached, advance.Arc).After(lineariser.AfterStep(reached));
    }

    /// <summary>A step that can be accepted, with the special points on it.</summary>
    private sealed record Advance(Arc Arc, List<Node> Between, double ErrorRatio);
}
