using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;

namespace EquationFree.Specs.Core.Coarse;

[Parallelizable(ParallelScope.All)]
public class DiagnosticsSpecs
{
    private static CoarseModel Linear(double[][] rows) =>
        new(new LambdaSimulator(burst => new([.. burst.Times.Select(_ => rows.Times(burst.X))])));

    private static CoarseModel Healing(Func<double, double> residue) =>
        new(LambdaSimulator.Of((time, x) => x * Math.Exp(-0.1 * time) + residue(time))) { Tolerance = 1e-13, Scales = [1] };

    [Test]
    public void The_singular_values_are_those_of_the_jacobian_in_scaled_variables()
    {
        var model = Linear([[0, 2e-6], [-0.5e6, 0]]) with { Scales = [1e-3, 1e3] };

        var conditioning = new ImplicitStepper(model, 1).ConditioningAt([1e-3, 1e3]).Value;

        Assert.That(conditioning.SingularValues, Is.EqualTo(new[] { 2, 0.5 }).Within(1e-9));
        Assert.That(new[] { conditioning.LeastSingularValue, conditioning.Condition }, Is.EqualTo(new[] { 0.5, 4 }).Within(1e-9));
        Assert.That(conditioning.WeakestDirection.Select(Math.Abs), Is.EqualTo(new[] { 1, 0 }).Within(1e-9));
        Assert.That((conditioning.IsNearlySingular(), conditioning.IsNearlySingular(0.6)), Is.EqualTo((false, true)));
    }

    [Test]
    public void A_map_that_forgets_everything_has_an_infinite_condition() =>
        Assert.That(new ImplicitStepper(Linear([[0]]), 1).ConditioningAt([1]).Value.Condition, Is.EqualTo(double.PositiveInfinity));

    [Test]
    public void A_singular_value_within_the_noise_is_not_trusted()
    {
        var model = Linear([[1, 0], [0, 0.1]]) with { Noise = 1e-3, DifferenceStep = 1e-2 };

        var conditioning = new ImplicitStepper(model, 1).ConditioningAt([1, 1]).Value;

        Assert.That(conditioning.Uncertainty, Is.EqualTo(0.2).Within(1e-4));
        Assert.That(conditioning.IsNearlySingular());
    }

    [Test]
    public void The_uncertainty_covers_a_long_difference_step()
    {
        var model = new CoarseModel(LambdaSimulator.Of((_, x) => Math.Sin(x) + x * x)) { DifferenceStep = 0.1 };

        var conditioning = new ImplicitStepper(model, 1).ConditioningAt([0]).Value;

        Assert.That(1 - conditioning.LeastSingularValue, Is.InRange(0.9 * conditioning.Uncertainty, conditioning.Uncertainty));
    }

    [Test]
    public void The_shortest_healing_time_within_the_tolerance_is_suggested()
    {
        var scan = Healing(time => Math.Exp(-time)).SuggestHealingTime([1], 5, [32, 16, 8, 4, 2, 8, 64], tolerance: 1e-3).Value;

        // The residue enters both ends of the step, and dP/dx = exp(-0.1 t_skip).
        var change = Math.Exp(-8) * (Math.Exp(-0.5) - Math.Exp(-5));
        Assert.That(scan.Trials.Select(trial => trial.HealingTime), Is.EqualTo(new[] { 2, 4, 8, 16, 32 }));
        Assert.That(scan.Suggested.HealingTime, Is.EqualTo(8));
        Assert.That(new[] { scan.Suggested.Change, scan.Suggested.Error },
            Is.EqualTo(new[] { change, change * Math.Exp(0.8) }).Within(1e-9));
    }

    [Test]
    public void With_noise_the_best_healing_time_is_not_the_longest()
    {
        var model = Healing(time => Math.Exp(-time)) with { Noise = 1e-6 };

        var scan = model.SuggestHealingTime([1], 5, [4, 8, 16, 32, 64]).Value;

        Assert.That(scan.Suggested.HealingTime, Is.EqualTo(16));
        Assert.That(scan.Trials[^1].Error, Is.EqualTo(1e-6 * Math.Exp(3.2)).Within(1).Percent);
    }

    [Test]
    public void An_error_that_agrees_with_the_next_time_by_chance_is_not_taken_for_healed()
    {
        var scan = Healing(time => time < 10 ? 0.1 : 0).SuggestHealingTime([1], 1, [2, 4, 16, 32], tolerance: 1e-6).Value;

        Assert.That(scan.Suggested.HealingTime, Is.EqualTo(16));
    }

    [Test]
    public void Times_that_fail_are_left_out_until_too_few_remain()
    {
        var model = Healing(time => time > 20 ? double.NaN : 0);

        Assert.That(model.SuggestHealingTime([1], 1, [4, 8, 32]).Value.Trials.Single().HealingTime, Is.EqualTo(4));
        Assert.That(model.SuggestHealingTime([1], 1, [8, 32]).Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That(() => model.SuggestHealingTime([1], 1, [8]), Throws.ArgumentException);
        Assert.That(() => model.SuggestHealingTime([1], 0, [4, 8]), Throws.InstanceOf<ArgumentOutOfRangeException>());
    }
}
