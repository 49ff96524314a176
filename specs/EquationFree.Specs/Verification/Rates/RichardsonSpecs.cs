using EquationFree.Verification.Rates;

namespace EquationFree.Specs.Verification.Rates;

[Parallelizable(ParallelScope.All)]
public class RichardsonSpecs
{
    private static Richardson Of(double[] x, Func<double, double> value, Law law = Law.Power) => Richardson.Of(x, x.Select(value), law);

    [Test]
    public void The_example_of_NASAs_grid_convergence_tutorial()
    {
        var result = Richardson.Of([1, 2, 4], [0.97050, 0.96854, 0.96178]);
        Assert.That(result.Rate.Value, Is.EqualTo(1.786).Within(5e-4));
        Assert.That(result.Limit.Value, Is.EqualTo(0.97130).Within(5e-6));
        Assert.That(result.GridConvergenceIndex, Is.EqualTo(1.25 * (0.97130 - 0.97050) / 0.97050).Within(1e-5));
    }

    [TestCase(new[] { 0.1, 0.9, 0.13 }, 2)]
    [TestCase(new[] { 0.5, 0.4, 0.05, 0.7 }, 0.5)]
    [TestCase(new[] { 4.0, 8, 16 }, 1)]
    [TestCase(new[] { 10.0, 20, 50, 80 }, -2)]
    [TestCase(new[] { 1, 0.5, 0.25, 1e-6, 1e-7 }, 4)]
    public void Uneven_refinement_counts_and_floors_give_the_rate_and_the_limit(double[] x, double rate)
    {
        var result = Of(x, h => 3 - 2 * Math.Pow(h, rate));
        Assert.That(result.Rate.Value, Is.EqualTo(rate).Within(1e-9));
        Assert.That(result.Limit.Value, Is.EqualTo(3).Within(1e-9));
    }

    [Test]
    public void An_exponential_law_is_finest_where_x_is_greatest() =>
        Assert.That(
            Of([0, 1, 2, 3.5], t => 1 + Math.Exp(-2 * t) + (t == 0 ? 5 : 0), Law.Exponential).Rate.Value, Is.EqualTo(2).Within(1e-9));

    [Test]
    public void A_fourth_row_gives_an_error_that_covers_the_true_rate()
    {
        var rate = Of([0.2, 0.1, 0.05, 0.025], h => 1 + h * h * (1 + h)).Rate;
        Assert.That(rate.Error, Is.InRange(Math.Abs(rate.Value - 2), 3 * Math.Abs(rate.Value - 2)));
    }

    [TestCase(new[] { 1.0, 1.1, 0.7 }, Convergence.Oscillating, "oscillating")]
    [TestCase(new[] { 16.0, 4, 1 }, Convergence.Diverging, "diverging")]
    [TestCase(new[] { 3.0, 2, 1 }, Convergence.Diverging, "diverging")]
    [TestCase(new[] { 3.0, 1, 1 }, Convergence.Diverging, "diverging")]
    [TestCase(new[] { 1.0, 1, 1 }, Convergence.Unknown, "round-off")]
    [TestCase(new[] { double.NaN, 2, 5 }, Convergence.Unknown, "not finite")]
    public void What_does_not_converge_has_no_limit(double[] values, Convergence convergence, string says)
    {
        var result = Richardson.Of([1, 2, 4], values);
        Assert.That((result.Convergence, result.Limit.IsKnown), Is.EqualTo((convergence, false)));
        Assert.That(result.ToString(), Does.Contain(says));
    }
}
