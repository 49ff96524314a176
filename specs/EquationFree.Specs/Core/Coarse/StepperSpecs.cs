using System.Numerics;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;

namespace EquationFree.Specs.Core.Coarse;

[Parallelizable(ParallelScope.All)]
public class StepperSpecs
{
    private static readonly SlowFastSystem Skodje = new DavisSkodje().System;

    private static ImplicitStepper On(Func<double, double, double> burst) => new(new CoarseModel(LambdaSimulator.Of(burst)), 1);

    [TestCase(0.5, -2.7175309e-3)]
    [TestCase(1.0, -2.8632222e-5)]
    [TestCase(1.5, -3.0576649e-7)]
    [TestCase(2.0, -3.3036467e-9)]
    [TestCase(2.5, -3.6026642e-11)]
    public void The_implicit_step_on_Davis_Skodje_has_the_independently_computed_error(double healingTime, double error)
    {
        foreach (var model in new[] { Skodje.Exact, Skodje.Integrated })
        {
            var y = new ImplicitStepper(model, healingTime).Step([1], 0.5).Value.X[0];

            Assert.That(y - Math.Exp(-0.5), Is.EqualTo(error).Within(2e-8 * Math.Abs(error) + 3e-13));
        }
    }

    [Test]
    public void The_explicit_step_heals_only_its_result() =>
        Assert.That(new ExplicitStepper(new CoarseModel(LambdaSimulator.Of((time, x) => x + time)), 2).Step([1], 0.5).Value,
            Is.EqualTo(new[] { 3.5 }));

    [Test]
    public void Healing_and_matching_undo_each_other()
    {
        var stepper = new ImplicitStepper(Skodje.Exact, 1);

        var healed = stepper.Heal([2]).Value;
        var matched = stepper.Match(healed.Healed, [1]).Value;

        Assert.That(healed.Healed, Is.EqualTo(Skodje.Restrict(Skodje.Flow(1, [2, 1]))));
        Assert.That(matched.X, Is.EqualTo(new[] { 2 }).Within(1e-13));
        Assert.That(matched.State, Is.EqualTo(healed.State).Within(1e-13));
    }

    [Test]
    public void A_long_step_in_pieces_stays_on_its_sheet()
    {
        // Motion on a circle, lifted by its angle: P repeats itself after each turn.
        var circle = new LambdaSimulator(burst =>
            new([.. burst.Times.Select(time =>
                new[] { burst.X[0] * Math.Cos(burst.X[1] + time), burst.X[0] * Math.Sin(burst.X[1] + time) })]));
        var stepper = new ImplicitStepper(new CoarseModel(circle), 1);

        Assert.That(stepper.Step([1, 0], 6.5).Value.X, Is.EqualTo(new[] { 1, 6.5 - Math.Tau }).Within(1e-7));
        Assert.That(stepper.Step([1, 0], 6.5, pieces: 13).Value.X, Is.EqualTo(new[] { 1, 6.5 }).Within(1e-6));
        Assert.That(() => stepper.Step([1, 0], 1, pieces: 0), Throws.InstanceOf<ArgumentOutOfRangeException>());
    }

    [TestCase(1)]
    [TestCase(1e6)]
    public void The_derivatives_are_those_of_the_exact_flow_at_any_scale(double size)
    {
        // x' = -x^2 / size has the flow x / (1 + x t / size). The restriction is a cubic, so both sides of the step are curved.
        double Restrict(double s) => s + s * s * s / (size * size);
        var (step, first, second) = On((time, x) => Restrict(x / (1 + x * time / size))).Derivatives([size], 2).Value;

        Assert.That(step.X[0] / size, Is.EqualTo(1.0 / 3).Within(1e-8));
        Assert.That(first[0][0], Is.EqualTo(1.0 / 9).Within(1e-8));
        Assert.That(second[0][0][0] * size, Is.EqualTo(-4.0 / 27).Within(1e-7));
    }

    [Test]
    public void The_indices_of_the_derivatives_are_component_then_variables()
    {
        // The flow of a' = 0, b' = a b, with variables of unlike size.
        var simulator = new LambdaSimulator(burst =>
            new([.. burst.Times.Select(time => new[] { burst.X[0], burst.X[1] * Math.Exp(burst.X[0] * time) })]));

        var (_, first, second) = new ImplicitStepper(new CoarseModel(simulator), 1).Derivatives([0, 30], 2).Value;

        Assert.That(first, Is.EqualTo(new double[][] { [1, 0], [60, 1] }).Within(1e-6));
        Assert.That(second, Is.EqualTo(new double[][][] { [[0, 0], [0, 0]], [[120, 2], [2, 0]] }).Within(1e-5));
    }

    [Test]
    public void The_difference_step_of_the_derivatives_follows_the_noise()
    {
        var model =
            new CoarseModel(LambdaSimulator.Of((time, x) => Math.Round(x / (1 + x * time), 7))) { Noise = 1e-7, DifferenceStep = 1e-3 };

        Assert.That(new ImplicitStepper(model, 1).Derivatives([1], 2).Value.Second[0][0][0], Is.EqualTo(-4.0 / 27).Within(3e-4));
    }

