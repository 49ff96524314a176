using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Starting;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>The branch that crosses another.</summary>
[Parallelizable(ParallelScope.All)]
public class CrossingSpecs
{
    [Test]
    public void A_transcritical_crossing_is_followed_both_ways([Values] bool isHidden)
    {
        var flow = new Textbook((u, p, _) => [u[0] * (p - u[0] + u[0] * u[0])]) { IsHidden = isHidden };
        var main = flow.Stepper(-1, healingTime: isHidden ? 16 : 0).Continue([0], isHidden ? 5 : 0.5, new ParameterRange("p", -1, 1));

        var audit = main.Labelled(PointLabel.BranchPoint)[0].SwitchBranch().Sound("EP BP LP EP");

        audit.At(PointLabel.Fold).Parameters[0].Covers(0.25, 1e-4);
        audit.At(PointLabel.End).Healed[0].Covers((1 - Math.Sqrt(5)) / 2, 1e-4);
    }

    [Test]
    public void Branches_that_cross_at_a_shallow_angle_are_told_apart([Values(0.15, -0.15)] double slope)
    {
        // The known branch, x = sin(3p), bends by more within a step than the other leans away from it.
        var flow = new Textbook((u, p, _) => [(u[0] - Math.Sin(3 * p)) * (Math.Sin(3 * p) + slope * (p - 0.4) - u[0])]);

        var other = flow.Find(PointLabel.BranchPoint, [0], 0, (0, 1)).SwitchBranch();

        other.Sound("EP BP EP").At(PointLabel.End, 2).Healed[0].Covers(Math.Sin(3) + 0.6 * slope, 1e-5);
    }

    [Test]
    public void Few_digits_lead_neither_branch_onto_the_other([Values(6, 7, 8)] int digits, [Values(0.3, 1)] double slope)
    {
        var main = CurvedBranch(digits, slope);
        var others = main.Labelled(PointLabel.BranchPoint).Select(point => (point.SwitchBranch(), slope));

        foreach (var (branch, rise) in others.Prepend((main, 0)))
        {
            double Off(CurvePoint end) => end.Healed[0] - 1 - Math.Pow(end.Parameters[0], 2) - rise * (end.Parameters[0] - 0.2);
            Assert.That(branch.Labelled(PointLabel.End).Select(Off), Is.All.InRange(-0.01, 0.01));
            Assert.That(branch.Failure is not null || branch.Labelled(PointLabel.End).Count == 2, Is.True);
        }
    }

    [TestCase(8, 1), TestCase(10, 0.3), TestCase(10, 1), TestCase(12, 0.3)]
    public void Both_branches_pass_a_crossing_that_the_printed_digits_resolve(int digits, double slope)
    {
        var main = CurvedBranch(digits, slope);
        var other = main.Labelled(PointLabel.BranchPoint)[0].SwitchBranch();

        foreach (var (audit, end) in new[] { (main.Sound("EP BP EP"), 2), (other.Sound("EP BP EP"), 2 + 0.8 * slope) })
        {
            audit.At(PointLabel.BranchPoint).Parameters[0].Covers(0.2, 0.05);
            audit.At(PointLabel.End, 2).Healed[0].Covers(end, 1e-3);
        }
    }

    [Test]
    public void The_bar_of_a_pitchfork_on_a_curved_branch_covers_it([Values(6, 8, 17)] int digits)
    {
        static double Pitchfork(double offset, double p) => offset * (p - 0.3 - offset * offset);
        var flow = new Textbook((u, p, _) => [Pitchfork(u[0] - 2 * Math.Sin(p), p)]) { Digits = digits };

        var main = flow.Stepper(0).Continue([0], 0.5, new ParameterRange("p", -0.5, 1));

        main.Sound("EP BP EP").At(PointLabel.BranchPoint).Parameters[0].Covers(0.3, 0.01);
    }

    [TestCase(6, 0.2), TestCase(8, 0.05), TestCase(8, 0.2), TestCase(17, 0.05)]
    public void Both_arms_are_found_where_the_known_branch_lies_at_zero(int digits, double delta)
    {
        var audit = LorenzArms(digits, delta).Sound("EP BP EP");

        audit.At(PointLabel.End).Healed[0].Covers(-Math.Sqrt(8 * 19 / 3.0), 1e-2);
        audit.At(PointLabel.End, 2).Healed[0].Covers(Math.Sqrt(8 * 19 / 3.0), 1e-2);
    }

    [Test]
    public void Folds_that_rounding_makes_at_a_blunt_tip_are_not_counted()
    {
        var count = LorenzArms(digits: 6, delta: 0.05).Audit().Count(PointLabel.Fold);

        Assert.That(count.Value == 0 || count.Doubt is not null, Is.True);
    }

    [Test]
    public void Two_crossings_close_together_are_told_apart_or_their_count_is_open(
        [Values(1e-3, 0.01, 0.03)] double gap, [Values(1, -1)] int sense, [Values(8, 17)] int digits)
    {
        static double Pitchfork(double offset, double growth) => offset * (growth - offset * offset);
        var flow = new Textbook((u, p, _) => [Pitchfork(u[0] - 1, p - 0.3), Pitchfork(u[1] - 1, sense * (p - 0.3 - gap))]);

        var branch = (flow with { Digits = digits }).Stepper(0).Continue([1, 1], 0.5, new ParameterRange("p", -0.5, 1));

        var (audit, isPlain) = (branch.Audit(), digits == 17 && gap >= 0.01);
        var count = audit.Count(PointLabel.BranchPoint);
        Assert.That(count is (2, null) || (count.Doubt is not null && !isPlain), Is.True, count.ToString());
        foreach (var (k, point) in branch.Labelled(PointLabel.BranchPoint).Index())
            audit.Measure(point).Parameters[0].Covers(0.3 + k * gap, isPlain ? 1e-5 : 0.1);
    }

