using EquationFree.Bursts;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Continuation;

[Parallelizable(ParallelScope.All)]
public class BranchSpecs
{
    private static readonly double Fold = SlowField.SwitchFold;

    [TestCase(1.3, 1), TestCase(-1.3, -1), TestCase(0, 0), TestCase(1, 0), TestCase(0.8, 1), TestCase(0.57735, -0.3849002)]
    public void The_switch_is_the_same_from_any_start(double x, double p)
    {
        var branch = SlowField.Switch.Continue([x], p, -1, 1);

        AssertSpecial(branch, "EP LP LP EP", 1e-6, -1, Fold, -Fold, 1);
        Assert.That(
            branch.Points.Max(point => Math.Abs(point.Parameters[0] + point.Healed[0] - Math.Pow(point.Healed[0], 3))), Is.LessThan(2e-6));
        Assert.That(branch.Points.Where(point => point.Label != PointLabel.Fold)
            .All(point => point.IsStable == (3 * point.Healed[0] * point.Healed[0] > 1)));
        Assert.That(
            branch.Labelled(PointLabel.Fold).Select(point => Math.Abs(point.Healed[0])), Is.All.EqualTo(Math.Sqrt(1.0 / 3)).Within(1e-5));
    }

    [TestCase(1, 0), TestCase(-0.6, 0.8)]
    public void A_closed_curve_is_followed_once_and_ends_with_its_first_point(double x, double p)
    {
        var branch = SlowField.Of((x, p) => 1 - x * x - p * p).Continue([x], p, -2, 2);

        AssertSpecial(branch, "LP LP", 1e-6, 1, -1);
        Assert.That(branch.IsClosed);
        Assert.That(branch.Points[^1].Healed, Is.EqualTo(branch.Points[0].Healed));
        Assert.That(branch.Points[1].Parameters[0], Is.GreaterThan(p));
    }

    [Test]
    public void A_crossing_is_a_branch_point_however_the_steps_fall(
        [Values(0, 1)] double shift, [Values(16, 24)] double healing, [Range(0, 9)] int k)
    {
        var field = SlowField.Of((x, p) => (x - shift) * (p - (x - shift) + (x - shift) * (x - shift)));
        var branch = field.Continue([0.2 + shift], 0.16, -0.5, 0.5, new ContinuationOptions { MaxStep = 0.08 - 0.005 * k }, healing);

        AssertSpecial(branch, "EP BP LP EP", 1e-5, -0.5, 0, 0.25, -0.5);
    }

    [Test]
    public void A_pitchforks_tip_is_a_branch_point_from_either_branch([Values(0, 1)] double shift, [Range(0, 4)] int k)
    {
        var (field, options) =
            (SlowField.Of((x, p) => (x - shift) * (p - (x - shift) * (x - shift))), new ContinuationOptions { MaxStep = 0.08 - 0.01 * k });

        AssertSpecial(field.Continue([shift + 0.7], 0.5, -1, 1, options, 24), "EP BP EP", 1e-5, 1, 0, 1);
        AssertSpecial(field.Continue([shift], -0.5, -1, 1, options, 24), "EP BP EP", 1e-5, -1, 0, 1);
    }

    [TestCase(1, 1), TestCase(1e6, 1e-6)]
    public void The_brusselator_has_a_hopf_point(double xSize, double ySize)
    {
        var field = new SlowField((s, p, _) =>
        {
            var (x, y) = (s[0] / xSize, s[1] / ySize);
            return [xSize * (1 - (p + 1) * x + x * x * y), ySize * (p * x - x * x * y)];
        });

        AssertSpecial(field.Continue([xSize, ySize], 1, 1, 3), "EP HB EP", 1e-5, 1, 2, 3);
    }

    [TestCase(0), TestCase(1)]
    public void Two_real_eigenvalues_that_cross_together_are_no_hopf_point(double shear)
    {
        var field = new SlowField((s, p, _) => [p * s[0] + shear * s[1] - s[0] * s[0] * s[0], p * s[1] - s[1] * s[1] * s[1]]);

        AssertSpecial(field.Continue([0, 0], -0.7, -1, 1), "EP BP EP", 1e-4, -1, 0, 1);
    }

