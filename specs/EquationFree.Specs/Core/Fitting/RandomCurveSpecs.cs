using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Fitting;

/// <summary>Random simulators of other kinds than the cases, through the public API.</summary>
[Parallelizable(ParallelScope.All)]
public class RandomCurveSpecs
{
    private static readonly double Fold = SlowField.SwitchFold;

    [TestCase(1.3, 0), TestCase(0.1, 0), TestCase(1.3, 0.3)]
    public void Folds_are_found_from_a_rough_guess_and_despite_runs_that_crash(double guess, double crashes) =>
        AssertDiagram((Diffusion.Switch with { Crashes = crashes }).Continue([guess], 1, -1, 1), "EP LP LP EP", Fold, -Fold);

    [Test]
    public void A_variable_that_starts_at_zero_finds_its_own_scale() =>
        AssertDiagram(Diffusion.Of((x, p) => 1000 * p + x - x * x * x / 1e6, 20).Continue([0], 0, -1, 1), "EP LP LP EP", -Fold, Fold);

    [Test]
    public void Folds_that_are_far_closer_together_than_a_first_fit_is_wide_are_found([Values(1, 2, 3)] int seed)
    {
        const double Height = 0.1, Width = 0.03;
        var model = new CoarseModel(Diffusion.Of((x, p) => p - x + Height * Math.Tanh(x / Width), 0.004)) { Seed = seed }.With("p", -1);
        var turn = Width * Math.Acosh(Math.Sqrt(Height / Width));
        var fold = Height * Math.Tanh(turn / Width) - turn;

        var branch = new ImplicitStepper(model, 0).Continue([-1.1], 0.4, new ParameterRange("p", -1, 1));

        AssertDiagram(branch, "EP LP LP EP", fold, -fold);
    }

    [Test, Explicit, Category("Slow")]
    public void A_fit_that_misses_a_feature_when_the_runs_end_confirms_no_count()
    {
        var narrow = Diffusion.Of((x, p) => p - x + 0.1 * Math.Tanh(x / 0.03), 0.004);

        var counts = Enumerable.Range(4, 12).Select(hundreds => narrow.Continue([-1.1], -1, -1, 1, 100 * hundreds, delta: 0.4))
            .Select(branch => branch.Audit().Count(PointLabel.Fold)).ToList();

        Assert.That(counts.Where(count => count.Doubt is null).Select(count => count.Value), Is.All.EqualTo(2));
        Assert.That(counts.Select(count => count.Doubt), Has.Some.Not.Null);
    }

    [Test]
    public void A_loop_closes() =>
        AssertDiagram(Diffusion.Of((x, p) => 1 - x * x - p * p, 0.02).Continue([1], 0, -2, 2, delta: 0.2), "LP LP", 1, -1);

    [Test]
    public void Branches_that_cross_are_taken_to_cross() =>
        AssertDiagram(Diffusion.Of((x, p) => x * (p - x), 0.003).Continue([1], 1, -1, 1), "EP BP EP", 0);

    [Test]
    public void Branches_that_pass_each_other_by_are_not() =>
        AssertDiagram(Diffusion.Of((x, p) => 0.004 + x * (p - x * x), 0.003).Continue([0], -1, -1, 1), "EP EP");