    [Test]
    public void A_curve_that_does_not_pass_its_branch_point_is_not_taken_for_the_other_branch()
    {
        var flow = new Textbook((u, p, _) => [u[0] * (p - u[0] * u[0])]);
        var crossing = flow.Find(PointLabel.BranchPoint, [0], -1, (-1, 1));
        var arms = crossing.SwitchBranch().Points.Select(point => point.Node).ToList();

        Assert.That(Switching.Strayed(crossing.Node, arms), Is.Null);
        Assert.That(Switching.Strayed(crossing.Node, arms.Where(node => node.Label != PointLabel.BranchPoint)), Is.Not.Null);
    }

    [Test]
    public void A_curve_that_gives_up_with_a_variable_at_zero_asks_for_scales([Values] bool hasScales)
    {
        var model = new CoarseModel(new Textbook((u, p, _) => [-u[0], (p < 0.5 ? 1 : 2) - u[1]])) { Scales = hasScales ? [1, 1] : null };

        var branch = new ImplicitStepper(model.With("p", 0), 0).Continue([0, 1], 0.5, new ParameterRange("p", 0, 1));

        Assert.That(branch.Failure.Message.Contains("by scales", StringComparison.Ordinal), Is.EqualTo(!hasScales));
    }

    [Test]
    public void Where_the_digits_cannot_tell_the_branches_apart_the_curve_gives_up_on_its_own_branch()
    {
        var flow = new Textbook((u, p, _) => [(u[0] - p * p) * (p * p + 0.03 * (p - 0.2) * (p - 0.7) - u[0]), u[0] - u[1]]) { Digits = 7 };

        var main = flow.Stepper(0).Continue([0, 0], 0.5, new ParameterRange("p", -0.5, 1.2));

        Assert.That(main.Failure.Message, Does.Contain("Print more digits").Or.Contain("A multiplier is 1"));
        static double WayToOther(double x, double p) => (x - p * p) / (0.03 * (p - 0.2) * (p - 0.7));
        Assert.That(main.Points.Select(point => WayToOther(point.Healed[0], point.Parameters[0])), Is.All.InRange(-0.25, 0.25));
    }

    [Test]
    public void A_loop_between_two_pitchforks_closes()
    {
        var flow = new Textbook((u, p, _) => [u[0] * (1 - p * p - u[0] * u[0])]);

        var loop = flow.Find(PointLabel.BranchPoint, [0], -2, (-2, 2)).SwitchBranch();

        loop.Sound("BP BP");
        Assert.That(loop.IsClosed, Is.True);
        Assert.That(loop.Points.Select(point => double.Hypot(point.Healed[0], point.Parameters[0])), Is.All.EqualTo(1).Within(1e-5));
    }

    [TestCase(0, 0.5, "EP BP EP", 2.0 / 3), TestCase(0.5, 2, "EP BP EP", 0)]
    public void A_crossing_on_the_edge_of_the_domain_leads_from_either_branch_to_the_other(
        double start, double p, string labels, double end)
    {
        var stepper = new Textbook((u, b, _) => [b * u[0] * (1 - u[0]) - u[0]]).Stepper(p);
        var main =
            (stepper with { Model = stepper.Model with { Domain = [(0, 1)] } }).Continue([start], 0.5, new ParameterRange("p", 0.2, 3));

        main.Labelled(PointLabel.BranchPoint)[0].SwitchBranch().Sound(labels).At(PointLabel.End, 2).Healed[0].Covers(end, 1e-6);
    }

    [Test]
    public void Where_several_multipliers_cross_together_the_direction_is_not_determined([Values(2, 3)] int count)
    {
        var flow = new Textbook((u, p, _) => [.. u.Select(x => x * (p - x * x))]);

        var other = flow.Find(PointLabel.BranchPoint, new double[count], -1, (-1, 1)).SwitchBranch();

        Assert.That(other.Points, Is.Empty);
        Assert.That(other.Failure.Message, Does.Contain("several real multipliers").And.Contain("not determined"));
    }

    [Test]
    public void Only_a_branch_point_within_the_range_will_do()
    {
        var main = Textbook.Lorenz.Stepper(0).Continue([0, 0, 0], 0.05, new ParameterRange("p", 0, 3));

        Assert.That(() => main.Points[0].SwitchBranch(), Throws.ArgumentException.With.Message.Contains("labelled BP"));
        Assert.That(main.Labelled(PointLabel.BranchPoint)[0].SwitchBranch((2, 3)).Failure.Message, Does.Contain("outside the range"));
    }

    // The branch u = 1 + p², which another crosses at p = 0.2 with a slope that is greater by so much.
    private static Branch CurvedBranch(int digits, double slope) =>
        new Textbook((u, p, _) => [(u[0] - 1 - p * p) * (1 + p * p + slope * (p - 0.2) - u[0])]) { Digits = digits }
            .Stepper(0).Continue([1], 0.5, new ParameterRange("p", -0.5, 1));

    private static Branch LorenzArms(int digits, double delta) =>
        (Textbook.Lorenz with { Digits = digits }).Find(PointLabel.BranchPoint, [0, 0, 0], 0, (0, 20), delta: delta).SwitchBranch();
}
