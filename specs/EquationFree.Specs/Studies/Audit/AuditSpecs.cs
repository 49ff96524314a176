using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Coarse;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Audit;

[Parallelizable(ParallelScope.All)]
public class AuditSpecs
{
    private static readonly BranchPlan Main = new("main", "p", (-1, 1), [1.3]);

    [Test]
    public void A_sound_study_passes_in_470_bursts_and_its_direct_checks_with_tight_error_bars()
    {
        var result = Run(Setup(SlowField.Switch), Main);

        AssertPasses(result);
        AssertCoversFolds(result, widest: 1e-5);
        Assert.That(result.Quantities["main.LP.count"], Is.EqualTo(Quantity.Exact(2)));
        Assert.That(result.Quantities["main.bursts"].Value - result.Quantities["audit.direct.runs"].Value, Is.LessThanOrEqualTo(470));
    }

    [TestCase(8, 3e-3), TestCase(5, 5e-2), TestCase(2, 1)]
    public void Error_bars_cover_what_too_short_a_healing_time_does(double healingTime, double widest) =>
        AssertCoversFolds(Run(Setup(SlowField.Switch) with { HealingTime = healingTime }, Main), widest);

    [Test]
    public void Far_too_short_a_healing_time_fails_and_the_suggested_one_passes()
    {
        var result = Run(Setup(SlowField.Switch) with { HealingTime = 2 }, Main);

        Assert.That(Claim(result, "audit.healing").Verdict, Is.EqualTo(Verdict.Refuted));
        Assert.That(Claim(result, "audit.lifting").Verdict, Is.EqualTo(Verdict.Refuted));
        Assert.That(Claim(result, "audit.healing").Remark, Does.Contain("Set t_skip = 14:"));
        AssertPasses(Run(Setup(SlowField.Switch) with { HealingTime = 14 }, Main));
    }

    [Test]
    public void A_lifting_that_differs_in_something_that_does_not_heal_fails_the_lifting_audit_alone()
    {
        var simulator =
            new Wrapped(burst => SlowField.Of((x, p) => p + (burst.Lifting == "skewed" ? 0.01 : 0) + x - x * x * x).Run([burst])[0]);
        var result = Run(Setup(simulator), Main);

        Assert.That(
            result.Claims.Where(claim => !claim.IsAsExpected).Select(claim => claim.Claim.Id), Is.EqualTo(new[] { "audit.lifting" }));
        Assert.That(Claim(result, "audit.lifting").Remark, Does.Contain("does not heal"));
    }

    [TestCase(17, 0.0), TestCase(6, 0.0), TestCase(17, 0.5)]
    public void A_fast_variable_listed_as_a_coarse_one_fails_the_dimension_audit(int digits, double slaved)
    {
        var field = new SlowField((s, p, _) => [p + s[0] - Math.Pow(s[0], 3), -50 * (s[1] - slaved * s[0])]) { Digits = digits };
        var result = Run(Setup(field) with { Variables = Numbers("x", "z") }, Main with { Start = [1.3, slaved * 1.3] });

        Assert.That(Claim(result, "audit.dimension").Verdict, Is.Not.EqualTo(Verdict.Confirmed));
        Assert.That(Claim(result, "audit.dimension").Remark, Does.Contain("'z'"));
    }

    [Test]
    public void A_lifting_that_hardly_moves_the_slow_variable_fails_the_transversality_audit()
    {
        var simulator = new Wrapped(burst => SlowField.Switch.Run([burst with { X = [1.6 + 1e-5 * burst.X[0]] }])[0]);
        var result = Run(Setup(simulator), Main with { Range = (0.99, 1) });

        Assert.That(Claim(result, "audit.transversality").Verdict, Is.EqualTo(Verdict.Refuted));
    }

    [Test]
    public void Sound_studies_with_other_special_points_pass([Values(17, 6)] int digits)
    {
        var brusselator =
            new SlowField((s, p, _) => [1 - (p + 1) * s[0] + s[0] * s[0] * s[1], p * s[0] - s[0] * s[0] * s[1]]) { Digits = digits };
        var hopf = Run(Setup(brusselator) with { Variables = Numbers("x", "y") }, new BranchPlan("main", "p", (1, 3), [1, 1]));
        var crossing = Run(Setup(SlowField.Of((x, p) => x * (p - x + x * x)) with { Digits = digits }, 0.16),
            new BranchPlan("main", "p", (-0.5, 0.5), [0.2]));
        var circle =
            Run(Setup(SlowField.Of((x, p) => 1 - x * x - p * p) with { Digits = digits }, 0), new BranchPlan("main", "p", (-2, 2), [1]));

        foreach (var (result, quantity, truth) in new[] { (hopf, "main.HB1.p", 2.0), (crossing, "main.BP1.p", 0),
            (circle, "main.LP2.p", -1) })
        {
            AssertPasses(result);
            AssertCovers(result, quantity, truth, digits == 6 ? 5e-2 : 1e-4);
        }
    }

    [Test]
    public void Another_lifting_is_matched_even_where_a_poor_guess_blows_up()
    {
        var limits = new Dictionary<string, (double, double)> { ["x"] = (-1, 4) };
        var result =
            Run(Setup(SlowField.Of((x, p) => p * Math.Exp(x) - x), 0), new BranchPlan("main", "p", (0, 1), [0]) { Limits = limits });

        AssertPasses(result);
        AssertCovers(result, "main.LP1.p", 1 / Math.E, 1e-5);
    }

