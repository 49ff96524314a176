using EquationFree.Studies.Paper;
using EquationFree.Verification.Claims;

namespace EquationFree.Specs.Studies.Paper;

[Parallelizable]
public class SampledSpecs
{
    // The crest at pi/2 lies between two samples, and so do the window's edges.
    private static readonly Sampled Sine = new(Enumerable.Range(0, 9).Select(k => (0.7 * k, Math.Sin(0.7 * k))));

    [Test]
    public void An_extreme_covers_what_lies_between_the_samples()
    {
        AssertCovers(Sine.Greatest(), 1);
        AssertCovers(Sine.Least(), -1);
        AssertCovers(Sine.Greatest((1.8, 3)), Math.Sin(1.8));
        AssertCovers(Sine.GreatestSize((3, 4)), -Math.Sin(4));
    }

    [Test]
    public void An_extreme_has_the_error_of_its_samples() =>
        Assert.That(new Sampled(Enumerable.Range(0, 4).Select(k => ((double)k, new Quantity(k, 0.5)))).Greatest().Error, Is.EqualTo(0.5));

    [Test]
    public void Nothing_is_known_beyond_the_samples_or_with_an_unknown_among_them()
    {
        Assert.That(Sine.Greatest((1, 6)).IsKnown, Is.False);
        Assert.That(new Sampled([(0, Quantity.Exact(1)), (1, Quantity.Unknown), (2, Quantity.Exact(0))]).Greatest().IsKnown, Is.False);
    }

    private static void AssertCovers(Quantity measured, double truth)
    {
        Assert.That(measured.Value, Is.EqualTo(truth).Within(measured.Error));
        Assert.That(measured.Error, Is.LessThan(0.15));
    }
}
