using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;

namespace EquationFree.Specs.Verification.Rates;

[Parallelizable(ParallelScope.All)]
public class OrderProperties
{
    private static readonly Expectation Falls = Expectation.AtLeast(1e-3);

    /// <summary>Errors that follow a law for some rows, and then grow for some, all above round-off. Also the law alone.</summary>
    private static (double[] X, double[] Sound, double[] Broken, RateOptions Options, double Order) AnyStudy(Random random)
    {
        var (order, ratio, isCount) = (0.5 + 3.5 * random.NextDouble(), 1.2 + random.NextDouble(), random.Next(2) == 0);
        var rows = random.Next(4, Math.Clamp((int)(8 / (order * Math.Log10(ratio))), 5, 40));
        double[] counts = [.. Enumerable.Range(0, rows).Select(row => Math.Round(40 * Math.Pow(ratio, row)))];
        double[] sound = [.. counts.Select(count => Math.Pow(40 / count, order))], broken = [.. sound];
        var growth = Math.Pow(10, 3 * Math.Pow(random.NextDouble(), 3));
        for (var row = rows - random.Next(1, rows); row < rows; row++)
            broken[row] = broken[row - 1] * growth;
        var options = new RateOptions
        {
            Refinement = random.Next(2) == 0 ? Refinement.Unknown : isCount ? Refinement.Count : Refinement.Step,
            Finest = random.Next(3) == 0 ? random.Next(3, 6) : null,
        };
        return (isCount ? counts : [.. counts.Select(count => 1 / count)], sound, broken, options, order);
    }

    [Test]
    public void No_errors_that_end_by_growing_have_a_confirmed_order()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var (x, sound, broken, options, order) = AnyStudy(random);
            Assert.That(Expectation.Within(order, 0.01).Judge(RateFit.Of(x, sound, options).Order), Is.EqualTo(Verdict.Confirmed));
            var fit = RateFit.Of(x, broken, options);
            Assert.That(Falls.Judge(fit.Order), Is.Not.EqualTo(Verdict.Confirmed), string.Join(' ', broken));

            // Nor is the law's own signed rate, short of refinement so deep that a difference quotient's round-off would rise like this.
            if (Math.Max(x[^1] / x[0], x[0] / x[^1]) > 300)
                continue;
            var rate = Expectation.Within(x[0] > 1 ? -order : order, 0.1);
            Assert.That(rate.Judge(fit.Rate), Is.Not.EqualTo(Verdict.Confirmed), string.Join(' ', broken));
        }
    }

    [Test]
    public void No_values_whose_changes_end_by_growing_have_a_confirmed_order()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 1000; trial++)
        {
            var (isCount, rows, order) = (random.Next(2) == 0, random.Next(3, 8), 0.5 + 2.5 * random.NextDouble());
            double[] x = [.. Enumerable.Range(1, rows).Select(row => Math.Pow(2, isCount ? row : -row))];
            double[] values = [.. Enumerable.Range(0, rows).Select(row => 1 + Math.Pow(2, -order * row))];
            var options =
                new RateOptions { Refinement = random.Next(2) == 0 ? Refinement.Unknown : isCount ? Refinement.Count : Refinement.Step };
            Assert.That(Richardson.Of(x, values, options).Order.Value, Is.EqualTo(order).Within(1e-6));

            var growth = (1 + 9 * random.NextDouble()) * (random.Next(3) == 0 ? -1 : 1);
            for (var row = random.Next(2, rows); row < rows; row++)
                values[row] = values[row - 1] + growth * (values[row - 1] - values[row - 2]);
            Assert.That(Falls.Judge(Richardson.Of(x, values, options).Order), Is.Not.EqualTo(Verdict.Confirmed), string.Join(' ', values));
        }
    }
}