    [Test]
    public void Noise_widens_the_error_bars_and_does_not_fail_the_audit([Range(1, 3)] int seed, [Values] bool ignoresSeed)
    {
        var field = SlowField.Switch with { Noise = 3.5e-4, OwnRandom = ignoresSeed ? new Random(seed) : null };
        var result = Run(Setup(field) with { Stochastic = true, Ensemble = 4, Seed = seed }, Main);

        AssertPasses(result);
        AssertCovers(result, "main.LP1.p", SlowField.SwitchFold, 0.03);
        Assert.That(result.Quantities["main.LP1.p"].Error, Is.GreaterThan(2e-4), "these runs allow no better");
    }

    [Test]
    public void A_random_simulator_that_is_not_declared_so_does_not_pass_for_an_exact_one() =>
        AssertCovers(Run(Setup(SlowField.Switch with { Noise = 3e-4 }), Main), "main.LP1.p", SlowField.SwitchFold, 0.03);

    [Test]
    public void A_branch_that_gives_up_fails_and_its_counts_confirm_nothing()
    {
        var result = Run(Setup(SlowField.Of((x, p) => p <= 0.5 ? p - x : double.NaN), 0), new BranchPlan("main", "p", (0, 1), [0]));

        Assert.That(Claim(result, "main.complete").Verdict, Is.EqualTo(Verdict.Refuted));
        Assert.That(result.Quantities["main.MX.count"], Is.EqualTo(Quantity.Exact(1)));
        Assert.That(Expectation.Within(0, 0).Judge(result.Quantities["main.LP.count"]), Is.EqualTo(Verdict.Inconclusive));
    }

    [Test]
    public void A_curve_of_folds_gets_audited_quantities()
    {
        var field = new SlowField((s, p, q) => [p + q * s[0] - Math.Pow(s[0], 3)]);
        var result = Run(Setup(field), Main, new FoldPlan("folds", "main", 1, "q", (-1, 1.5)) { At = [0.75] });

        AssertPasses(result);
        AssertCovers(result, "folds.CP1.q", 0, 1e-4);
        Assert.That(Math.Abs(result.Quantities["folds.UZ1.p"].Value), Is.EqualTo(0.25).Within(result.Quantities["folds.UZ1.p"].Error));
    }

    [TestCase(60, null, 1e-4), TestCase(-30, null, 1e-4), TestCase(60, 10, 0.1)]
    public void A_trajectorys_error_bar_covers_the_exact_solution(double duration, double? step, double widest)
    {
        var study =
            new CoarseStudy(Setup(SlowField.Of((x, p) => p - x)), [], [], [new TrajectoryPlan("path", [0.5], duration) { Step = step }]);
        var result = new Study("", study.Claims).Run();

        AssertPasses(result);
        AssertCovers(result, "path.end.x", 1 - 0.5 * Math.Exp(-0.02 * duration), widest);
    }

    [TestCase(40, 1.2, 0.91, 0.2, 0.8876528351), TestCase(60, 1.4, 0.96, 0.45, 0.9392165382), TestCase(120, 1.2, 0.89, 0.2, 0.8721533153)]
    [Explicit, Category("Slow")]
    public void The_traffic_models_fold_is_found_on_other_roads_from_a_rough_guess(int cars, double h, double v0, double guess, double fold)
    {
        var parameters = new Dictionary<string, double> { ["cars"] = cars, ["length"] = cars, ["h"] = h, ["v0"] = v0 };
        var branch = new ImplicitStepper(new CoarseModel(new TrafficSimulator()) { Parameters = parameters }, 300)
            .Continue([guess], 2000, new ParameterRange("v0", 0.8, v0), new ContinuationOptions { Limits = [(0.07, 1)] });

        var (value, error) = branch.Audit().Measure(branch.Labelled(PointLabel.Fold)[0]).Parameters[0];
        Assert.That(value, Is.EqualTo(fold).Within(2e-4));
        Assert.That(error, Is.InRange(Math.Abs(value - fold), 5e-4));
    }

    private static CoarseSetup Setup(ISimulator simulator, double p = 1) =>
        new(simulator, Numbers("x"), new Dictionary<string, double> { ["p"] = p, ["q"] = 1 }, 16, 5) { Liftings = ["default", "skewed"] };

    private static Variables Numbers(params string[] names) => Variables.Of(names.Select(name => (name, (int?)null)));

    private static StudyResult Run(CoarseSetup setup, BranchPlan branch, params FoldPlan[] folds) =>
        new Study("", new CoarseStudy(setup, [branch], folds, []).Claims).Run(new RunOptions { Jobs = 1 });

    private static ClaimResult Claim(StudyResult result, string id) => result.Claims.Single(claim => claim.Claim.Id == id);

    private static string Story(StudyResult result) => string.Join("; ", result.Failures
        .Concat(result.Claims.Where(claim => !claim.IsAsExpected).Select(claim => $"{claim.Claim.Id} {claim.Measured} {claim.Remark}")));

    private static void AssertPasses(StudyResult result) => Assert.That(result.Passed, Story(result));

    private static void AssertCovers(StudyResult result, string quantity, double truth, double widest)
    {
        var (value, error) = result.Quantities[quantity];
        Assert.That(error, Is.InRange(Math.Abs(value - truth), widest), $"{quantity} = {value} ± {error}");
    }

    private static void AssertCoversFolds(StudyResult result, double widest)
    {
        AssertCovers(result, "main.LP1.p", SlowField.SwitchFold, widest);
        AssertCovers(result, "main.LP2.p", -SlowField.SwitchFold, widest);
        AssertCovers(result, "main.LP2.x", Math.Sqrt(1.0 / 3), 3 * widest);
    }
}
