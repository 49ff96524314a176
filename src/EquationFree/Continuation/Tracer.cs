using EquationFree.Bursts;
using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>
/// Pseudo-arclength continuation from a start in one direction, until the curve meets a limit, closes, or cannot be followed.
/// </summary>
internal sealed class Tracer(Node start, Box limits)
{
    private const double LeastStep = 1e-7;

    // The tangent should turn by about this angle in a step, and a step with over twice that is rejected.
    private const double Turn = 0.18;

    // How far the jumps of an adaptive solver's error may exceed its measured roughness.
    private const double RareJumps = 30;

    private readonly Node start = start;
    private readonly Curve curve = start.Curve;
    private readonly Trail trail = new(start);
    private Gauge gauge = start.Gauge;
    private Node current = start, calibratedAt = start;
    private Arc? previous;
    private int doubtedLandings;

    // Only a curve that has once run against its first direction can close. Under noise, its first points are hard to tell from the start.
    private bool hasTurnedBack;
    private Vector least = start.Position, greatest = start.Position;

    /// <summary>The points after the start.</summary>
    public IReadOnlyList<Node> Nodes => trail.Nodes;

    public bool IsClosed { get; private set; }

    // Under noise, steps much shorter than a difference quotient's would see nothing but the noise.
    private double ShortestUsefulStep => gauge.IsNoisy ? gauge.DifferenceStep(secondOrder: true) / 4 : 0;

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
        var (step, rejections) = (Math.Max(gauge.Options.MaxStep / 4, ShortestUsefulStep), 0);
        while (Nodes.Count < gauge.Options.MaxPoints)
        {
            var (length, end) = Plan(rejections == 0 ? AroundBranchPoints(step) : step);
            if (end is not null && length == 0)
                return null;
            var arc = Step(length, end);
            var strain = arc.Failed ? double.NaN : Strain(arc.Value, length);
            var found = arc.Then(solved =>
                strain <= 2 ? SpecialPoints.On(solved) : new Failure(FailureReason.NotConverged, "the curve bends too sharply"));
            if (found.Failed)
            {
                if ((step = length / 2) < LeastStep)
                    return found.Failure;

                // If a shorter step does not help, the noise may have grown, or come in rare jumps that a few bursts do not show.
                if (++rejections == 2 ? Recalibrate(span: 4e-3) : rejections == 4 && gauge.Level < 1e-5 && Assume(RareJumps * gauge.Noise))
                    step = Math.Max(step, ShortestUsefulStep);
                continue;
            }

            Accept(arc.Value, found.Value);
            if (end is not null || IsClosed)
                return null;
            step = Math.Min(gauge.Options.MaxStep, Math.Max(ShortestUsefulStep, length * Math.Min(1 / strain, rejections == 0 ? 2 : 1)));
            rejections = 0;
        }

