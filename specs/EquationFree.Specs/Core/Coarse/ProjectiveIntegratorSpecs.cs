using EquationFree.Bursts;
using EquationFree.Coarse;

namespace EquationFree.Specs.Core.Coarse;

[Parallelizable]
public class ProjectiveIntegratorSpecs
{
    // s' = rate (s - s^3), lifted as s = 0.8 x, with a fast variable that leaks into the restriction.
    private static double Bistable(double s, double slowTime) => s / Math.Sqrt(s * s + (1 - s * s) * Math.Exp(-2 * slowTime));

    private static double Burst(double time, double x) => Bistable(0.8 * x, 0.02 * time) + 0.3 * x * Math.Exp(-time);

    private static ProjectiveIntegrator On(ISimulator simulator, double delta = 5) =>
        new(new ImplicitStepper(new CoarseModel(simulator), 20), delta);

    [TestCase(100)]
    [TestCase(-100)]
    public void Euler_takes_the_papers_step_along_the_chord(double duration)
    {
        var trajectory = On(LambdaSimulator.Of(Burst)).Euler([0.5], duration, step: 40);

        var (expected, sign) = (new List<double> { 0.5 }, Math.Sign(duration));
        foreach (var step in new[] { 40, 40, 20 })
            expected.Add(expected[^1] + sign * step * (Bistable(expected[^1], 0.1) - expected[^1]) / 5);
        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(trajectory.Points.Select(point => point.Time), Is.EqualTo(new[] { 0, 40 * sign, 80 * sign, 100 * sign }));
        Assert.That(trajectory.Points.Select(point => point.Healed[0]), Is.EqualTo(expected).Within(1e-7));
        Assert.That(trajectory.Points.Select(point => Burst(20, point.X[0])), Is.EqualTo(expected).Within(1e-7));
    }

    [TestCase(200)]
    [TestCase(-200)]
    public void The_adaptive_scheme_is_not_held_to_first_order_by_delta(double duration)
    {
        var simulator = LambdaSimulator.Of(Burst);
        var trajectory = On(simulator).Adaptive([0.5], duration);

        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(trajectory.Points[^1].Time, Is.EqualTo(duration));
        Assert.That(trajectory.Points.Max(point => Math.Abs(point.Healed[0] - Bistable(0.5, 0.02 * point.Time))), Is.LessThan(3e-6));
        Assert.That(simulator.Asked, Has.Count.LessThan(300));
    }

    [TestCase(1e-3)]
    [TestCase(1e-5)]
    [TestCase(1e-7)]
    public void The_error_follows_the_tolerance(double tolerance)
    {
        var trajectory = On(LambdaSimulator.Of(Burst), delta: 1).Adaptive([0.1], 400, tolerance);

        var error = trajectory.Points.Max(point => Math.Abs(point.Healed[0] - Bistable(0.1, 0.02 * point.Time)));
        Assert.That(error, Is.InRange(tolerance / 100, tolerance * 10));
    }

    [Test]
    public void No_step_is_longer_than_allowed()
    {
        var times = On(LambdaSimulator.Of(Burst)).Adaptive([0.9], 100, maxStep: 8).Points.Select(point => point.Time).ToList();

        Assert.That(times.Zip(times.Skip(1), (from, to) => to - from).Max(), Is.EqualTo(8).Within(1e-9));
    }

    [TestCase(0)]
    [TestCase(1e-9)]
    public void Noisy_values_and_a_burst_as_long_as_the_slow_time_do_no_harm(double statedNoise)
    {
        var random = new Random(1);
        var simulator = LambdaSimulator.Of((time, x) => Bistable(x, 2e-4 * time) + 1e-9 * (2 * random.NextDouble() - 1));
        var stepper = new ImplicitStepper(new CoarseModel(simulator) { Noise = statedNoise }, 300);

        var trajectory = new ProjectiveIntegrator(stepper, 2000).Adaptive([0.99], -30_000);

        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(trajectory.Points.Max(point => Math.Abs(point.Healed[0] - Bistable(0.99, 2e-4 * point.Time))), Is.LessThan(1e-4));
        Assert.That(new ProjectiveIntegrator(stepper, 2000).Euler([0.99], -150_000, 5000).Points, Has.Count.EqualTo(31));
    }

    [Test]
    public void The_tolerance_is_kept_above_the_stated_noise()
    {
        var random = new Random(1);
        var simulator = LambdaSimulator.Of((time, x) => Burst(time, x) + 1e-4 * (2 * random.NextDouble() - 1));
        var model = new CoarseModel(simulator) { Noise = 1e-4, DifferenceStep = 1e-2 };

        var trajectory = new ProjectiveIntegrator(new ImplicitStepper(model, 20), 5).Adaptive([0.5], 200, tolerance: 1e-12);

        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(trajectory.Points, Has.Count.LessThan(20));
        Assert.That(trajectory.Points[^1].Healed[0], Is.EqualTo(Bistable(0.5, 4)).Within(1e-2));
    }

    [Test]
    public void Each_step_lifts_from_the_end_state_of_the_last_accepted_point()
    {
        var simulator = new LambdaSimulator(burst => new([.. burst.Times.Select(time => new[] { Burst(time, burst.X[0]) })], new object()));
        var stepper = new ImplicitStepper(new CoarseModel(simulator) { Reference = "first" }, 20);

        var points = new ProjectiveIntegrator(stepper, 5).Euler([0.5], 30, 10).Points;

        object[] expected = ["first", .. points.SkipLast(1).Select(point => point.State)];
        Assert.That(simulator.Asked.Select(burst => burst.Reference).Distinct(), Is.EqualTo(expected));
    }

