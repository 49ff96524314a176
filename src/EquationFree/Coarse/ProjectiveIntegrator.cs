using EquationFree.Bursts;
using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>
/// Follows the slow flow with steps that may be far longer than a burst, or backward in time (section 2.4). After each step the end state
/// of the new point's burst becomes the lifting's reference. A step whose bursts fail is tried again shorter. A model with fields goes
/// forward only, and <see cref="Adaptive"/> takes it there in steps of delta, since its fine modes leave no room for longer ones.
/// </summary>
/// <param name="Stepper">The model and its healing time.</param>
/// <param name="Delta">The part of each burst, after healing, from which the time derivative is taken.</param>
public sealed record ProjectiveIntegrator(ImplicitStepper Stepper, double Delta)
{
    /// <summary>A guess of the x that heals to the start; by default the start itself.</summary>
    public double[]? Guess { get; init; }

    /// <summary>How many steps may be tried, rejected ones included.</summary>
    public int MaxSteps { get; init; } = 10_000;

    /// <summary>The paper's Euler scheme. Its error is of first order in the step and in delta.</summary>
    /// <param name="start">The healed state to start from.</param>
    /// <param name="duration">The time to cover; negative to go backward.</param>
    /// <param name="step">The length of each step, which is positive in either direction. The last is cut short to land.</param>
    public Trajectory Euler(double[] start, double duration, double step) => Integrate(ProjectiveScheme.Euler, start, duration, step);

    /// <summary>
    /// A scheme of order 5 with step control. It matches at the middle of each burst, t_skip + delta/2. Besides the error that it controls,
    /// a slow rate r is off by a share of (r delta)^4 / 7680.
    /// </summary>
    /// <param name="start">The healed state to start from.</param>
    /// <param name="duration">The time to cover; negative to go backward.</param>
    /// <param name="tolerance">The error allowed in one step, as a share of the model's scales. It is kept above the model's noise.</param>
    /// <param name="maxStep">The longest step.</param>
    public Trajectory Adaptive(double[] start, double duration, double tolerance = 1e-6, double maxStep = double.PositiveInfinity)
    {
        if (!(tolerance > 0))
            throw new ArgumentOutOfRangeException(nameof(tolerance), tolerance, "The tolerance must be positive.");
        return Integrate(ProjectiveScheme.DormandPrince, start, duration, maxStep, Math.Max(tolerance, 10 * Stepper.Model.Noise));
    }

    /// <summary>Without a tolerance, every step that succeeds is accepted and has the longest length.</summary>
    internal Trajectory Integrate(ProjectiveScheme scheme, double[] start, double duration, double maxStep, double? tolerance = null)
    {
        if (!(Delta > 0 && maxStep > 0 && double.IsFinite(duration)))
            throw new ArgumentException("Delta and the step must be positive, and the duration finite.");

        // Matching more finely than the scheme integrates would only cost bursts.
        var model = Stepper.Model with { Tolerance = Math.Max(Stepper.Model.Tolerance, tolerance / 100 ?? 0) };
        if (model.LayoutOf(start.Length).HasFields)
        {
            var step = tolerance is null ? maxStep : Math.Min(Delta, new Clock(Stepper, Delta).RoundUp(maxStep));
            return new FieldSteps(Stepper, Delta, model.Tolerance).Follow(start, Guess ?? start, duration, step, MaxSteps);
        }

        var field = new CoarseField(model, Stepper.HealingTime, Delta, scheme);
        var points = new List<TrajectoryPoint>();
        try
        {
            var first = field.At(start.ToVector(), (Guess ?? start).ToVector());
            return new Trajectory(points, first.Failed
                ? first.Failure with { Message = $"no lifted state was found that heals to the start: {first.Failure.Message}" }
                : March(field, first.Value, duration, maxStep, tolerance, points));
        }
        catch (SimulatorException error)
        {
            return new Trajectory(points, new Failure(FailureReason.SimulatorFailed, error.Message));
        }
    }

    private Failure? March(
        CoarseField field, CoarseSlope here, double duration, double maxStep, double? tolerance, List<TrajectoryPoint> points)
    {
        var (direction, span, elapsed) = (Math.Sign(duration), Math.Abs(duration), 0.0);
        var length = Math.Min(tolerance is null ? span : Delta, maxStep);

        // Bursts of length delta cannot resolve a flow that needs steps far shorter.
        var least = 1e-3 * Math.Min(length, Delta);
        Accept(here, 0);
        for (var tries = 0; elapsed < span; tries++)
        {
            if (tries == MaxSteps)
                return new Failure(FailureReason.TooManySteps, Invariant($"{MaxSteps} steps reached only t = {points[^1].Time:g6}"));
            var last = length * (1 + 1e-9) >= span - elapsed;
            length = last ? span - elapsed : length;
            var step = Step(field, here, direction * length);
            var error = step.Failed ? double.NaN : step.Value.Error / tolerance ?? 0;
            if (error <= 1)
            {
                elapsed = last ? span : elapsed + length;
                Accept(step.Value.End, direction * elapsed);
            }

            var factor = double.IsNaN(error) ? 0.25 : Math.Clamp(0.9 * Math.Pow(error, -1.0 / field.Scheme.Order), 0.2, 4);
            length = Math.Min(maxStep, length * factor);
            if (length < least && elapsed < span)
            {
                var cause = step.Failure ?? new Failure(FailureReason.StepTooSmall, "the flow changes too fast for delta, or is too noisy");
                return cause with { Message = Invariant($"no step succeeds from t = {points[^1].Time:g6}: {cause.Message}") };
            }
        }

        return null;

        void Accept(CoarseSlope point, double time)
        {
            (here, field) = (point, field.RenewedAt(point));
            points.Add(new TrajectoryPoint(time, point.Healed.ToArray(), point.Match.Sample.Input.ToArray(), point.Match.Sample.State));
        }
    }

    private static Outcome<(CoarseSlope End, double Error)> Step(CoarseField field, CoarseSlope from, double step)
    {
        List<CoarseSlope> stages = [from];
        Vector Move(double[] weights) =>
            weights.Zip(stages).Aggregate(0 * from.Slope, (sum, term) => sum + step * term.First * term.Second.Slope);
        foreach (var weights in field.Scheme.Stages)
        {
            var stage = field.At(from.Healed + Move(weights), stages[^1]);
            if (stage.Failed)
                return stage.Failure;
            stages.Add(stage.Value);
        }

        return (stages[^1], Move(field.Scheme.ErrorWeights).ScaledNorm(field.Model.ScalesAt(from.Healed)));
    }
}
