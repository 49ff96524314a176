using EquationFree.Bursts;
using EquationFree.Krylov;
using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>
/// The trajectory of a field. Its modes decay at every rate, with no gap, so a step far beyond the burst would be unstable. Each step is
/// therefore the implicit stepper's own, of the length delta, and has no error from its length.
/// </summary>
/// <param name="Stepper">The model and its healing time.</param>
/// <param name="Delta">The part of each burst after healing.</param>
/// <param name="Tolerance">The scaled distance to which each state is matched.</param>
internal sealed record FieldSteps(ImplicitStepper Stepper, double Delta, double Tolerance)
{
    /// <summary>The most points that are kept. Of more steps, only every second, third or later one is.</summary>
    private const int MostPoints = 200;

    /// <summary>
    /// A start may hold fine modes to which nothing heals. Those that healing weakens below this share are left as they are.
    /// </summary>
    private const double StartParting = 1e-2;

    /// <summary>
    /// Follows a start for a duration, in steps of delta; or in longer ones along the chord of each burst, as the paper does.
    /// </summary>
    public Trajectory Follow(double[] start, double[] guess, double duration, double step, int maxSteps)
    {
        if (duration < 0)
            throw new ArgumentException("A field cannot be followed backward in time, since its fine modes would explode.");
        var (points, steps) = (new List<TrajectoryPoint>(), Math.Ceiling(duration / step * (1 - Clock.Rounding)));
        if (steps > maxSteps)
            return new(points, new Failure(FailureReason.TooManySteps, Invariant($"it takes over {maxSteps} steps. Lengthen delta")));
        try
        {
            return new Trajectory(points, March(start.ToVector(), guess.ToVector(), duration, step, (int)steps, points));
        }
        catch (SimulatorException error)
        {
            return new Trajectory(points, new Failure(FailureReason.SimulatorFailed, error.Message));
        }
    }

    private Failure? March(Vector healed, Vector guess, double duration, double step, int steps, List<TrajectoryPoint> points)
    {
        var (model, stride) = (Stepper.Model, (steps + MostPoints - 1) / MostPoints);
        var scales = model.LayoutOf(healed.Count).Pooled(model.ScalesAt(healed));
        var (known, lead) = ((Subspace?)null, 0 * guess);
        for (var k = 0; k < steps; k++)
        {
            var (time, length) = (k * step, Math.Min(step, duration - k * step));
            var span = model.TimeStep > 0 ? new Clock(Stepper, Delta).RoundUp(Math.Min(Delta, length)) : Math.Min(Delta, length);
            var target = k == 0 ? new Target { Healed = healed, Parting = StartParting } : new Target { Healed = healed };
            var matched = Newton(model, scales, span, harmless: k == 0 ? 1 : Math.Sqrt(Tolerance)).Solve(target, guess + lead, known);
            if (matched.Failed)
                return matched.Failure with { Message = Invariant($"no match at t = {time:g6}: {matched.Failure.Message}") };

            // The drift is corrected by the last Newton step too.
            var (sample, space, remedy, _) = matched.Value;
            var drift = sample.Output.SubVector(0, healed.Count) + space.Expand(space.Drift * remedy.Weights);
            if (k % stride == 0)
                points.Add(new TrajectoryPoint(time, healed.ToArray(), matched.Value.Input.ToArray(), sample.State));

            // What the lifting needed beyond the burst's own state at that time, it most likely needs again.
            lead = k == 0 ? lead : matched.Value.Input - guess;
            guess = sample.Input + (length / span) * (sample.Output.SubVector(2 * healed.Count, healed.Count) - sample.Input);
            healed = matched.Value.Position + (length / span) * drift;
            (model, known) = (model with { Reference = sample.State ?? model.Reference }, space.IsCrowded ? null : space);
        }

        points.Add(new TrajectoryPoint(duration, healed.ToArray(), (guess + lead).ToArray(), model.Reference));
        return null;
    }

    // The output is the drift over a span, the healed state, and the state a span after the lifting.
    private SubspaceNewton Newton(CoarseModel model, Vector scales, double span, double harmless)
    {
        List<double> times = [.. new[] { Stepper.HealingTime, Stepper.HealingTime + span, span }.Distinct().Order()];
        Sample Read(Sample stacked)
        {
            Vector At(double time) => stacked.Output.SubVector(times.IndexOf(time) * scales.Count, scales.Count);
            var healed = At(Stepper.HealingTime);
            return stacked with { Output = (At(Stepper.HealingTime + span) - healed).Concat(healed).Concat(At(span)).ToVector() };
        }

        var bounds = model.BoundsOf(scales.Count);
        BatchMap map = inputs => model.Map([.. times])(inputs).Select(samples => Array.ConvertAll(samples, Read));
        var quotients = new Directional(map, model.LayoutOf(scales.Count), scales, bounds, model.DifferenceStep) { Noise = model.Noise };
        return new SubspaceNewton(quotients, Tolerance) { StayClose = true, Harmless = harmless };
    }
}