    [Test]
    public void Two_real_eigenvalues_cross_together_despite_healings_residue([Values(0, 0.04, 0.11)] double start)
    {
        var field = new SlowField((s, p, _) => [(p - 0.3) * (s[0] - 1), (p - 0.3) * (s[1] - 2)]);

        AssertSpecial(field.Continue([1, 2], start, -1, 1), "EP BP EP", 1e-3, -1, 0.3, 1);
    }

    [Test]
    public void A_fold_and_a_hopf_point_close_together_are_both_found()
    {
        var field = new SlowField((s, p, _) => [p - s[0] * s[0], (0.03 - s[0]) * s[1] - s[2], s[1] + (0.03 - s[0]) * s[2]]);

        AssertSpecial(field.Continue([1, 0, 0], 1, -1, 1), "EP LP HB EP", 1e-5, 1, 0, 0.0009, 1);
    }

    [Test]
    public void Two_folds_close_together_are_both_found([Values(1, 1.05, 1.1)] double start)
    {
        var fold = 2 * Math.Pow(0.003 / 3, 1.5);

        AssertSpecial(
            SlowField.Of((x, p) => p + 0.003 * x - x * x * x).Continue([start], 1, -1, 1.5), "EP LP LP EP", 1e-6, -1, fold, -fold, 1.5);
    }

    [Test]
    public void A_branch_does_not_jump_to_one_that_runs_a_hundredth_away([Values(1, 1.01)] double factor, [Values(1, 30)] double gain)
    {
        static double Path(double p) => 2 + Math.Sin(3 * p);
        var branch = SlowField.Of((x, p) => gain * (x - Path(p)) * (x - 1.01 * Path(p))).Continue([2 * factor], 0, -1, 1, healingTime: 24);

        AssertSpecial(branch, "EP EP", 0, -1, 1);
        Assert.That(branch.Points.Select(point => point.Healed[0] / Path(point.Parameters[0])), Is.All.EqualTo(factor).Within(1e-5));
    }

    [Test]
    public void Branches_that_miss_each_other_by_a_hundredth_do_not_cross()
    {
        var branch = SlowField.Of((x, p) => 0.005 * 0.005 + p * p - (x - 1) * (x - 1)).Continue([1.5], -0.5, -0.6, 0.6, healingTime: 24);

        AssertSpecial(branch, "EP EP", 0, -0.6, 0.6);
        Assert.That(branch.Points.Min(point => point.Healed[0]), Is.GreaterThan(1.004));
    }

    [Test]
    public void The_diagram_does_not_depend_on_the_units(
        [Values(1e-6, 1e6)] double xSize, [Values(1e-6, 1, 1e6)] double pSize, [Values(0, 1.3)] double x)
    {
        var field = SlowField.Of((x, p) => xSize * (p / pSize + x / xSize - Math.Pow(x / xSize, 3)));
        var branch = field.Continue([x * xSize], x == 0 ? 0 : pSize, -pSize, pSize);

        AssertSpecial(branch, "EP LP LP EP", 1e-6 * pSize, -pSize, Fold * pSize, -Fold * pSize, pSize);
        Assert.That(branch.Bursts, Is.LessThan(500));
    }

    [Test]
    public void A_variable_may_vary_little_about_a_large_value()
    {
        var field = SlowField.Of((x, p) => 0.05 * (p + (x - 20) - Math.Pow(x - 20, 3)));

        AssertSpecial(field.Continue([21.3], 1, -1, 1, healingTime: 30), "EP LP LP EP", 1e-5, -1, Fold, -Fold, 1);
    }

    [Test]
    public void The_simulator_is_never_asked_outside_the_range([Values(0, 1e-4)] double noise)
    {
        var asked = new List<double>();
        var field = SlowField.Switch with { Watch = burst => asked.Add(burst.Parameters["p"]), Noise = noise, OwnRandom = new Random(1) };

        AssertSpecial(field.Continue([1.15], 0.39, -0.39, 0.39), "EP LP LP EP", 4e-3, -0.39, Fold, -Fold, 0.39);
        Assert.That(asked, Is.All.InRange(-0.39, 0.39));
    }

