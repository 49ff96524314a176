using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>Cycles of the kinds that people bring. Where no formula gives a number, it is from the literature.</summary>
[Parallelizable(ParallelScope.All)]
public class CycleSpecs
{
    private const double BrusselatorPeriod = 7.156920, Printed = 1e-6;

    [Test]
    public void Stability_and_the_multiplier_follow_the_radius()
    {
        var curve = Textbook.Bautin.Find(PointLabel.Hopf, [0, 0], -1, (-1, 0.5)).SwitchToCycles();

        var audit = curve.Sound("EP LP EP");
        foreach (var point in curve.Points.Skip(1).Where(point => point.Label != PointLabel.Fold))
        {
            var (cycle, square) = (point.Cycle, Math.Pow(point.Cycle.Maxima[0], 2));
            Assert.That(point.IsStable, Is.EqualTo(square > 0.5));
            Assert.That(point.Multipliers.Single().Real, Is.EqualTo(Math.Exp(2 * square * (1 - 2 * square) * cycle.Period)).Within(1e-4));
            Assert.That(cycle.TrivialMultiplier, Is.EqualTo(1).Within(1e-4));
            Assert.That(cycle.Path.Select(sample => Textbook.Square([.. sample.State])), Is.All.EqualTo(square).Within(1e-5));
        }

        audit.At(PointLabel.End).Cycle.Maxima[0].Covers(0, 1e-5);
        audit.At(PointLabel.End, 2).GrowthRate.Covers(-3 - Math.Sqrt(3), 0.5);
    }

    [Test]
    public void A_branch_ends_where_it_returns_to_a_hopf_point()
    {
        var flow = new Textbook((u, p, _) => Textbook.Turning(u[0] - p, u[1], p * (1 - p) - Math.Pow(u[0] - p, 2) - u[1] * u[1], 1 + p));

        var end = flow.Find(PointLabel.Hopf, [-1, 0], -1, (-1, 2)).SwitchToCycles().Sound("EP EP").At(PointLabel.End, 2);

        end.Parameters[0].Covers(1, 1e-4);
        end.Cycle.Period.Covers(Math.PI, 1e-3);
        Assert.That(end.Cycle.Minima[0].Value, Is.EqualTo(end.Cycle.Maxima[0].Value).And.EqualTo(1).Within(1e-4));
    }

    [Test]
    public void The_range_may_end_at_the_hopf_point_or_a_value_be_asked_for_there([Values] bool isEnd)
    {
        var hopf = Textbook.Brusselator.Find(PointLabel.Hopf, [1, 1], 1, (1, 3));

        var curve = hopf.SwitchToCycles((isEnd ? 2 : 1, 2.2), options: new ContinuationOptions { At = isEnd ? [2.00001] : [2, 2.00001] });

        Assert.That(curve.Sound("EP UZ EP").At(PointLabel.Requested).Parameters[0].Value, Is.EqualTo(2.00001));
    }

    [Test]
    public void An_isola_of_cycles_closes()
    {
        var flow = new Textbook((u, p, _) => Textbook.Turning(u[0], u[1], 0.25 - p * p - Math.Pow(Textbook.Square(u) - 1, 2), 1));

        var isola = flow.Stepper(0).ContinueCycle([1.22, 0], 6, 0.5, new ParameterRange("p", -1, 1));

        isola.Sound("LP LP").At(PointLabel.Fold, 2).Parameters[0].Covers(-0.5, 1e-5);
        Assert.That(isola.IsClosed, Is.True);
    }

    [Test]
    public void Cycles_of_every_size_at_one_value_are_said_to_be_degenerate()
    {
        var linear = new Textbook((u, p, _) => Textbook.Turning(u[0], u[1], p, 1));

        Assert.That(linear.Find(PointLabel.Hopf, [0, 0], -1, (-1, 1)).SwitchToCycles().Failure.Message, Does.Contain("degenerate"));
    }

