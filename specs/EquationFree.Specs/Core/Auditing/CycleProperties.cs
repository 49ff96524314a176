using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>Over random models with known cycles: the error bars cover the truth, and no count is confirmed wrongly.</summary>
[Parallelizable(ParallelScope.All)]
public class CycleProperties
{
    private static readonly PointLabel[] Kinds =
        [PointLabel.End, PointLabel.Fold, PointLabel.Torus, PointLabel.PeriodDoubling, PointLabel.BranchPoint];

    [Test]
    public void No_error_bar_misses_and_no_count_is_wrong_without_a_doubt() =>
        Trial.Sweep(seed => new KnownCycles(seed), model => Of(model), model => model.IsClean, cases: 3);

    [Test]
    public void The_property_sees_values_that_are_off_by_a_thousandth() =>
        Assert.That(Of(new KnownCycles(seed: 0), factor: 1.001).Falsehoods, Is.Not.Empty);

    [TestCase(5, Description = "a fold looks like the tip"), TestCase(2108, Description = "fine rounding grows with the cycle")]
    public void Nothing_false_is_said_of_a_hard_model(int seed) => Assert.That(Of(new KnownCycles(seed)).Falsehoods, Is.Empty);

    private static Trial Of(KnownCycles model, double factor = 1)
    {
        List<double[]> Truth(PointLabel label) => model.Truth(label).ConvertAll(truth => Array.ConvertAll(truth, value => factor * value));
        static Measurement[] Values(MeasuredPoint point) =>
            [point.Parameters[0], point.Cycle.Period, point.Cycle.Maxima[1], point.Cycle.Minima[1]];
        return model.Follow() is { } curve
            ? Trial.Of(curve, model.AuditOptions, Kinds, Truth, Values)
            : new Trial([], ["the branch has no Hopf point"], 0, 0);
    }
}