        return new Failure(FailureReason.TooManySteps, $"it has not ended after {gauge.Options.MaxPoints} points; does it need limits?");
    }

    // The corrector is singular at a branch point, so one that lies ahead is put in the middle of a step.
    private double AroundBranchPoints(double step)
    {
        if (previous is null)
            return step;
        double Zero(Func<Node, double> test) => previous.Length * test(current) / (test(previous.From) - test(current));

        // Where two multipliers cross together, the orientation only touches zero.
        var crossings = current.Multipliers.Select((_, k) => Zero(node => node.Multipliers[k].Magnitude - 1)).Where(at => at > 0).Order();
        var ahead = crossings.ToList() is [var first, var second, ..] && second < 1.1 * first ? first : Zero(node => node.Orientation);
        return ahead > 0.7 * step && ahead < 1.4 * step ? 0.66 * ahead : ahead > 0.3 * step && ahead <= 0.7 * step ? 2 * ahead : step;
    }

    // Cuts the step where its prediction meets a limit, which is then the plane to land on, or passes the start.
    private (double Length, Plane? End) Plan(double step)
    {
        var toStart = start.Position - current.Position;
        var isHeadingForStart = gauge.Angle(current.Tangent, start.Tangent) < 1 && gauge.Angle(current.Tangent, toStart) < 0.5;
        if (hasTurnedBack && isHeadingForStart && gauge.Length(toStart) < 1.3 * step)
            step = gauge.Dot(toStart, current.Tangent) / gauge.Length(current.Tangent);

        var predicted = Predict(step).Position;
        var share = (limits.Clamp(predicted) - current.Position).PointwiseDivide(predicted - current.Position);
        var exits = Enumerable.Range(0, curve.Size).Where(i => !limits.Contains(i, predicted[i])).OrderBy(i => share[i]).ToList();
        return exits is [var first, ..]
            ? (step * Math.Max(0, share[first]), Plane.Fixing(first, limits.Clamp(predicted)[first], curve.Size))
            : (step, null);
    }

    private (Vector Input, Vector Position) Predict(double length)
    {
        var along = length / gauge.Length(current.Tangent);
        var (input, position) = (current.Input + along * current.InputTangent, current.Position + along * current.Tangent);
        return Trend(length) is { } trend
            ? (input + trend.InputCurvature * (length * length / 2), position + trend.Curvature * (length * length / 2))
            : (input, position);
    }

    // The last arc, unless it is too short to extrapolate over the step.
    private Arc? Trend(double length) => previous?.Length > length / 4 ? previous : null;

    private Outcome<Arc> Step(double length, Plane? end)
    {
        var plane = end
            ?? Plane.Across(current.Tangent, current.Position + current.Tangent * (length / gauge.Length(current.Tangent)), gauge);

        // Extrapolating the Jacobian too saves iterations, and carries its change of sign across a branch point.
        var near = Trend(length) is { } trend && !gauge.IsNoisy
            ? current with { Jacobian = current.Jacobian + (current.Jacobian - trend.From.Jacobian) * (length / trend.Length) }
            : current;
        return new Corrector(curve, gauge).Solve(plane, Predict(length).Input, near).Then<Arc>(node =>
        {
            if (!limits.Clamp(node.Position).Equals(node.Position))
                return new Failure(FailureReason.OutOfBounds, "the step went past a limit");

            // Within the noise, a curve that turns back just short of a limit seems to meet it, at a point that is then ill determined.
            var isDoubtful = gauge.IsNoisy && gauge.Length(node.Uncertainty) > length / 3 && length > ShortestUsefulStep / 2;
            if (end is not null && isDoubtful && doubtedLandings++ < 3)
                return new Failure(FailureReason.Singular, "the curve may turn back before the limit");
            return trail.ArcTo(current, IsBackAtStart(node) ? start : node);
        });
    }

    private bool IsBackAtStart(Node node) => hasTurnedBack && gauge.Angle(node.Tangent, start.Tangent) < 1
        && gauge.Length(node.Position - start.Position) <= 1e-5 + 3 * gauge.Length(node.Uncertainty + start.Uncertainty);

    // The step's length as a multiple of the longest that would be comfortable.
    private double Strain(Arc arc, double length)
    {
        var noise = 3 * gauge.Level / gauge.DifferenceStep(secondOrder: false);
        var turn = Math.Max(0, gauge.Angle(arc.From.Tangent, arc.To.Tangent) - noise) / Turn;
        var doubt = 2 * gauge.Length(arc.From.Uncertainty + arc.To.Uncertainty) + gauge.Options.Tolerance;
        var miss = Math.Max(0, gauge.Length(arc.To.Position - arc.To.Slip - Predict(length).Position) - doubt) / (Turn * length);
        if (gauge.Options.ChordTolerance is not var (absolute, relative) || length < 1e-4)
            return Math.Max(turn, miss);

        // A chord strays from an arc by curvature * length² / 8, which a strain of 2 makes the tolerance.
        var allowed = arc.To.Position.Map(value => absolute + relative * Math.Abs(value));
        var stray = (arc.Curvature * (arc.Length * arc.Length / 8)).ScaledNorm(allowed.PointwiseMaximum(gauge.Scales * 1e-9));
        return Math.Max(Math.Max(turn, miss), length > ShortestUsefulStep ? 2 * Math.Sqrt(stray) : 0);
    }

    private void Accept(Arc arc, List<Node> between)
    {
        trail.Add(arc, between);
        (previous, current, IsClosed) = (arc, arc.To, ReferenceEquals(arc.To, start));
        hasTurnedBack |= gauge.Dot(current.Tangent, start.Tangent) < 0;
        gauge.Options.Progress?.Invoke(new CurvePoint(current));

        (least, greatest) = (least.PointwiseMinimum(current.Position), greatest.PointwiseMaximum(current.Position));
        if (curve.Stepper.Model.Scales is null)
            gauge = gauge with { Scales = gauge.Scales.PointwiseMaximum(greatest - least) };

        // The noise of counts and of printed digits changes with their size. Noise that shapes the steps is watched more closely.
        bool HasChanged(int i, double factor) => Math.Abs(Math.Log(Size(current, i) / Size(calibratedAt, i))) > Math.Log(factor);
        double Size(Node node, int i) => Math.Abs(node.Position[i]) + gauge.Scales[i] / (gauge.IsNoisy ? 30 : 1000);
        if (gauge.Level > 1e-10 && Enumerable.Range(0, curve.Variables).Any(i => HasChanged(i, gauge.IsNoisy ? 1.7 : 10)))
            Recalibrate(span: gauge.IsNoisy ? 4e-3 : 1e-3);
    }

    private bool Recalibrate(double span)
    {
        calibratedAt = current;
        var measured = Calibration.MeasureNoise(curve, gauge, current.Input, current.State, span);
        if (measured.Failed)
            return false;

        // One measurement can be low by chance, so the noise assumed falls by a factor of 3 at most.
        return Assume(measured.Value.Noise.PointwiseMaximum(gauge.Noise / 3));
    }

    // Returns whether the difference steps were far from right, in which case the current point is linearised again.
    private bool Assume(Vector noise)
    {
        var before = gauge;
        gauge = Calibration.FitSteps(curve, gauge with { Noise = noise }, current.Input, current.State, current.Jacobian);
        if (gauge.DifferenceStep(secondOrder: false) / before.DifferenceStep(secondOrder: false) is > 0.5 and < 2)
            return false;
        if (new Corrector(curve, gauge).Search(current.Plane, current.Input, current.State, current.Tangent) is { Failed: false } again)
            (current, previous) = (again.Value with { Signature = current.Signature }, null);
        return true;
    }
}
