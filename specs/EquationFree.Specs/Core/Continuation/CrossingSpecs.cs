using EquationFree.Continuation;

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
}