    [Test]
    public void A_branch_that_lies_on_an_absorbing_bound_is_followed_along_it()
    {
        var model = new CoarseModel(new Kinetics("sis")) { Domain = [(0, 1)] }.With("N", 1e6).With("beta", 0.5);

        var branch = new ImplicitStepper(model, 0).Continue([0], 1, new ParameterRange("beta", 0.5, 2));

        AssertDiagram(branch, "EP BP EP", 1);
        Assert.That(branch.Points.Select(point => point.Healed[0]), Is.All.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void A_fast_variable_that_healing_wipes_out_is_no_fault()
    {
        var stiff = new Diffusion((s, p, _) => [p + s[0] - s[0] * s[1], 20 * (s[0] * s[0] - s[1])], 0.01) { Step = 0.025 };

        AssertDiagram(stiff.Continue([1.3, 1.7], 1, -1, 1, healing: 0.5), "EP LP LP EP", Fold, -Fold);
    }

    [Test]
    public void A_frequency_of_more_than_half_a_turn_in_delta_is_not_taken_for_a_lower_one()
    {
        var rotor = new Diffusion((s, p, _) => [p * s[0] - 5 * s[1], 5 * s[0] + p * s[1]], 0.005) { Step = 0.01 };

        var branch = rotor.Continue([0, 0], -0.5, -0.5, 0.5, delta: 1.5);

        var frequency = AssertDiagram(branch, "EP HB EP", 0).Measure(branch.Labelled(PointLabel.Hopf)[0]).Frequency.Value;
        Assert.That(frequency.Error, Is.LessThan(0.05));
        Assert.That(frequency.Value, Is.EqualTo(5).Within(frequency.Error + 0.003), "the midpoint rule turns faster by 0.002");
    }

    [Test]
    public void A_map_doubles_its_period_even_over_an_even_number_of_steps([Values(1, 2)] int delta) =>
        AssertDiagram(NoisyFamilies.LogisticMap(0.002, seed: 1).Continue([0.6], delta, new ParameterRange("p", 2.2, 3.5)), "EP PD EP", 3);

    // Far from its curve the map magnifies its own noise. Under these seeds, a fit that grew into there would fail the audit.
    [TestCase(0.002, 18), TestCase(0.01, 6)]
    public void A_fit_does_not_grow_to_where_runs_are_far_noisier(double noise, int seed)
    {
        var branch = NoisyFamilies.LogisticMap(noise, seed).Continue([0.6], 2, new ParameterRange("p", 2.2, 3.5));

        Assert.That(branch.Audit().Passed, Is.True);
        Assert.That(branch.Random.Fitted.Simulator.Atlas.Fits.Max(fit => fit.Region.Extents[0]), Is.LessThan(0.8));
    }

    [Test]
    public void A_flip_that_noise_hides_is_not_denied([Range(1, 6)] int seed)
    {
        var branch = NoisyFamilies.LogisticMap(0.01, seed).Continue([0.6], 2, new ParameterRange("p", 2.2, 3.3), new() { MaxRuns = 5000 });

        Assert.That(branch.Audit().Count(PointLabel.PeriodDoubling) is (1, _) or (_, not null), Is.True);
    }

    [Test]
    public void A_curve_of_folds_finds_its_cusp_and_its_band_covers_the_truth()
    {
        var branch = new Diffusion((s, p, q) => [p + q * s[0] - Math.Pow(s[0], 3)], 0.005).Continue([1.3], 1, -1, 1);

        var folds = branch.Labelled(PointLabel.Fold)[0].ContinueFold(new ParameterRange("q", -0.5, 1.5), new() { MaxRuns = 20_000 });

        var audit = AssertDiagram(folds, "EP CP EP", 0);
        foreach (var end in folds.Labelled(PointLabel.End).Select(point => audit.Measure(point).Parameters[0]))
            Assert.That(Math.Abs(end.Value), Is.EqualTo(Fold * Math.Pow(1.5, 1.5)).Within(end.Error).And.EqualTo(0.707).Within(0.03));
    }

    [TestCase(0.6), TestCase(0.98)]
    public void A_fit_does_not_carry_the_curve_through_a_place_that_is_refused(double wall)
    {
        var branch = Diffusion.Of((x, p) => p > wall ? double.NaN : p - x, 0.02).Continue([0], 0, 0, 1);

        Assert.That((branch.Failure?.Reason, branch.Points[^1].Label), Is.EqualTo((FailureReason.BurstFailed, PointLabel.GaveUp)));
    }

    [Test]
    public void The_mean_of_a_double_well_moves_with_the_healing_time_and_the_lifting()
    {
        var wells = Diffusion.Switch with { Noise = 0.6, Particles = 40, Step = 0.1 };

        var audit = wells.Continue([1], 0.3, -0.3, 0.3, maxRuns: 3000, delta: 1, healing: 0.5).Audit(new() { Liftings = ["spread"] });

        Assert.That(new[] { audit.HealingMove.Value, audit.LiftingMove.Value }, Is.All.GreaterThan(1e-3));
        Assert.That(audit.Count(PointLabel.Fold).Doubt, Is.Not.Null);
    }

    [Test]
    public void An_audit_that_could_not_have_seen_a_large_move_does_not_pass()
    {
        var audit = (Diffusion.Switch with { Noise = 0.6 }).Continue([1], 0.3, -0.3, 0.3, maxRuns: 1500, delta: 1, healing: 0.5).Audit();

        Assert.That(audit.Passed, Is.False);
    }

    [TestCase(16, true), TestCase(3, false)]
    public void An_unhealed_lifting_is_refuted_and_a_healed_one_is_not(double healingTime, bool passes)
    {
        var branch = (SlowField.Switch with { Noise = 0.002 }).Continue([1.3], 1, -1, 1, new() { MaxRuns = 5000 }, healingTime);

        var audit = branch.Audit(new() { Liftings = ["skewed"] });

        Assert.That((audit.Passed, audit.LiftingMove.Value <= 1e-3, audit.HealingMove.Value <= 1e-3), Is.EqualTo((passes, passes, passes)));
        var fold = audit.Measure(branch.Labelled(PointLabel.Fold)[0]).Parameters[0];
        Assert.That(fold.Value, Is.EqualTo(Fold).Within(fold.Error));
    }

    [Test]
    public void A_lifting_that_never_sets_a_slow_variable_does_not_pass()
    {
        var flow = new Diffusion((s, p, _) => [p - s[0], 1 - s[1]], 0.005);
        var blind = new Wrapped(burst => flow.Run([burst with { X = [burst.X[0], 1] }])[0]);
        var stepper = new ImplicitStepper(new CoarseModel(blind).With("p", 0), 0.5);

        var branch = stepper.Continue([0, 1], 0.5, new ParameterRange("p", 0, 1), new() { MaxRuns = 2000 });

        Assert.That(branch.Audit().Transversality is var least && least.Value - least.Error < 1e-3, Is.True);
    }

    [Test, Explicit, Category("Slow")]
    public void A_point_where_the_runs_ended_is_not_vouched_for()
    {
        // The branch has one fold, and nothing crosses it.
        var colony = new Diffusion((s, p, _) => [4 * s[0] * s[0] * (1 - s[0]) - p * s[0]], 0.03) { Step = 0.1 };
        Branch Starved(int seed) => new ImplicitStepper(new CoarseModel(colony) { Seed = seed, Domain = [(0, 1)] }.With("p", 0.8), 0)
            .Continue([0.7], 0.4, new ParameterRange("p", 0.8, 1.2), new ContinuationOptions { MaxRuns = 400, Accuracy = 0.05 });

        var doubts =
            from branch in Enumerable.Range(1, 15).Select(Starved)
            from row in branch.Points.Index()
            where row.Item.Label == PointLabel.BranchPoint
            select CountDoubts.AboutNumber(branch, row.Index);

        Assert.That(doubts.ToList(), Is.Not.Empty.And.All.Not.Null);
    }

    private static BranchAudit AssertDiagram(Branch branch, string labels, params double[] bifurcations)
    {
        Assert.That(branch.Failure, Is.Null);
        var (special, audit) = (branch.Points.Where(point => point.Label != PointLabel.None).ToList(), branch.Audit());
        Assert.That(string.Join(' ', special.Select(point => point.Label.Code())), Is.EqualTo(labels));
        Assert.That(audit.Passed, Is.True);
        Assert.That(Enum.GetValues<PointLabel>().Select(label => audit.Count(label).Doubt), Is.All.Null);
        foreach (var (point, truth) in special.Where(point => point.Label.IsBifurcation()).Zip(bifurcations))
        {
            var (value, error) = audit.Measure(point).Parameters[^1];
            Assert.That(value, Is.EqualTo(truth).Within(error));
            Assert.That(error, Is.LessThan(0.06));
        }

        return audit;
    }
}