    [Test]
    public void Limits_and_requested_values_are_landed_on()
    {
        var options = new ContinuationOptions { Limits = [(-0.9, double.PositiveInfinity)], At = [0.38, 0.5, 1] };
        var branch = SlowField.Switch.Continue([1.3], 1, -1, 1, options);

        AssertSpecial(branch, "EP UZ LP UZ LP UZ UZ UZ EP", 1e-6, 0.171, 0.38, Fold, 0.38, -Fold, 0.38, 0.5, 1, 1);
        Assert.That(branch.Points[0].Healed[0], Is.EqualTo(-0.9));
        Assert.That(
            branch.Labelled(PointLabel.Requested).Select(point => point.IsStable), Is.EqualTo(new[] { true, false, true, true, true }));
        Assert.That(branch.Labelled(PointLabel.Requested)[3].Parameters[0], Is.EqualTo(0.5));
    }

    [Test]
    public void Chords_stay_within_their_tolerance()
    {
        var points = SlowField.Of((x, p) => 1 - x * x - p * p)
            .Continue([1], 0, -2, 2, new ContinuationOptions { ChordTolerance = (1e-4, 0) }).Points;
        var strays =
            points.Zip(points.Skip(1), (a, b) => 1 - double.Hypot(a.Healed[0] + b.Healed[0], a.Parameters[0] + b.Parameters[0]) / 2);

        Assert.That(strays.Max(), Is.InRange(1e-5, 1e-4));
    }

    [TestCase(6, 1.3, 1, 1e-4), TestCase(6, 0, 0, 1e-4), TestCase(4, 1.3, 1, 1e-2)]
    public void Printed_digits_bring_no_false_special_points(int digits, double x, double p, double tolerance) =>
        AssertSpecial((SlowField.Switch with { Digits = digits }).Continue([x], p, -1, 1), "EP LP LP EP", tolerance, -1, Fold, -Fold, 1);

    [TestCase(1e6, 0), TestCase(1e-6, 0), TestCase(1, 10)]
    public void Six_digits_suffice_in_other_units(double size, double offset)
    {
        var field = SlowField.Of((x, p) => size * (p + (x - offset) / size - Math.Pow((x - offset) / size, 3))) with { Digits = 6 };
        var simulator = field with { Offset = offset };

        AssertSpecial(simulator.Continue([offset + 1.3 * size], 1, -1, 1), "EP LP LP EP", 1e-3, -1, Fold, -Fold, 1);
    }

    [Test]
    public void An_ignored_seed_brings_no_false_special_points([Range(1, 2)] int seed, [Values(2e-4, 1e-5)] double noise)
    {
        var branch = (SlowField.Switch with { Noise = noise, OwnRandom = new Random(seed) }).Continue([1.3], 1, -1, 1);

        AssertSpecial(branch, "EP LP LP EP", 50 * noise, -1, Fold, -Fold, 1);
    }

    [Test]
    public void Noise_does_not_hide_a_hopf_point_or_a_closed_curve([Range(1, 2)] int seed)
    {
        var brusselator = new SlowField((s, p, _) => [1 - (p + 1) * s[0] + s[0] * s[0] * s[1], p * s[0] - s[0] * s[0] * s[1]]);
        var circle = SlowField.Of((x, p) => 1 - x * x - p * p);

        AssertSpecial(
            (brusselator with { Noise = 3e-5, OwnRandom = new Random(seed) }).Continue([1, 1], 1, 1, 3), "EP HB EP", 0.15, 1, 2, 3);
        AssertSpecial((circle with { Noise = 2e-4, OwnRandom = new Random(seed) }).Continue([1], 0, -2, 2), "LP LP", 0.01, 1, -1);
    }

    [Test]
    public void Heavy_noise_does_not_close_a_straight_branch([Range(1, 2)] int seed)
    {
        var branch = (SlowField.Of((x, p) => 1 + 0.1 * p - x) with { Noise = 1e-3, OwnRandom = new Random(seed) }).Continue([1], 0, 0, 1);

        AssertSpecial(branch, "EP EP", 0, 0, 1);
    }