    [Test]
    public void A_fold_right_beside_the_hopf_point_is_not_extrapolated_over()
    {
        var flow = new Textbook((u, p, _) => Textbook.Turning(u[0], u[1], p + Textbook.Square(u) * (0.01 - Textbook.Square(u)), 1));

        var curve = flow.Stepper(1).ContinueCycle([1, 0], 6, 0.5, new ParameterRange("p", -1, 1));

        curve.Sound("EP LP EP").At(PointLabel.Fold).Parameters[0].Covers(-2.5e-5, 1e-6);
    }

    [Test]
    public void A_cycle_that_is_traversed_several_times_is_followed_with_its_least_period([Values(2, 3)] int laps)
    {
        var curve = Textbook.Roessler.Stepper(2.5).ContinueCycle([0, -4.2, 0.06], laps * 5.75, 0.5, new ParameterRange("p", 2.4, 2.6));

        Assert.That(curve.Points.Select(point => point.Cycle.Period), Is.Not.Empty.And.All.InRange(5.7, 5.8));
    }

    [Test]
    public void A_doubled_cycle_ends_where_it_becomes_a_single_one_traversed_twice()
    {
        var audit = Textbook.Roessler.Stepper(3.5).ContinueCycle([0, -5, 0.04], 11.5, 0.5, new ParameterRange("p", 2, 4)).Sound("EP PD EP");

        audit.At(PointLabel.End).Parameters[0].Covers(2.832445, 1e-3, Printed);
        audit.At(PointLabel.PeriodDoubling).Parameters[0].Covers(3.83736, 1e-3, 1e-5);
    }

    [Test]
    public void A_cycle_that_breaks_a_symmetry_has_a_branch_point_from_both_sides()
    {
        var flow = new Textbook((u, p, _) =>
            [.. Textbook.Turning(u[0], u[1], p - Textbook.Square(u), 1), u[2] * (0.3 * (Textbook.Square(u) - 0.5) - u[2] * u[2])]);

        var symmetric = flow.Find(PointLabel.Hopf, [0, 0, 0], -0.5, (-0.5, 0.7)).SwitchToCycles();
        var broken = flow.Stepper(0.6).ContinueCycle([0.77, 0, 0.17], 6, 0.5, new ParameterRange("p", 0, 0.6));

        symmetric.Sound("EP BP EP").At(PointLabel.BranchPoint).Parameters[0].Covers(0.5, 1e-4);
        broken.Sound("EP BP EP").At(PointLabel.BranchPoint).Parameters[0].Covers(0.5, 1e-4);
    }

    [Test]
    public void A_relaxation_oscillation_is_found_from_a_rough_guess()
    {
        var vanDerPol = new Textbook((u, mu, _) => [u[1], mu * (1 - u[0] * u[0]) * u[1] - u[0]]);

        var curve = vanDerPol.Stepper(10).ContinueCycle([1, 0], 17, 0.1, new ParameterRange("p", 10, 20));

        var cycle = curve.Sound("EP EP").At(PointLabel.End).Cycle;
        cycle.Period.Covers(19.07837, 1e-3, 1e-5);
        cycle.Maxima[0].Covers(2.014285, 1e-4, Printed);
    }

    [Test]
    public void Unstable_cycles_are_followed_toward_a_homoclinic_orbit_until_max_period()
    {
        var hopf = Textbook.Lorenz.Find(PointLabel.Hopf, [7, 7, 19], 20, (12, 30), delta: 0.05);

        var curve = hopf.SwitchToCycles(maxPeriod: 4);

        var end = curve.Sound("EP EP").At(PointLabel.End, 2);
        Assert.That(end.Cycle.Period.Value, Is.EqualTo(4));
        Assert.That(end.Parameters[0].Value, Is.InRange(13.9265, 13.94));
        Assert.That(curve.Points.Select(point => point.UnstableModes), Is.All.EqualTo(1));
        Assert.That(curve.Points[^1].Multipliers[0].Real, Is.GreaterThan(1e5));
    }

