using EquationFree.Verification.Rates;

namespace EquationFree.Specs.Verification.Rates;

/// <summary>Both sides of each line between a rate that is given and one that is withheld, or given with a caveat.</summary>
[Parallelizable(ParallelScope.All)]
public class RateGuardSpecs
{
    private static readonly double[] Halving = [0.8, 0.4, 0.2, 0.1, 0.05, 0.025, 0.0125, 0.00625];

    [TestCase(Refinement.Step, new[] { 8.0, 4, 2 }, Refinement.Step)]
    [TestCase(Refinement.Count, new[] { 8.0, 4, 1 }, Refinement.Count)]
    [TestCase(Refinement.Count, new[] { 2, 1, 0.5 }, Refinement.Step)]
    [TestCase(Refinement.Unknown, new[] { 2, 1, 0.5 }, Refinement.Step)]
    [TestCase(Refinement.Unknown, new[] { 8.0, 4, 2 }, Refinement.Unknown)]
    [TestCase(Refinement.Unknown, new[] { 4.0, 8, 2 }, Refinement.Count)]
    public void A_step_is_told_from_a_count_by_its_name_and_its_values(Refinement named, double[] x, Refinement taken) =>
        Assert.That(Refinements.Of(new RateOptions { Refinement = named }, x), Is.EqualTo(taken));

    [TestCase("1/N", Refinement.Step), TestCase("1/h", Refinement.Count), TestCase("1 / dt", Refinement.Count)]
    public void The_inverse_of_a_count_is_a_step_and_that_of_a_step_a_count(string name, Refinement taken) =>
        Assert.That(Refinements.OfName(name), Is.EqualTo(taken));

    [Test]
    public void Local_rates_follow_the_law()
    {
        Assert.That(RateFit.Of([2, 6, 12], [4, 36, 288]).LocalRates, Is.EqualTo(new[] { 2.0, 3 }).Within(1e-12));
        Assert.That(
            RateFit.Of([1, 3, 4], [Math.Exp(-2), Math.Exp(-6), Math.Exp(-9)], Law.Exponential).LocalRates,
            Is.EqualTo(new[] { 2.0, 3 }).Within(1e-12));
    }

    [TestCase(new[] { 0.16, 0.04 }, "Two rows give no error bar.")]
    [TestCase(new[] { 0.16, 0.04, 0.01 }, null)]
    public void Only_two_rows_come_with_the_caveat_of_no_error_bar(double[] errors, string? caveat) =>
        Assert.That(((IRate)Fit(errors)).Caveats.SingleOrDefault(), Is.EqualTo(caveat));

    [Test]
    public void Two_rows_give_no_rate_if_others_lie_on_the_floor() =>
        Assert.That(Fit([0.16, 0.04, 0.01], floor: 0.02).Problem, Does.StartWith("A rate needs 3 points above the floor"));

    [TestCase(new[] { 0.1, 0.2, 0.4 }, "The errors grow as x shrinks.")]
    [TestCase(new[] { 0.1, 0.12, 0.11 }, null)]
    public void Errors_are_said_to_grow_only_beyond_their_error_bar(double[] errors, string? warning) =>
        Assert.That(((IRate)Fit(errors)).Warning, Is.EqualTo(warning));

    [TestCase(1e-2, true), TestCase(1e-10, false)]
    public void A_level_of_the_size_of_round_off_is_a_floor_only_far_below_the_first_error(double first, bool isFloor)
    {
        double[] errors = [.. Halving.Select((_, k) => Math.Max(first * Math.Pow(isFloor ? 1e-2 : 0.3, k), 2e-12))];

        Assert.That(Fit(errors).Problem, isFloor ? Is.Null : Does.StartWith("The error stalls"));
    }

    [Test]
    public void One_error_that_jumps_off_the_floor_is_no_round_off() =>
        Assert.That(Fit([1e-2, 1e-5, 1e-8, 1e-11, 1e-14, 1e-14, 1e-14, 1e-7]).Problem, Does.StartWith("The error stalls or diverges"));

    [TestCase(0, false), TestCase(3, false), TestCase(7, true)]
    public void In_time_only_a_zero_after_the_last_error_is_a_sudden_drop(int zeroAt, bool isDrop)
    {
        var times = Enumerable.Range(0, 8).Select(t => (double)t).ToList();

        var fit = RateFit.Of(times, times.Select(t => t == zeroAt ? 0 : Math.Exp(-t)), Law.Exponential);

        Assert.That(fit.Problem, isDrop ? Does.StartWith("The error drops to 0 at x = 7") : Is.Null);
    }

    [Test]
    public void Under_a_power_law_a_zero_among_the_errors_is_a_sudden_drop() =>
        Assert.That(Fit([0.64, 0, 0.04, 0.01, 0.0025]).Problem, Does.StartWith("The error drops to 0 at x = 0.4"));

    [TestCase(1e-3, true), TestCase(1e-11, false)]
    public void Values_freeze_only_if_their_trend_gives_a_further_change_far_above_round_off(double size, bool freezes)
    {
        double[] values = [.. Halving[..4].Select(h => 1000 * (1 + size * h * h)), 1000 * (1 + size * 0.01)];

        Assert.That(Richardson.Of(Halving[..5], values).ToString(), Does.StartWith(freezes ? "The values freeze" : "The rate is"));
    }

    [TestCase(new[] { 1.64, 1.16, 1.04, 1.01 }, true, new string[0])]
    [TestCase(new[] { 1.16, 1.04, 1.01 }, false, new[] { "The rate rests on three rows, and has no error bar." })]
    [TestCase(new[] { 1, 1.16, 1.04, 1.01 }, false, new[] { "Not used: row 1.", "The rate rests on three rows, and has no error bar." })]
    [TestCase(new[] { 1.16, 1.0, 1.04 }, false, new string[0])]
    public void A_rate_from_values_has_an_error_bar_only_with_a_fourth_row_on_its_trend(double[] values, bool hasBar, string[] caveats)
    {
        IRate rate = Richardson.Of(Halving[..values.Length], values);

        Assert.That(rate.HasErrorBar, Is.EqualTo(hasBar));
        Assert.That(rate.Caveats, Is.EqualTo(caveats));
    }

    [TestCase(-0.3), TestCase(-3)]
    public void Values_that_diverge_have_their_negative_order(double order)
    {
        double[] steps = [0.4, 0.1, 0.07];

        Assert.That(Richardson.Of(steps, steps.Select(h => Math.Pow(h, order))).Order.Value, Is.EqualTo(order).Within(1e-9));
    }

    [TestCase(Refinement.Unknown, true), TestCase(Refinement.Step, false)]
    public void Values_have_no_order_unless_it_is_clear_which_rows_are_finest(Refinement told, bool isInDoubt)
    {
        IRate rate = Richardson.Of([8, 4, 2], [1.64, 1.16, 1.04], new RateOptions { Refinement = told });

        Assert.That(rate.Order.IsKnown, Is.EqualTo(!isInDoubt));
        Assert.That(rate.WhyNoOrder, isInDoubt ? Does.Contain("a step or a count") : Is.Null);
    }

    private static RateFit Fit(double[] errors, double floor = 0) =>
        RateFit.Of(Halving[..errors.Length], errors, new RateOptions { Floor = floor });
}
