using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;

namespace EquationFree.Specs.Verification.Rates;

[Parallelizable(ParallelScope.All)]
public class RateFitSpecs
{
    private static double[] Steps(int count, double first = 0.5) => [.. Enumerable.Range(0, count).Select(i => first / Math.Pow(2, i))];

    private static double[] Times(int count, double step) => [.. Enumerable.Range(0, count).Select(i => i * step)];

    private static RateFit Fit(double[] x, Func<double, double> error, Law law = Law.Power) => RateFit.Of(x, x.Select(error), law);

    private static void Covers(RateFit fit, double rate, double widest)
    {
        Assert.That(fit.Rate.Value, Is.EqualTo(rate).Within(fit.Rate.Error), fit.ToString());
        Assert.That(fit.Rate.Error, Is.LessThan(widest), fit.ToString());
    }

    [Test]
    public void A_round_off_floor_is_found_and_left_out([Values(13, 14, 16, 24)] int count)
    {
        var random = new Random(count);
        for (var trial = 0; trial < 200; trial++)
        {
            var fit = Fit(Steps(count), h => Math.Pow(h, 4) + 1e-15 * (0.3 + random.NextDouble()));
            Covers(fit, 4, 0.1);
            if (count > 13)
                Assert.That(fit.Floor, Is.InRange(2e-16, 1e-14));
        }
    }

    [Test]
    public void A_floor_that_rises_is_left_out() => Covers(Fit(Steps(48), h => h * h + 1e-16 / h), 2, 0.02);

    [Test]
    public void A_floor_is_found_when_x_is_a_count() =>
        Covers(Fit([.. Steps(20).Select(h => 1 / h)], n => 1e-4 / (n * n) + 1e-13), -2, 0.02);

    [Test]
    public void A_given_floor_is_left_out() =>
        Assert.That(RateFit.Of([8, 4, 2, 1], [64, 16, 4, 3], floor: 3).Used, Is.EqualTo(new[] { 0, 1, 2 }));

    [TestCase(1e-4, false)]
    [TestCase(2e-5, false)]
    [TestCase(1e-6, false)]
    [TestCase(1e-9, false)]
    [TestCase(1e-13, true)]
    public void The_error_of_an_inconsistent_scheme_is_no_floor(double level, bool isFloor) =>
        Assert.That(Fit(Steps(26), h => h * h + level).Rate.IsKnown, Is.EqualTo(isFloor));

    [TestCase(3)]
    [TestCase(-2)]
    [TestCase(0)]
    public void The_check_is_two_sided_and_signed(double rate) =>
        Assert.That(Expectation.Within(2, 0.1).Judge(Fit(Steps(6), h => Math.Pow(h, rate)).Rate), Is.EqualTo(Verdict.Refuted));

    [TestCase(200, 0.025)]
    [TestCase(51, 0.1)]
    [TestCase(41, 0.25)]
    public void An_oscillating_error_is_followed_along_its_envelope(int count, double step)
    {
        var fit = Fit(Times(count, step), t => Math.Exp(-2 * t) * Math.Cos(5 * t), Law.Exponential);
        Covers(fit, 2, 0.05);
        Assert.That(fit.IsEnvelope);
    }

    [Test]
    public void The_error_bar_of_an_envelope_covers_what_sampling_misses()
    {
        var fits = from count in new[] { 20, 30, 50, 100 }
                   from hundredths in Enumerable.Range(5, 26)
                   select Fit(Times(count, hundredths / 100.0), t => Math.Exp(-2 * t) * Math.Cos(5 * t), Law.Exponential);
        Assert.That(fits.Where(fit => Math.Abs(fit.Rate.Value - 2) > fit.Rate.Error).Select(fit => $"{fit}"), Is.Empty);
    }

    [Test]
    public void An_oscillating_error_may_end_on_a_floor() =>
        Covers(Fit(Times(300, 0.1), t => Math.Exp(-2 * t) * Math.Abs(Math.Cos(5 * t)) + 1e-15, Law.Exponential), 2, 0.02);

    [Test]
    public void The_error_bar_covers_terms_of_higher_order([Range(3, 12)] int count, [Values(-1, 1, 5)] double next) =>
        Covers(Fit(Steps(count, 0.1), h => h * h * (1 + next * h)), 2, count > 7 ? 0.05 : 0.4);

    [Test]
    public void The_error_bar_covers_noise([Values(4, 6, 10, 30)] int count)
    {
        var random = new Random(count);
        var fits = Enumerable.Range(0, 1000).Select(_ => Fit(Steps(count), h => h * h * Math.Exp(0.4 * (random.NextDouble() - 0.5))));
        Assert.That(fits.Count(fit => Math.Abs(fit.Rate.Value - 2) <= fit.Rate.Error), Is.GreaterThan(count < 10 ? 920 : 970));
    }

    [Test]
    public void Junk_confirms_no_rate([Values(4, 6, 10, 30)] int count)
    {
        var random = new Random(count);
        var fits = Enumerable.Range(0, 1000).Select(_ => Fit(Steps(count), _ => Math.Pow(10, -6 * random.NextDouble())));
        Assert.That(fits.Count(fit => Expectation.Within(2, 0.2).Judge(fit.Rate) == Verdict.Confirmed), Is.Zero);
    }

    [Test]
    public void A_slower_decay_is_no_floor() =>
        Covers(Fit(Times(40, 0.25), t => Math.Exp(-9 * t) + 1e-6 * Math.Exp(-t), Law.Exponential), 1, 0.05);

    [TestCase(new[] { 4.0, 1 }, "needs 3 points")]
    [TestCase(new[] { 0.0, 0, 0, 0 }, "needs 3 points")]
    [TestCase(new[] { 64, 16, 4, 1, double.NaN }, "Row 5 is not finite")]
    [TestCase(new[] { 64, 16, 4, 1, 0.9, 0.9, 0.9 }, "stalls")]
    [TestCase(new[] { 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e3 }, "diverges")]
    public void What_has_no_rate_says_why(double[] errors, string why)
    {
        var fit = RateFit.Of(Steps(errors.Length), errors);
        Assert.That(fit.Rate.IsKnown, Is.False);
        Assert.That(fit.Problem, Does.Contain(why));
    }

    [Test]
    public void The_panel_draws_the_law_through_the_points()
    {
        var law = Fit(Steps(4), h => 3 * h * h).ToPanel("h").Series[^1];
        Assert.That(law.Points.Select(point => point.Y / (point.X * point.X)), Is.All.EqualTo(3).Within(1e-12));
    }
}