    [Test]
    public void A_simulator_that_returns_no_state_keeps_its_reference()
    {
        var simulator = LambdaSimulator.Of(Burst);

        new ProjectiveIntegrator(new ImplicitStepper(new CoarseModel(simulator) { Reference = "first" }, 20), 5).Euler([0.5], 30, 10);

        Assert.That(simulator.Asked.Select(burst => burst.Reference).Distinct(), Is.EqualTo(new[] { "first" }));
    }

    [Test]
    public void A_failed_burst_shortens_one_step()
    {
        var count = 0;
        var trajectory = On(LambdaSimulator.Of((time, x) => x > 0.55 && ++count == 1 ? double.NaN : Burst(time, x))).Euler([0.5], 100, 20);

        var times = trajectory.Points.Select(point => point.Time).ToList();
        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(times.Zip(times.Skip(1), (from, to) => to - from), Is.EquivalentTo(new[] { 5, 20, 20, 20, 20, 15 }));
    }

    [Test]
    public void At_a_wall_the_points_are_kept_with_the_reason()
    {
        var trajectory = On(LambdaSimulator.Of((time, x) => x > 0.8 ? double.NaN : Burst(time, x))).Adaptive([0.5], 200);

        Assert.That(trajectory.Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That(trajectory.Failure.Message, Does.Contain("no step succeeds from t = ").And.Contain("not finite"));
        Assert.That(trajectory.Points[^1].X[0], Is.EqualTo(0.8).Within(1e-3));
    }

    [Test]
    public void A_flow_that_blows_up_stops_step_control()
    {
        // A simulator that reports the slope 1 / (1 - w) at every w = x.
        var trajectory = On(LambdaSimulator.Of((time, x) => x + (time - 22.5) * 0.01 / (1 - x))).Adaptive([0], 100, 1e-8);

        Assert.That(trajectory.Failure.Reason, Is.EqualTo(FailureReason.StepTooSmall));
        Assert.That(trajectory.Points[^1].Time, Is.EqualTo(50).Within(0.1));
    }

    [Test]
    public void When_the_simulator_dies_the_points_are_kept()
    {
        var trajectory = On(LambdaSimulator.Of((time, x) => x > 0.8 ? throw new SimulatorException("gone") : Burst(time, x)))
            .Euler([0.5], 200, 10);

        Assert.That(trajectory.Failure, Is.EqualTo(new Failure(FailureReason.SimulatorFailed, "gone")));
        Assert.That(trajectory.Points, Has.Count.GreaterThan(2));
    }

    [Test]
    public void The_number_of_steps_is_limited()
    {
        var trajectory = (On(LambdaSimulator.Of(Burst)) with { MaxSteps = 3 }).Euler([0.5], 200, 10);

        Assert.That(trajectory.Failure, Is.EqualTo(new Failure(FailureReason.TooManySteps, "3 steps reached only t = 30")));
    }

    [Test]
    public void A_start_that_cannot_be_matched_gives_no_points_until_a_guess_helps()
    {
        var integrator = On(LambdaSimulator.Of((time, x) => x < 5 ? double.NaN : Burst(time, x - 10)));

        Assert.That(integrator.Euler([0.5], 10, 10).Points, Is.Empty);
        Assert.That(integrator.Euler([0.5], 10, 10).Failure.Message, Does.Contain("heals to the start"));
        Assert.That((integrator with { Guess = [10.5] }).Euler([0.5], 10, 10).Points, Has.Count.EqualTo(2));
    }

    [Test]
    public void No_duration_gives_the_start_alone()
    {
        var trajectory = On(LambdaSimulator.Of(Burst)).Euler([0.5], 0, 10);

        Assert.That((trajectory.Points.Count, trajectory.Failure), Is.EqualTo((1, (Failure)null)));
    }

    [Test]
    public void Settings_that_make_no_sense_are_refused()
    {
        var integrator = On(LambdaSimulator.Of(Burst));

        Assert.That(() => integrator.Euler([0.5], 10, 0), Throws.ArgumentException);
        Assert.That(() => integrator.Euler([0.5], double.NaN, 1), Throws.ArgumentException);
        Assert.That(() => (integrator with { Delta = 0 }).Adaptive([0.5], 10), Throws.ArgumentException);
        Assert.That(() => integrator.Adaptive([0.5], 10, tolerance: 0), Throws.InstanceOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void Round_off_in_the_sum_of_the_steps_adds_no_sliver_at_the_end()
    {
        var points = On(LambdaSimulator.Of(Burst)).Euler([0.5], 1, 0.1).Points;

        Assert.That((points.Count, points[^1].Time), Is.EqualTo((11, 1.0)));
    }

    [Test]
    public void A_short_last_step_is_no_failure() =>
        Assert.That(On(LambdaSimulator.Of(Burst)).Euler([0.5], 10.0001, 10).Failure, Is.Null);

    [Test]
    public void An_equilibrium_stays_where_it_is()
    {
        var trajectory = On(LambdaSimulator.Of(Burst)).Adaptive([0], 100);

        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(trajectory.Points.Select(point => point.Healed[0]), Is.All.Zero);
    }

    [Test]
    public void A_failing_step_is_shortened_to_a_thousandth_of_delta_and_no_further()
    {
        // Only the start can be matched. From 40, seven steps of a quarter the length each are no shorter than 0.005.
        var simulator = LambdaSimulator.Of((time, x) => x < 0 || x > 2e-5 ? double.NaN : x - (time - 20));

        var trajectory = On(simulator).Euler([0], 100, 40);

        Assert.That(trajectory.Points, Has.Count.EqualTo(1));
        Assert.That(simulator.Asked.Count(burst => burst.X[0] < 0), Is.EqualTo(7));
    }
}