    [Test]
    public void A_sharp_fold_near_zero_is_found_in_a_count_whose_noise_shrinks_with_it([Range(1, 2)] int seed)
    {
        // Folds where p = 0.05/(1 - x) - 0.0005/x - 0.2 x is stationary; the simulator is undefined below zero.
        var random = new Random(seed);
        var field = SlowField.Of((x, p) => x < 0 ? double.NaN : 80 * ((0.0005 + p * x + 0.2 * x * x) * (1 - x) - 0.05 * x)
            + 0.02 * Math.Sqrt(x) * (random.NextDouble() - 0.5));

        AssertSpecial(field.Continue([0.77], 0.04, -0.01, 0.04, healingTime: 12), "EP LP LP EP", 5e-4, -0.01, 0.03286, -0.001, 0.04);
    }

    [Test]
    public void A_branch_that_cannot_go_on_keeps_its_points_and_says_why()
    {
        var branch = SlowField.Of((x, p) => p <= 0.5 ? p - x : double.NaN).Continue([0], 0, 0, 1);

        Assert.That(branch.Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That(branch.Points[^1].Label, Is.EqualTo(PointLabel.GaveUp));
        Assert.That(branch.Points[^1].Healed[0], Is.EqualTo(0.5).Within(1e-4));
    }

    [Test]
    public void A_simulator_that_breaks_down_leaves_the_finished_points()
    {
        var field = SlowField.Switch with { Watch = burst => _ = burst.Parameters["p"] > 0 ? 0 : throw new SimulatorException("it died") };
        var branch = field.Continue([1.3], 1, -1, 1);

        Assert.That(branch.Failure, Is.EqualTo(new Failure(FailureReason.SimulatorFailed, "it died")));
        Assert.That(branch.Points[0].Label, Is.EqualTo(PointLabel.GaveUp));
        Assert.That(branch.Points, Has.Count.GreaterThan(5));
    }

    [Test]
    public void A_start_with_no_equilibrium_yields_no_points()
    {
        var branch = SlowField.Of((x, p) => p + Math.Cos(x)).Continue([0.3], 2, 1.5, 3);

        Assert.That(branch.Points, Is.Empty);
        Assert.That(branch.Failure.Message, Does.StartWith("no equilibrium"));
    }

    [Test]
    public void Folds_are_followed_in_two_parameters_round_the_cusp([Values(1, 2)] int variables)
    {
        var field = new SlowField(
            (s, p, q) => variables == 1 ? [p + q * s[0] - Math.Pow(s[0], 3)] : [p + q * s[0] - Math.Pow(s[1], 3), 2 * (s[0] - s[1])]);
        var fold = field.Continue([.. Enumerable.Repeat(1.3, variables)], 1, -1, 1).Labelled(PointLabel.Fold)[0];
        var folds = fold.ContinueFold(new ParameterRange("q", -1, 1.5), new ContinuationOptions { At = [0.75] });

        AssertSpecial(folds, "EP UZ CP UZ EP", 1e-5, -Math.Sqrt(0.5), -0.25, 0, 0.25, Math.Sqrt(0.5));
        Assert.That(folds.Points.Select(point => 3 * Math.Pow(point.Healed[0], 2) - point.Parameters[1]), Is.All.EqualTo(0).Within(1e-4));
    }

    /// <summary>The labels and their first parameters, read in whichever direction fits.</summary>
    private static void AssertSpecial(Branch branch, string labels, double tolerance, params double[] parameters)
    {
        var special = branch.Points.Where(point => point.Label != PointLabel.None).ToList();
        var found = string.Join(' ', special.Select(point => Invariant($"{point.Label.Code()}({point.Parameters[0]:g7})")));
        var story = $"{found}; {branch.Points.Count} points, {branch.Bursts} bursts; {branch.Failure?.Message}";
        Assert.That(branch.Failure, Is.Null, story);
        if (special[0].Label == PointLabel.End
            && Math.Abs(special[0].Parameters[0] - parameters[0]) > Math.Abs(special[^1].Parameters[0] - parameters[0]))
        {
            special.Reverse();
        }

        Assert.That(string.Join(' ', special.Select(point => point.Label.Code())), Is.EqualTo(labels), story);
        Assert.That(special.Select(point => point.Parameters[0]), Is.EqualTo(parameters).Within(tolerance), story);
    }
}
