using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>Random models with known cycles, beside those of <see cref="CoverageProperties"/>.</summary>
[Parallelizable(ParallelScope.All)]
public class CycleProperties
{
    [Test]
    public void The_property_sees_values_that_are_off_by_a_thousandth() =>
        Assert.That(new KnownCycles(seed: 0).Try(factor: 1.001).Falsehoods, Is.Not.Empty);

    [TestCase(5, Description = "a fold looks like the tip"), TestCase(2108, Description = "fine rounding grows with the cycle")]
    public void Nothing_false_is_said_of_a_hard_model(int seed) => Assert.That(new KnownCycles(seed).Try().Falsehoods, Is.Empty);
}
