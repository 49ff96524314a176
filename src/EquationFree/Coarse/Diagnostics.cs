using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>The tests of the paper's section 4.2 on a lifting, a restriction and a healing time.</summary>
public static class Diagnostics
{
    /// <summary>The singular values of dP(t_skip; x)/dx, from 2d + 1 bursts.</summary>
    public static Outcome<Conditioning> ConditioningAt(this ImplicitStepper stepper, double[] x)
    {
        var (model, map) = (stepper.Model, stepper.Model.Map(stepper.HealingTime));
        var newton = model.NewtonAt(x);

        // Each entry of a central quotient is off by noise / step + step^2 / 6, for a third derivative of order 1 in the scales.
        var uncertainty =
            x.Length * ((model.Noise + Newton.RoundOff) / model.DifferenceStep + model.DifferenceStep * model.DifferenceStep / 6);
        return map.At(x.ToVector())
            .Then(sample => (newton.Stencil with { SecondOrder = true }).Jacobian(map, sample))
            .Select(jacobian => new Conditioning(jacobian, newton.Scales, uncertainty));
    }

    /// <summary>
    /// Takes the same step from the same healed state under each healing time. Longer healing removes more of the lifting's error, but
    /// amplifies the noise as the slow flow contracts, so that there is a best one.
    /// </summary>
    /// <param name="model">The map P, with its <see cref="CoarseModel.Noise"/> stated.</param>
    /// <param name="healed">A healed state at which the method is to be used.</param>
    /// <param name="delta">The length of the step.</param>
    /// <param name="healingTimes">The times to try, such as 1, 2, 4, 8 and so on. The longest serves only for comparison.</param>
    /// <param name="tolerance">The error that is good enough, as a share of the scales; zero asks for the least error.</param>
    public static Outcome<HealingScan> SuggestHealingTime(
        this CoarseModel model, double[] healed, double delta, IEnumerable<double> healingTimes, double tolerance = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delta);
        var attempts = healingTimes.Distinct().Order().ToList()
            .SelectInParallel(time => Probe(new ImplicitStepper(model, time), healed, delta), model.Cancellation);
        var probes = attempts.Where(attempt => !attempt.Failed).Select(attempt => attempt.Value).ToList();
        if (probes.Count < 2)
        {
            return attempts.Select(attempt => attempt.Failure).FirstOrDefault(failure => failure is not null)
                ?? throw new ArgumentException("It takes two healing times to compare.", nameof(healingTimes));
        }

        // An error that oscillates can agree with one longer time by chance, so each is compared with two.
        var scales = model.ScalesAt(healed);
        var trials = probes.SkipLast(1).Select((probe, k) =>
        {
            var change = probes.Skip(k + 1).Take(2).Max(longer => (probe.Stepped - longer.Stepped).ScaledNorm(scales));
            var error = (change + model.Noise + Newton.RoundOff) / probe.Conditioning.LeastSingularValue;
            return new HealingTrial(probe.HealingTime, change, probe.Conditioning, error);
        }).ToList();
        return new HealingScan(trials, trials.Find(trial => trial.Error <= tolerance) ?? trials.MinBy(trial => trial.Error)!);
    }

    private static Outcome<(double HealingTime, Vector Stepped, Conditioning Conditioning)> Probe(
        ImplicitStepper stepper, double[] healed, double delta) =>
        stepper.Match(healed, healed).Then(start => stepper.Model.Run(start.X, stepper.HealingTime + delta)
            .Then(burst => stepper.ConditioningAt(start.X)
                .Select(conditioning => (stepper.HealingTime, burst.Values[0].ToVector(), conditioning))));
}
