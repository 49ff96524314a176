using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;

namespace EquationFree.Specs.Core.Coarse;

[Parallelizable(ParallelScope.All)]
public class ConstrainedRunsSpecs
{
    private static readonly CoarseModel Whole = (new LinearSystem(0.1, 0.05).System with { Lift = u => u, Restrict = u => u }).Exact;

    [Test]
    public void The_distance_from_a_linear_manifold_is_the_one_in_closed_form([Range(0, 3)] int order)
    {
        // z = c exp(-r t) + e exp(-t), and each difference over h multiplies a term exp(-k t) by exp(-k h) - 1.
        double Expected(double s, double rate) =>
            s / (1 - rate) * (1 - Math.Pow((Math.Exp(-rate / 2) - 1) / (Math.Exp(-0.5) - 1), order + 1));

        var state = new ConstrainedRuns(Whole, order, Interval: 0.5).Lift([2, 3, 5, -1], 0, 1).Value;

        Assert.That(state, Is.EqualTo(new[] { 2, 3, Expected(2, 0.1), Expected(3, 0.05) }).Within(1e-11));
    }

    [TestCase(-1, 1, 0)]
    [TestCase(0, 0, 0)]
    [TestCase(0, 1, -1)]
    [TestCase(0, 1, 4)]
    public void Settings_that_make_no_sense_are_refused(int order, double interval, int held) =>
        Assert.That(() => new ConstrainedRuns(Whole, order, interval).Lift([2, 3, 0, 0], 1, held),
            Throws.InstanceOf<ArgumentOutOfRangeException>());
}