    [Test]
    public void A_parameter_that_has_settled_to_its_round_off_makes_no_folds()
    {
        var morrisLecar = new Textbook((u, current, _) =>
        [
            (current - 2 * (1 + Math.Tanh((u[0] + 1.2) / 18)) * (u[0] - 120) - 8 * u[1] * (u[0] + 84) - 2 * (u[0] + 60)) / 20,
            0.23 * ((1 + Math.Tanh((u[0] - 12) / 17.4)) / 2 - u[1]) * Math.Cosh((u[0] - 12) / 34.8),
        ]);

        var curve = morrisLecar.Find(PointLabel.Hopf, [-59, 0], 0, (-20, 150), delta: 2).SwitchToCycles(maxPeriod: 500);

        var end = curve.Sound("EP LP EP").At(PointLabel.End, 2);
        Assert.That((end.Cycle.Period.Value, curve.Points[^1].IsStable), Is.EqualTo((500.0, true)));
        Assert.That(end.Parameters[0].Value, Is.EqualTo(35.01).Within(0.01));
    }

    [Test]
    public void A_canard_explosion_has_its_one_fold()
    {
        var fitzHughNagumo =
            new Textbook((u, current, _) => [u[0] - Math.Pow(u[0], 3) / 3 - u[1] + current, 0.08 * (u[0] + 0.7 - 0.8 * u[1])]);

        var curve = fitzHughNagumo.Find(PointLabel.Hopf, [-1.2, -0.62], 0, (0, 0.4)).SwitchToCycles();

        Assert.That(curve.Sound("EP LP EP").At(PointLabel.Fold).Parameters[0].Value, Is.EqualTo(0.3242).Within(1e-4));
        Assert.That(curve.Points.Select(point => point.IsStable).SkipWhile(isStable => !isStable), Is.Not.Empty.And.All.True);
    }

    [Test]
    public void An_angle_may_go_round()
    {
        var stepper = new Textbook((u, p, _) => [p - Math.Sin(u[0])]).Stepper(2);
        stepper = stepper with { Model = stepper.Model with { Periods = [Math.Tau] } };

        var audit = stepper.ContinueCycle([0], 3.5, 0.5, new ParameterRange("p", 0.5, 3), maxPeriod: 100).Sound("EP EP");

        audit.At(PointLabel.End).Parameters[0].Covers(double.Hypot(1, Math.Tau / 100), 1e-5);
        audit.At(PointLabel.End, 2).Cycle.Period.Covers(Math.Tau / Math.Sqrt(8), 1e-5);
    }

    [Test]
    public void Without_max_period_a_period_that_grows_with_the_parameter_is_no_clean_end()
    {
        var slowing = new Textbook((u, p, _) => Textbook.Turning(u[0], u[1], (1 - Textbook.Square(u)) * Math.Exp(-p), Math.Exp(-p)));

        var curve = slowing.Stepper(0).ContinueCycle([1, 0], 6, 0.5, new ParameterRange("p", 0, 6));

        Assert.That(curve.Failure.Message, Does.Contain("max_period"));
    }

    [Test]
    public void A_conserved_quantity_is_held([Values] bool fromGuess)
    {
        var closed = new Textbook((u, b, a) => Textbook.Brusselator.Field(u, b, a) is [var x, var y] ? [x, y, -x - y] : null);

        var curve = fromGuess
            ? closed.Stepper(3).ContinueCycle([1, 1.5, 8], 7, 0.5, new ParameterRange("p", 1, 3))
            : closed.Find(PointLabel.Hopf, [1, 1, 8.5], 1, (1, 3)).SwitchToCycles();

        curve.Sound("EP EP").At(PointLabel.End, 2).Cycle.Period.Covers(BrusselatorPeriod, 1e-4, Printed);
        Assert.That(curve.Conserved.Single().Value, Is.EqualTo(10.5).Within(1e-9));
        Assert.That(curve.Points[^1].Multipliers, Has.Count.EqualTo(1));
    }

