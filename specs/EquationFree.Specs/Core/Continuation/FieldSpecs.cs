using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Subspaces;
using EquationFree.Specs.Core.Coarse;
using static EquationFree.Specs.Support.Medium;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>Fields, on models whose bifurcations are known exactly.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class FieldSpecs
{
    /// <summary>The fold of Bratu's problem on 100 points, by Newton's method on the difference equations.</summary>
    private const double BratuFold = 3.5136515;

    private static readonly Medium Cubic = Of(60, 1, (u, p, _) => p * u - u * u * u) with { Step = 0.002 };

    [TestCase(0, 0.02, null), TestCase(0.005, 0.02, null), TestCase(0.06, 0.02, null), TestCase(0, 0.002, null), TestCase(0, 0.02, 6)]
    public void A_fold_lies_within_its_error_bar(double healingTime, double delta, int? digits)
    {
        var medium = Bratu(100) with { Digits = digits };

        var audit = medium.Continue(medium.Flat(0), 0, (0, 4), delta, healingTime, limit: 2).Audit();

        Holds(audit, PointLabel.Fold, [BratuFold], widest: digits is null ? 2e-5 : 5e-4, slack: 5e-8);
        Assert.That(audit.Count(PointLabel.Hopf), Is.EqualTo(new PointCount(0, null)));
    }

    [Test]
    public void Two_modes_that_cross_almost_together_are_not_counted_as_one()
    {
        var twins = new Medium(40, [1, 1.001], (u, _, p, _) => [p * u[0] - Math.Pow(u[0], 3), p * u[1] - Math.Pow(u[1], 3)]);

        var audit = twins.Continue(twins.Flat(0, 0), 5, (5, 20), 0.1).Audit();

        Assert.That(audit.Count(PointLabel.BranchPoint) is (2, null) or (1, not null), Is.True);
        audit.At(PointLabel.BranchPoint).Parameters[0].Covers(twins.Damping(1), 0.1);
    }

    [Test]
    public void A_branch_point_right_beside_a_fold_is_located() =>
        CrossingBesideFold(0.01, sense: 1).Sound("EP BP LP EP").At(PointLabel.BranchPoint).Parameters[0].Covers(-1e-4, 1e-6);

    [Test]
    public void A_fold_too_near_to_a_branch_point_to_be_located_is_not_denied([Values(1, -1)] int sense) =>
        Assert.That(CrossingBesideFold(0.001, sense).Audit().Count(PointLabel.Fold) is (1, _) or (_, not null), Is.True);

    [Test]
    public void The_growth_rate_of_a_stable_end_is_that_of_a_mode_which_has_overtaken_the_others()
    {
        static double[] Brusselator(double u, double v, double p) => [2 - (p + 1) * u + u * u * v, p * u - u * u * v];
        var medium = new Medium(40, [0.008, 0.064], (u, _, p, _) => Brusselator(u[0], u[1], p)) { Ends = Boundary.NoFlux, Step = 0.05 };

        var audit = medium.Continue(medium.Flat(2, 1), 2, (0.5, 2.7), delta: 1).Audit();

        // The largest eigenvalue of the Euler step over all 40 waves.
        audit.At(PointLabel.End).GrowthRate.Covers(-1.19069, 1e-3, known: 1e-5);
    }

    [Test]
    public void A_finer_grid_takes_no_more_bursts()
    {
        int Bursts(int points) => Bratu(points).Continue(Bratu(points).Flat(0), 3, (3, 4), 0.02, limit: 2).Bursts;

        Assert.That(Bursts(2000), Is.LessThan(1.3 * Bursts(50)).And.LessThan(700));
    }

    [Test]
    public void Modes_that_the_branch_never_excites_are_found_and_lead_to_the_crossing_branch()
    {
        var audit = Cubic.Continue(Cubic.Flat(0), 0, (0, 50), 0.01).Audit();
        var crossing = audit.Branch.Labelled(PointLabel.BranchPoint)[1].SwitchBranch();

        Holds(audit, PointLabel.BranchPoint, [Cubic.Damping(1), Cubic.Damping(2)], widest: 1e-4);
        Holds(crossing.Audit(), PointLabel.BranchPoint, [Cubic.Damping(2)], widest: 1e-4);
        var end = crossing.Points[^1];
        Assert.That(end.Healed.Zip(end.Healed.Reverse(), (left, right) => left + right), Is.All.Zero.Within(1e-4), "it is odd");
        Assert.That((end.Healed.Max(), end.UnstableModes), Is.EqualTo((3.7, 1)).Within(0.2));
    }

    [Test]
    public void Both_modes_of_a_double_multiplier_are_counted()
    {
        var ring = Cubic with { Ends = Boundary.Ring };

        var audit = ring.Continue(ring.Flat(0), 5, (5, 170), 0.01).Audit();

        Holds(audit, PointLabel.BranchPoint, [ring.Damping(2), ring.Damping(4)], widest: 1e-3);
        Assert.That(audit.Branch.Points[^1].UnstableModes, Is.EqualTo(5));
    }

    [TestCase(0, 40), TestCase(1e-3, 29)]
    public void Many_growing_modes_are_all_counted(double diffusion, int growing)
    {
        var medium = Of(40, diffusion, (u, p, _) => p * u) with { Step = 0.1 };

        var branch = medium.Continue(medium.Flat(0), 5.5, (5.5, 5.51), 0.2);

        Assert.That(Enumerable.Range(1, 40).Count(k => diffusion * medium.Damping(k) < 5.5), Is.EqualTo(growing));
        Assert.That(branch.Points.Select(point => (point.UnstableModes, point.IsDecided)), Is.All.EqualTo((growing, true)));
    }

    [Test, Explicit, Category("Slow")]
    public void Too_many_growing_modes_leave_the_counts_open()
    {
        var medium = Of(300, 0, (u, p, _) => p * u) with { Step = 0.5 };
        var stepper = new ImplicitStepper(medium.Model(1), 0);

        var branch = stepper.Continue(medium.Flat(0), 0.5, new ParameterRange("p", 1, 1.1), new ContinuationOptions { MaxStep = 1 });

        Assert.That(branch.Points.Select(point => point.IsDecided), Is.All.False);
        Assert.That(branch.Audit().Count(PointLabel.Hopf).Doubt, Does.Contain("too many multipliers"));
    }

    [Test]
    public void Crossings_that_lie_close_together_are_told_apart()
    {
        var medium = Brusselator(0.002, points: 100);
        double Threshold(int k) => 1 + 0.002 * medium.Damping(k) + 4 * (1 + 0.002 * medium.Damping(k)) / (0.02 * medium.Damping(k));

        var audit = medium.Continue(medium.Flat(2, 1.45), 2.9, (2.9, 3), 1).Audit();

        Holds(audit, PointLabel.BranchPoint, [.. Enumerable.Range(1, 20).Select(Threshold).Where(p => p is > 2.9 and < 3).Order()], 1e-4);
    }

    [Test]
    public void A_field_on_the_bound_of_its_domain_is_never_asked_beyond()
    {
        var medium = Of(50, 1, (u, p, _) => p * u - u * u) with
        {
            Lifting = (x, _) => x.Min() >= 0 ? x : throw new InvalidOperationException(),
        };
        CoarseModel Positive(CoarseModel model) => model with { Domain = [.. Enumerable.Repeat((0.0, double.PositiveInfinity), 50)] };

        var extinct = medium.Continue(medium.Flat(0), 0, (0, 20), 0.02, model: Positive);
        var living = medium.Continue(medium.Flat(8), 20, (0, 20), 0.02, model: Positive);

        Holds(extinct.Audit(), PointLabel.BranchPoint, [medium.Damping(1)], widest: 1e-4);
        Holds(living.Audit(), PointLabel.BranchPoint, [medium.Damping(1)], widest: 1e-3);
    }

    [TestCase(double.PositiveInfinity), TestCase(1.51)]
    public void A_conserved_mass_is_found_and_held_also_where_much_more_would_be_refused(double greatestMean)
    {
        var medium = new Medium(30, [0.5, 1], (s, _, p, _) => [p * s[1] - s[0], s[0] - p * s[1]])
        {
            Ends = Boundary.NoFlux,
            Step = 0.1,
            Lifting = (x, _) => x.Average() > greatestMean ? Array.ConvertAll(x, _ => double.NaN) : x,
        };

        var branch = medium.Continue(medium.Flat(1, 2), 0.5, (0.5, 2), 1);

        Assert.That(branch.Failure, Is.Null);
        Assert.That(branch.Conserved.Single().Weights, Is.All.EqualTo(1));
        Assert.That(branch.Points[^1].Healed, Is.EqualTo(medium.Flat(2, 1)).Within(1e-5));
    }

    [Test, Explicit, Category("Slow")]
    public void A_mass_with_uneven_weights_is_not_taken_for_a_branch()
    {
        var medium = new Medium(30, [0, 0], (s, x, p, _) => [(1 + x) * (p * s[1] - s[0]), s[0] - p * s[1]]) { Step = 0.1 };

        var branch = medium.Continue(medium.Flat(1, 2), 0.5, (0.5, 2), 1);

        Assert.That(branch.Failure?.Message, Does.Contain("may come in a family"));
    }

    [Test]
    public void A_fold_is_followed_through_its_cusp()
    {
        var medium = Bratu(50);
        var branch = medium.Continue(medium.Flat(1), 4.5, (4, 6), 0.02, limit: 8, model: model => model.With("q", 0.23));

        var audit = branch.Labelled(PointLabel.Fold)[0].ContinueFold(new ParameterRange("q", 0.23, 0.3), medium.Within(8)).Audit();

        // The cusp of the differential equation is at (5.2295, 0.24578); this grid moves it by less than a thousandth.
        Assert.That((audit.Passed, audit.Count(PointLabel.Cusp)), Is.EqualTo((true, new PointCount(1, null))));
        Assert.That(audit.Branch.Labelled(PointLabel.Cusp)[0].Parameters, Is.EqualTo(new[] { 5.2295, 0.24578 }).Within(0.1).Percent);
    }

    [Test]
    public void A_Hopf_point_is_followed_in_two_parameters()
    {
        var medium = Brusselator(0.5, points: 20);
        var hopf = medium.Continue(medium.Flat(2, 2.4), 4.8, (4.5, 5.2), 0.5).Labelled(PointLabel.Hopf).Single();

        var curve = hopf.ContinueHopf(new ParameterRange("q", -0.02, 0.02));

        // For Euler steps of length h, the flat state with the feed a turns unstable at 1 + a² (1 - h).
        Assert.That((curve.Failure, curve.Points.Count > 5), Is.EqualTo(((Failure)null, true)));
        Assert.That(
            curve.Points.Select(point => point.Parameters[0] - 1 - Math.Pow(2 + point.Parameters[1], 2) * (1 - medium.Step)),
            Is.All.Zero.Within(1e-4));
    }

    [Test]
    public void A_lifting_that_smooths_passes_the_audit()
    {
        static double[] Smoothed(double[] x) =>
            [.. x.Select((u, i) => (x.ElementAtOrDefault(i - 1) + 2 * u + x.ElementAtOrDefault(i + 1)) / 4)];
        var medium = Bratu(100) with { Lifting = (x, _) => Smoothed(x) };

        Holds(medium.Continue(medium.Flat(0), 3, (3, 4), 0.02, 0.005, limit: 2).Audit(), PointLabel.Fold, [BratuFold], 2e-5, slack: 5e-8);
    }

    [Test]
    public void A_lifting_that_loses_a_slow_mode_fails_it()
    {
        var medium = Cubic with { Lifting = (x, _) => [.. x.Zip(x.Reverse(), (left, right) => (left + right) / 2)] };

        var audit = medium.Continue(medium.Flat(0), 0, (0, 50), 0.01, healingTime: 0.002).Audit();

        Assert.That(audit.Branch.Labelled(PointLabel.BranchPoint), Has.Count.EqualTo(1), "it hides the second");
        Assert.That((audit.Passed, audit.Transversality.Value), Is.EqualTo((false, 0.0)).Within(1e-6));
    }

    [Test]
    public void A_lifting_that_has_not_healed_fails_it_and_a_brief_healing_time_is_suggested()
    {
        // The reaction sees a second species, which is hidden, follows the first quickly, and is lifted to zero.
        var whole = new Medium(20, [1, 0], (s, _, p, _) => [p * Math.Exp(s[1]), 4000 * (s[0] - s[1])]) { Step = 2.5e-4 };
        var hidden = new LambdaSimulator(burst =>
            new([.. whole.Run([burst with { X = [.. burst.X, .. new double[20]] }])[0].Values.Select(values => values[..20])]));
        var model = new CoarseModel(hidden) { FieldSizes = [20] }.With("p", 3).With("q", 0);

        var audit = new ImplicitStepper(model, 0)
            .Continue(new double[20], 0.025, new ParameterRange("p", 3, 4), Bratu(20).Within(1.5)).Audit();

        Assert.That((audit.Passed, audit.SuggestHealingTime()), Is.EqualTo((false, 0.001)).Within(1e-12));
    }

    [Test]
    public void Healing_that_wipes_out_the_slowest_mode_fails_it()
    {
        var audit = Bratu(50).Continue(Bratu(50).Flat(0), 0, (0, 0.5), 0.02, healingTime: 0.9).Audit();

        Assert.That(audit.Dimension.Value, Is.LessThan(1e-3));
    }

    [Test]
    public void Many_single_variables_get_a_subspace_where_that_is_cheaper()
    {
        Type Chosen(Medium medium) => medium.Continue(medium.Flat(1), 3, (3, 3.01), 0.02, model: model => model with { FieldSizes = null })
            .Points[0].Node.Lineariser.GetType();

        Assert.That(Chosen(Bratu(60)), Is.EqualTo(typeof(KrylovSubspaces)));
        Assert.That(Chosen(Bratu(6)), Is.EqualTo(typeof(DifferenceQuotients)));
        Assert.That(Chosen(Of(30, 0, (u, p, _) => p * (u - 1))), Is.EqualTo(typeof(DifferenceQuotients)), "all of its modes are slow");
    }

    [TestCase(0), TestCase(0.01)]
    public void A_trajectory_keeps_to_a_plain_simulation(double healingTime)
    {
        var model = Bratu(100).Model(2);
        var plain = model.Run(Bratu(100).Flat(0), healingTime, healingTime + 0.31).Value.Values;

        var trajectory = new ProjectiveIntegrator(new ImplicitStepper(model, healingTime), 0.02).Adaptive(plain[0], 0.31);

        Assert.That(trajectory.Failure, Is.Null);
        Assert.That(trajectory.Points[^1].Time, Is.EqualTo(0.31));
        Assert.That(trajectory.Points[^1].Healed, Is.EqualTo(plain[1]).Within(1e-6));
    }

    private static Medium Brusselator(double diffusion, int points) => new(
        points,
        [diffusion, Math.Max(diffusion, 0.02)],
        (s, _, p, q) => [2 + q - (p + 1) * s[0] + s[0] * s[0] * s[1], p * s[0] - s[0] * s[0] * s[1]])
    { Ends = Boundary.NoFlux, Step = 0.02 };

    // The audit passes, the count is sure, and each error bar covers its exact value without being wide.
    private static void Holds(BranchAudit audit, PointLabel label, double[] exact, double widest, double slack = 0)
    {
        Assert.That(audit.Branch.Failure, Is.Null);
        Assert.That((audit.Passed, audit.Count(label)), Is.EqualTo((true, new PointCount(exact.Length, null))));
        foreach (var ((value, error), truth) in audit.Branch.Labelled(label).Select(point => audit.Measure(point).Parameters[0]).Zip(exact))
        {
            Assert.That(value, Is.EqualTo(truth).Within(error + slack));
            Assert.That(error, Is.LessThan(widest));
        }
    }

    // The flat state u² = -p folds at zero. The first wave of a second species crosses where u has some value.
    private static Branch CrossingBesideFold(double value, int sense)
    {
        var medium = new Medium(30, [1, 1], (u, _, p, q) => [-p - u[0] * u[0], (q + sense * (value - u[0])) * u[1] - Math.Pow(u[1], 3)])
        {
            Ends = Boundary.NoFlux,
        };
        var stepper = new ImplicitStepper(medium.Model(-1, q: medium.Damping(1)), 0);
        return stepper.Continue(medium.Flat(1, 0), 0.05, new ParameterRange("p", -1, 1));
    }
}
