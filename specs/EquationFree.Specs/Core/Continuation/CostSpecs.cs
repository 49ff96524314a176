using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>Holds the counts of bursts, stage by stage.</summary>
public class CostSpecs
{
    [Test]
    public void A_step_along_the_switch_costs_little_more_than_two_bursts_and_its_Jacobian()
    {
        var branch = SlowField.Switch.Continue([1.3], 1, -1, 1);

        var plain = branch.Steps.Where(each => !each.Step.Reason.Contains("found", StringComparison.Ordinal)).ToList();
        Assert.That(plain, Has.Count.GreaterThan(50));
        Assert.That(plain.Average(each => each.Bursts), Is.LessThan(4.4));
    }

    [Test]
    public void The_audit_of_the_switch_solves_eight_points_twice_in_140_bursts()
    {
        var asked = 0;
        var branch = (SlowField.Switch with { Watch = _ => Interlocked.Increment(ref asked) }).Continue([1.3], 1, -1, 1);
        asked = 0;

        var audit = branch.Audit(new AuditOptions { Liftings = ["skewed"] });

        Assert.That(audit.Passed);
        Assert.That(audit.Points, Has.Count.EqualTo(8));
        Assert.That(asked - audit.Direct.Bursts, Is.EqualTo(audit.AuditBursts).And.LessThanOrEqualTo(140));
    }

    [Test]
    public void A_branch_counts_the_bursts_that_were_run_and_its_start_repeats_none()
    {
        var asked = new List<Burst>();
        var branch = (SlowField.Switch with { Watch = asked.Add })
            .Continue([1.3], 1, 0.5, 1, new ContinuationOptions { IsRandom = false });

        Assert.That(branch.Bursts, Is.EqualTo(asked.Count));
        Assert.That(asked.Select(burst => (burst.X[0], burst.Parameters["p"], burst.Times[^1])).SkipLast(1), Is.Unique);
    }
}