    [Test]
    public void A_lifting_may_lean_on_a_reference()
    {
        // A third variable follows x closely, and is seen with it. Lifting takes it from the reference.
        var inner = new Textbook((u, b, a) => [.. Textbook.Brusselator.Field(u, b, a), 10 * (u[0] - u[2])]);
        var simulator =
            new Wrapped(burst => inner.Run([burst with { X = [.. burst.X, (double?)burst.Reference ?? 0] }])[0] is { Error: null } result
            ? new BurstResult([.. result.Values.Select(u => new[] { u[0] + 0.1 * u[2], u[1] })], result.Values[^1][2])
            : BurstResult.Failed("it blew up"));
        var main = new ImplicitStepper(new CoarseModel(simulator).With("p", 1), 1).Continue([1.1, 1], 1, new ParameterRange("p", 1, 3));

        main.Labelled(PointLabel.Hopf)[0].SwitchToCycles().Sound("EP EP")
            .At(PointLabel.End, 2).Cycle.Period.Covers(BrusselatorPeriod, 0.01);
    }

    [Test]
    public void The_audit_refutes_too_short_a_healing_time_and_suggests_one()
    {
        var stepper = (Textbook.Brusselator with { IsHidden = true }).Stepper(2.8, healingTime: 2);

        var audit =
            stepper.ContinueCycle([1, 1.4], 340, 5, new ParameterRange("p", 2.6, 3)).Audit(new AuditOptions { Liftings = ["skewed"] });

        Assert.That(audit.Passed, Is.False);
        Assert.That(audit.Count(PointLabel.Fold).Doubt, Is.Not.Null);
        Assert.That(audit.SuggestHealingTime(), Is.GreaterThan(5));
        audit.At(PointLabel.End, 2).Cycle.Period.Covers(50 * BrusselatorPeriod, 50);
    }

    [Test]
    public void A_guess_that_rests_or_comes_to_rest_gives_no_cycle([Values(1, 1.3)] double x)
    {
        var curve = Textbook.Brusselator.Stepper(1.5).ContinueCycle([x, 1.5], 6.3, 0.5, new ParameterRange("p", 1, 3));

        Assert.That(curve.Points, Is.Empty);
        Assert.That(curve.Failure.Message, Does.StartWith("no cycle was found").And.Contain("plain simulation"));
    }

    [Test]
    public void Random_simulators_and_whole_steps_are_refused_by_name()
    {
        Branch Follow(Func<Burst, Burst> change, double? timeStep = null, bool? isRandom = null) =>
            new ImplicitStepper(
                new CoarseModel(new Wrapped(burst => Textbook.Brusselator.Run([change(burst)])[0])) { TimeStep = timeStep }.With("p", 3), 0)
                .ContinueCycle([1, 1.5], 7, 1, new ParameterRange("p", 1, 3), options: new ContinuationOptions { IsRandom = isRandom });
        static Burst Never(Burst burst) => throw new InvalidOperationException("No burst may run.");

        Assert.That(() => Follow(Never, isRandom: true), Throws.ArgumentException.With.Message.Contains("random simulator"));
        Assert.That(() => Follow(Never, timeStep: 1), Throws.ArgumentException.With.Message.Contains("whole steps"));
        Assert.That(
            Follow(burst => burst with { X = [burst.X[0] + 1e-3 * (burst.Seed % 7), burst.X[1]] }).Failure.Message, Does.Contain("random"));
        Assert.That(
            Follow(burst => burst with { Times = [.. burst.Times.Select(Math.Floor)] }).Failure.Message, Does.Contain("whole steps"));
        Assert.That(
            Follow(burst => burst with { Times = [.. burst.Times.Select(time => Math.Round(time, 3))] }).Failure.Message,
            Does.Contain("whole steps"));
    }
}