    [TestCase(-0.2, true)]
    [TestCase(0.2, false)]
    public void An_equilibrium_is_reported_healed_with_the_multiplier_of_the_slow_flow(double rate, bool stable)
    {
        var equilibrium = On((time, x) => 3 + (2 * x - 1) * Math.Exp(rate * time)).Equilibrium([0], 4).Value;

        Assert.That(new[] { equilibrium.X[0], equilibrium.Healed[0] }, Is.EqualTo(new[] { 0.5, 3 }).Within(1e-8));
        Assert.That(equilibrium.Multipliers.Single().Real, Is.EqualTo(Math.Exp(4 * rate)).Within(1e-8));
        Assert.That(equilibrium.IsStable, Is.EqualTo(stable));
    }

    [Test]
    public void A_saddle_is_unstable_and_lists_its_largest_multiplier_first()
    {
        var equilibrium = new ImplicitStepper(new LinearSystem(0.02, -0.01).System.Exact, 30).Equilibrium([1, 1], 10).Value;

        Assert.That(equilibrium.Multipliers.Select(value => value.Real), Is.EqualTo(new[] { Math.Exp(0.1), Math.Exp(-0.2) }).Within(1e-8));
        Assert.That(equilibrium.IsStable, Is.False);
    }

    [Test]
    public void Each_failure_has_its_reason()
    {
        Assert.That(On((time, _) => time).Step([1], 1).Failure.Reason, Is.EqualTo(FailureReason.Singular));
        Assert.That(On((_, _) => 1).Derivatives([1], 1).Failure.Reason, Is.EqualTo(FailureReason.Singular));
        Assert.That(On((_, x) => Math.Sqrt(x)).Step([-1], 1, pieces: 2).Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That(On((_, x) => x * x + 1).Match([0], [2]).Failed);
        Assert.That(On((_, x) => x).Heal([double.NaN]).Failure.Reason, Is.EqualTo(FailureReason.NotConverged));
        Assert.That(() => On((_, x) => x).Equilibrium([1], 0), Throws.InstanceOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void A_refused_burst_is_named_with_its_state_and_parameters()
    {
        var model = new CoarseModel(new LambdaSimulator(_ => BurstResult.Failed("too hot"))).With("p", 2);

        Assert.That(new ImplicitStepper(model, 1).Heal([0.5, 3]).Failure.Message,
            Is.EqualTo("the burst at x = [0.5, 3], p = 2 failed: too hot"));
    }

    [TestCase(1, 2)]
    [TestCase(2, 1)]
    public void An_answer_of_the_wrong_shape_is_the_simulators_fault(int rows, int values)
    {
        var model = new CoarseModel(new LambdaSimulator(_ => new([.. Enumerable.Repeat(new double[values], rows)])));

        Assert.That(() => new ImplicitStepper(model, 1).Heal([0]), Throws.InstanceOf<SimulatorException>());
    }

    [Test]
    public void A_focus_in_variables_of_unlike_size_has_its_pair_of_multipliers()
    {
        var focus = new LambdaSimulator(burst => new([.. burst.Times.Select(time =>
        {
            var z = new Complex(burst.X[0] / 1e-3, burst.X[1] / 1e6) * Complex.Exp(new Complex(-0.1, 0.5) * time);
            return new[] { 1e-3 * z.Real, 1e6 * z.Imaginary };
        })]));

        var found = new ImplicitStepper(new CoarseModel(focus) { Scales = [1e-3, 1e6] }, 1).Equilibrium([1e-3, 1e6], 2).Value.Multipliers;

        Assert.That(found.Select(value => value.Magnitude), Is.All.EqualTo(Math.Exp(-0.2)).Within(1e-8));
        Assert.That(found.Select(value => value.Phase), Is.EqualTo(new[] { 1, -1 }).Within(1e-8));
    }

    [Test]
    public void A_multiplier_is_accurate_to_second_order_in_the_difference_step()
    {
        var model = new CoarseModel(LambdaSimulator.Of((time, x) => x * Math.Exp(-time) + x * x)) { DifferenceStep = 0.01 };

        Assert.That(new ImplicitStepper(model, 1).Equilibrium([0], 1).Value.Multipliers[0].Real, Is.EqualTo(Math.Exp(-1)).Within(1e-12));
    }

    [Test]
    public void A_multiplier_on_the_unit_circle_is_not_stable() =>
        Assert.That(new CoarseEquilibrium([0], [0], null, [1]).IsStable, Is.False);

    [Test]
    public void Where_healing_forgets_x_there_are_neither_multipliers_nor_derivatives()
    {
        Assert.That(On((time, x) => (time - 1) * x).Equilibrium([0], 1).Failure.Reason, Is.EqualTo(FailureReason.Singular));
        Assert.That(On((_, x) => x * x).Derivatives([0], 1).Failure.Reason, Is.EqualTo(FailureReason.Singular));
    }

    [Test]
    public void One_bad_number_among_good_ones_is_enough_to_fail()
    {
        static CoarseModel Answering(params double[][] values) => new(new LambdaSimulator(_ => new(values)));
        var sound = Answering([0, 0], [0, 0]);

        Assert.That(Answering([0, 0], [0, double.NaN]).Run([0, 0], 1, 2).Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That(() => Answering([0, 0], [0]).Run([0, 0], 1, 2), Throws.InstanceOf<SimulatorException>());
        Assert.That(sound.With("p", double.NaN).Run([0, 0], 1, 2).Failed);
        Assert.That(sound.Run([sound.BurstOf([0, 0], [1, 2]), sound.BurstOf([0, double.NaN], [1, 2])]).Failed);
    }
}
