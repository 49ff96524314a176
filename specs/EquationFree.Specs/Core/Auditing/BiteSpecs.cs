using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>Each model has one flaw, which one part of the audit alone can see.</summary>
[Parallelizable(ParallelScope.All)]
public class BiteSpecs
{
    private static readonly Flow Line = new((x, p) => [p - x[0]]);
    private static readonly AuditOptions WithOther = new() { Liftings = ["other"] };

    [Test]
    public void A_lifting_under_which_the_same_point_is_unstable_is_a_move_by_the_whole_extent()
    {
        var audit = Audit(Line with { OtherField = (x, p) => [x[0] - p] });

        Assert.That((audit.LiftingMove, audit.Passed), Is.EqualTo((new Measurement(1, 0), false)));
        Assert.That(audit.Count(PointLabel.Fold).Doubt, Does.Contain("changed its stability"));
    }

    [Test]
    public void A_lifting_that_is_wrong_in_one_quarter_of_the_range_fails([Range(0, 3)] int quarter)
    {
        var audit = Audit(Line with { OtherField = (x, p) => [p - x[0] + (IsIn(quarter, p) ? 0.01 : 0)] });

        Assert.That(audit.LiftingMove.Value, Is.EqualTo(0.01 / Math.Sqrt(2)).Within(1e-4));
        Assert.That(audit.Passed, Is.False);
    }

    [Test]
    public void A_lifting_that_fails_in_one_quarter_of_the_range_leaves_the_audit_open([Range(0, 3)] int quarter)
    {
        var audit = Audit(Line with { OtherField = (x, p) => [IsIn(quarter, p) ? double.NaN : p - x[0]] });

        Assert.That((audit.LiftingMove.Error, audit.Passed), Is.EqualTo((double.NaN, false)));
    }

    [TestCase(0.5, true), TestCase(1.5, false), TestCase(3, false)]
    public void A_healing_error_is_held_to_the_tolerance(double tolerances, bool passes)
    {
        var audit = Biased(healing: tolerances * 1e-3 * Math.Sqrt(2), lifting: 0).Audit();

        Assert.That(audit.HealingMove.Value, Is.EqualTo(tolerances * 1e-3).Within(2).Percent);
        Assert.That((audit.Passed, audit.Count(PointLabel.Hopf).Doubt is null), Is.EqualTo((passes, passes)));
    }

    [TestCase(1e-4, 0, 2e-4), TestCase(0, 1e-4, 1e-4), TestCase(1e-4, 5e-4, 5e-4)]
    public void An_error_bar_is_twice_the_shift_under_healing_or_once_that_under_a_lifting(double healing, double lifting, double bar)
    {
        var branch = Biased(healing, lifting);
        var audit = branch.Audit(WithOther);

        Assert.That(audit.Measure(branch.Labelled(PointLabel.Requested)[0]).Healed[0].Error, Is.EqualTo(bar).Within(2).Percent);
        Assert.That(branch.Points.Select(point => audit.Measure(point).Healed[0].Error), Is.All.InRange(0.98 * bar, 4 * bar));
    }

    [Test]
    public void An_error_bar_covers_the_lifting_that_moves_a_point_most()
    {
        var branch = Biased(healing: 0, lifting: 1e-4);

        var audit = branch.Audit(new() { Liftings = ["harmless", "other"] });

        Assert.That(audit.Measure(branch.Points[0]).Healed[0].Error, Is.EqualTo(1e-4).Within(2).Percent);
    }

    [Test]
    public void A_Hopf_point_that_moves_only_along_its_branch_fails_by_that_move()
    {
        var simulator = new Wrapped(burst =>
            new Flow((x, p) => Flow.Spiral(x, p - (burst.Times[0] > 1.5 ? 0.41 : 0.4), 1)).Run([burst])[0]);

        var audit = Follow(simulator, variables: 2).Audit();

        Assert.That(audit.HealingMove.Value, Is.EqualTo(0.01).Within(5).Percent);
        Assert.That(audit.Measure(audit.Branch.Labelled(PointLabel.Hopf)[0]).Parameters[0].Error, Is.EqualTo(0.02).Within(5).Percent);
    }

    [Test]
    public void The_error_bar_of_a_growth_rate_is_twice_its_change_under_healing()
    {
        var simulator = new Wrapped(burst => new Flow((x, p) => [(burst.Times[0] > 1.5 ? 1.01 : 1) * (p - x[0])]).Run([burst])[0]);
        var audit = Follow(simulator).Audit();

        var (rate, error) = audit.Measure(audit.Branch.Labelled(PointLabel.Requested)[0]).GrowthRate;

        Assert.That((rate, error), Is.EqualTo((-1, 0.02)).Within(5e-4));
        Assert.That(audit.Measure(audit.Branch.Points[1]).GrowthRate.Error, Is.NaN);
    }

