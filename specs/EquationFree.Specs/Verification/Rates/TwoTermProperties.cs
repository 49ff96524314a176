using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;

namespace EquationFree.Specs.Verification.Rates;

/// <summary>Errors a h^p + b h^q, as a right code gives, and those of a wrong one as controls.</summary>
[Parallelizable(ParallelScope.All)]
public class TwoTermProperties
{
    private const double Tolerance = 0.15;

    /// <summary>The second term starts at up to half of the first, with either sign.</summary>
    private static (RateFit Fit, double Order, double LastChange) AnyCode(Random random, double gap, int rows, double stall = 0)
    {
        var (order, ratio, dimension) = (1 + 3 * random.NextDouble(), 1.5 + random.NextDouble(), random.Next(1, 4));
        var (a, b) = (Math.Pow(10, 2 * random.NextDouble()), random.NextDouble() - 0.5);
        double[] h = [.. Enumerable.Range(0, rows).Select(row => Math.Pow(ratio, -row))];
        var errors = h.Select(step => a * (Math.Pow(step, order) * (1 + b * Math.Pow(step, gap)) + stall * Math.Pow(h[rows / 2], order)));
        var fit = random.Next(2) == 0
            ? RateFit.Of(h, errors, new RateOptions { Refinement = Refinement.Step })
            : RateFit.Of(h.Select(step => Math.Pow(10 / step, dimension)), errors, new RateOptions { Dimension = dimension });
        double Local(int row) => Math.Log(fit.Points[row - 1].Error / fit.Points[row].Error) / Math.Log(ratio);
        return (fit, order, Math.Abs(Local(rows - 1) - Local(rows - 2)) / (ratio - 1));
    }

    /// <summary>Errors with these local orders, on grids that halve.</summary>
    private static RateFit WithOrders(double[] orders)
    {
        var rows = Enumerable.Range(0, orders.Length + 1);
        return RateFit.Of(rows.Select(row => Math.Pow(2, -1 - row)), rows.Select(row => Math.Pow(2, -orders.Take(row).Sum())));
    }

    [Test]
    public void Orders_that_close_in_confirm_their_limit_and_no_other([Values(1, 2)] double gap, [Range(3, 6)] int rows)
    {
        var (random, settled) = (new Random(rows), 0);
        for (var trial = 0; trial < 400; trial++)
        {
            var (fit, order, lastChange) = AnyCode(random, gap, rows);
            Verdict Judge(double claimed) => Expectation.Within(claimed, Tolerance).Judge(fit.Order);
            Assert.That(fit.Order.Value, Is.EqualTo(order).Within(fit.Order.Error), $"{fit}");
            if (lastChange > Tolerance / 2)
                continue;
            settled++;
            Assert.That(Judge(order), Is.EqualTo(Verdict.Confirmed), $"{fit}");
            Assert.That(new[] { Judge(order - 0.5), Judge(order + 0.5) }, Is.All.EqualTo(Verdict.Refuted), $"{fit}");
        }

        Assert.That(settled, Is.GreaterThan(60));
    }

    /// <summary>A fourth row shows how slowly the changes shrink, as they do at a corner of the domain.</summary>
    [Test]
    public void The_error_bar_covers_a_second_term_that_fades_slowly([Range(4, 7)] int rows)
    {
        var random = new Random(rows);
        var codes = Enumerable.Range(0, 400).Select(_ => AnyCode(random, gap: 0.5 + 0.5 * random.NextDouble(), rows)).ToList();
        Assert.That(codes.Where(code => !(Math.Abs(code.Fit.Order.Value - code.Order) <= code.Fit.Order.Error)), Is.Empty);
    }

    [Test]
    public void Errors_that_stall_refute_the_order([Range(4, 7)] int rows)
    {
        var random = new Random(rows);
        for (var trial = 0; trial < 400; trial++)
        {
            var (fit, order, _) = AnyCode(random, gap: 1, rows, stall: 3 + 7 * random.NextDouble());
            Assert.That(Expectation.Within(order, Tolerance).Judge(fit.Order), Is.EqualTo(Verdict.Refuted), $"{order}: {fit}");
        }
    }

    [TestCase(new[] { 1.94, 1.99 }, 2.015, 0.05)]
    [TestCase(new[] { 2.4, 2.2, 2.1 }, 2.05, 0.1)]
    [TestCase(new[] { 2.4, 2.0, 1.999 }, 1.949, 0.1)]
    [TestCase(new[] { 1.5, 1.8, 2.0 }, 2.05, 0.55)]
    public void The_limit_lies_from_just_behind_the_last_order_to_well_ahead(double[] orders, double value, double error)
    {
        var order = WithOrders(orders).Order;
        Assert.That(new[] { order.Value, order.Error }, Is.EqualTo(new[] { value, error }).Within(2e-3));
    }

    /// <summary>The local slopes are -1, -2 and -4. The line's is -2.2, and that of the finer three samples -18 / 7.</summary>
    [Test]
    public void A_drift_is_given_its_change_of_slope_and_not_Students_quantile()
    {
        Sample[] samples = [new(0, 0, 0), new(1, 1, -1), new(2, 3, -5), new(3, 4, -9)];
        var line = Regression.Of(samples);
        Assert.That(Trend.Of(samples).Error, Is.EqualTo(3 * line.StandardError + 3 * (18.0 / 7 - 2.2)).Within(1e-9));
    }

    [TestCase(new[] { 5, 2.2 }, false), TestCase(new[] { 3, 3.5, 1.4 }, false), TestCase(new[] { 6, 3, 2.2 }, false)]
    [TestCase(new[] { 3, 2.5, 1.4 }, true)]
    public void Orders_that_fall_are_a_stall_only_if_they_may_go_on_to_zero(double[] orders, bool isStall) =>
        Assert.That(WithOrders(orders).ToString().Contains("begins to stall"), Is.EqualTo(isStall));

    [Test]
    public void A_blow_up_from_near_round_off_refutes_the_order() =>
        Assert.That(Expectation.Within(9, Tolerance).Judge(WithOrders([9, 9, 9, 9, -3, -20]).Order), Is.EqualTo(Verdict.Refuted));

    [TestCase(4, 19.207), TestCase(5, 9.219), TestCase(6, 6.620)]
    public void Scatter_is_given_Students_quantile(int rows, double quantile)
    {
        Sample[] samples = [.. Enumerable.Range(0, rows).Select(row => new Sample(row, row, -2 * row + 0.01 * (row % 2)))];
        Assert.That(Trend.Of(samples).Error / Regression.Of(samples).StandardError, Is.EqualTo(quantile).Within(1e-3));
    }
}