    [Test]
    public void Each_flaw_of_the_curve_itself_puts_it_in_doubt()
    {
        var lost = new Wrapped(burst => burst.Times[0] > 1.5 ? BurstResult.Failed("too long") : Line.Run([burst])[0]);
        var deaf = new Wrapped(burst => Line.Run([burst with { X = [1e-4 * burst.X[0]] }])[0]);

        Assert.That(Follow(Line).Audit().Doubt, Is.Null);
        Assert.That(Follow(lost).Audit().Doubt, Does.Contain("was not found again under t_skip = 2"));
        Assert.That(Audit(Line with { OtherField = (x, p) => [x[0] - p] }).Doubt, Does.Contain("changes its stability under other"));
        Assert.That(Follow(deaf).Audit() is { Passed: false, Doubt: { } doubt } ? doubt : null, Does.Contain("dP/dx singular"));
    }

    [Test]
    public void A_curve_that_gives_up_has_no_sure_count_and_its_last_point_no_error_bar()
    {
        var cut = new Wrapped(burst => burst.Parameters["p"] > 0.7 ? BurstResult.Failed("no") : Line.Run([burst])[0]);

        var audit = Follow(cut).Audit();

        Assert.That(audit.Count(PointLabel.Fold).Doubt, Does.StartWith("The curve is not whole"));
        Assert.That(audit.Measure(audit.Branch.Labelled(PointLabel.GaveUp)[0]).Healed[0].Error, Is.NaN);
    }

    [Test]
    public void The_error_of_a_point_with_no_label_is_that_at_its_own_parameter()
    {
        var steep = Follow(new Wrapped(burst => new Flow((x, p) => [10 * p + (burst.Times[0] > 1.5 ? 0 : 1e-4) - x[0]]).Run([burst])[0]));
        var audit = steep.Audit();

        Assert.That(steep.Points.Select(point => audit.Measure(point).Healed[0].Error), Is.All.InRange(1.9e-4, 1e-3));
    }

    [Test]
    public void A_smaller_increase_of_the_healing_time_judges_where_the_usual_one_fails()
    {
        var simulator = new Wrapped(burst => burst.Times[0] > 0.5 ? BurstResult.Failed("too long") : Line.Run([burst])[0]);
        var branch = new ImplicitStepper(new CoarseModel(simulator).With("p", 0), 0).Continue([0], 0.8, new ParameterRange("p", 0, 1));

        Assert.That(branch.Audit().Passed);
    }

    [Test]
    public void A_lifting_that_loses_a_slow_direction_on_half_of_the_branch_fails()
    {
        var flow = new Flow((x, p) => [p - x[0], -0.2 * x[1]]);
        double[] Lifted(Burst burst) => [burst.X[0], (burst.Parameters["p"] > 0.6 ? 1e-12 : 1) * burst.X[1]];
        var branch = Follow(new Wrapped(burst => flow.Run([burst with { X = Lifted(burst) }])[0]), variables: 2);

        Assert.That(branch.Audit().Transversality.Value, Is.LessThan(1e-3));
    }

    [Test]
    public void A_point_that_is_lost_under_longer_healing_has_no_error_bar()
    {
        var simulator = new Wrapped(burst => burst.Times[0] > 1.5 ? BurstResult.Failed("too long") : Line.Run([burst])[0]);
        var branch = Follow(simulator);
        var audit = branch.Audit();

        Assert.That((audit.Passed, audit.Measure(branch.Points[0]).Healed[0].Error), Is.EqualTo((false, double.NaN)));
        Assert.That(audit.Count(PointLabel.Fold).Doubt, Is.Not.Null);
    }

    [TestCase(1e-4, true), TestCase(1e-2, false)]
    public void A_near_miss_that_healing_could_turn_into_hopf_points_leaves_their_count_open(double margin, bool isOpen)
    {
        // Under the first healing time, the growth is lower by a thousandth.
        var simulator = new Wrapped(burst =>
            new Flow((x, p) => Flow.Spiral(
                x, -Math.Pow(p - 0.51, 2) - margin + (burst.Times[0] > 1.5 ? 0.7 * Math.Min(margin, 1e-3) : 0), 1)).Run([burst])[0]);
        var audit = Follow(simulator, variables: 2).Audit();

        Assert.That(audit.Passed);
        Assert.That(audit.Count(PointLabel.Hopf).Doubt, isOpen ? Does.Contain("nearer to zero than healing and noise") : Is.Null);
    }

    [Test]
    public void A_lifting_that_does_not_set_a_slow_direction_fails_even_where_fast_modes_may_die([Values(1e-4, 1e-9)] double gain)
    {
        var flow = new Flow((x, p) => [p - x[0], 0.2 * x[1]]);
        var branch = Follow(new Wrapped(burst => flow.Run([burst with { X = [burst.X[0], gain * burst.X[1]] }])[0]), variables: 2);

        Assert.That(branch.Audit().Transversality.Value, Is.LessThan(1e-3));
    }

    [Test]
    public void A_stiff_whole_state_passes_unless_healing_outlasts_delta([Values(0, 1, 3)] double healingTime)
    {
        var stiff = new Flow((x, p) => [p + x[1] - Math.Pow(x[0], 3), 30 * (Math.Sin(x[0]) - x[1])]);
        var audit = stiff.Continue([1.2, 0.9], 1, (-1, 1), delta: 1, healingTime).Audit();

        Assert.That(audit.Branch.Labelled(PointLabel.Fold), Has.Count.EqualTo(2));
        Assert.That(audit.HealingMove.Value + audit.HealingMove.Error, Is.LessThan(1e-5));
        Assert.That((audit.Passed, audit.Dimension.Value >= 1e-3), Is.EqualTo((healingTime <= 1, healingTime <= 1)));
    }

    [Test]
    public void A_healing_time_is_not_suggested_if_the_curve_cannot_be_followed_with_it([Values] bool hasGap)
    {
        // Longer bursts fail on a stretch that lies between the audited points.
        var simulator = new Wrapped(burst => hasGap && burst.Times[0] > 1.5 && burst.Parameters["p"] is > 0.19 and < 0.31
            ? BurstResult.Failed("too long")
            : (Line with { Field = (x, p) => [p - x[0] + (burst.Times[0] > 1.5 ? 0 : 0.01)] }).Run([burst])[0]);

        Assert.That(Follow(simulator).Audit().SuggestHealingTime(), Is.EqualTo(hasGap ? null : 2));
    }

    [Test]
    public void A_sound_curve_needs_no_suggestion() => Assert.That(Follow(Line).Audit().SuggestHealingTime(), Is.Null);

    [Test]
    public void A_random_simulator_is_recognised_and_gets_wider_error_bars()
    {
        static Measurement Fold(bool? isRandom)
        {
            var branch = (SlowField.Switch with { Noise = 1e-4 }).Continue([1.3], 1, -1, 1, new() { IsRandom = isRandom });
            return branch.Audit().Measure(branch.Labelled(PointLabel.Fold)[0]).Parameters[0];
        }

        var (recognised, mistaken) = (Fold(null), Fold(false));

        Assert.That(recognised.Value, Is.EqualTo(SlowField.SwitchFold).Within(recognised.Error));
        Assert.That(mistaken.Value, Is.Not.EqualTo(SlowField.SwitchFold).Within(mistaken.Error), "one seed passes for an exact simulator");
        Assert.That(recognised.Error, Is.GreaterThan(10 * mistaken.Error));
    }

    [Test]
    public void Misuse_is_refused()
    {
        var audit = Follow(Line).Audit();

        Assert.That(() => audit.Measure(Follow(Line).Points[0]), Throws.ArgumentException);
        Assert.That(() => Follow(new Flow((_, _) => [1])).Audit(), Throws.ArgumentException.With.Message.Contains("no equilibrium"));
    }

    private static bool IsIn(int quarter, double p) => Math.Abs(p - (quarter + 0.5) / 4) < 0.1;

    private static Branch Follow(ISimulator simulator, int variables = 1) => new ImplicitStepper(new CoarseModel(simulator).With("p", 0), 1)
        .Continue(new double[variables], 1, new ParameterRange("p", 0, 1), new ContinuationOptions { At = [0.5] });

    private static BranchAudit Audit(Flow flow) => Follow(flow).Audit(WithOther);

    // The line x = p, shifted by one bias under the first healing time, and by another under the other lifting.
    private static Branch Biased(double healing, double lifting) => Follow(new Wrapped(burst =>
    {
        var bias = (burst.Times[0] > 1.5 ? 0 : healing) + (burst.Lifting == "other" ? lifting : 0);
        return new Flow((x, p) => [p + bias - x[0]]).Run([burst with { Lifting = Burst.DefaultLifting }])[0];
    }));
}
