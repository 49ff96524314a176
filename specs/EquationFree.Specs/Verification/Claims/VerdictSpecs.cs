using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Verification.Claims;

[Parallelizable(ParallelScope.All)]
public class VerdictSpecs
{
    private const double Infinity = double.PositiveInfinity;

    [TestCase(2, 0, Verdict.Confirmed)]
    [TestCase(2, 1, Verdict.Confirmed)]
    [TestCase(1, 0, Verdict.Confirmed)]
    [TestCase(3, 0, Verdict.Confirmed)]
    [TestCase(2.5, 0.75, Verdict.Inconclusive)]
    [TestCase(1.5, 0.75, Verdict.Inconclusive)]
    [TestCase(2, 5, Verdict.Inconclusive)]
    [TestCase(3.5, 0.5, Verdict.Inconclusive)]
    [TestCase(0.5, 0.5, Verdict.Inconclusive)]
    [TestCase(3.5, 0.25, Verdict.Refuted)]
    [TestCase(0.5, 0.25, Verdict.Refuted)]
    public void The_whole_error_bar_decides(double value, double error, Verdict verdict)
    {
        Assert.That(Expectation.Between(1, 3).Judge(new Quantity(value, error)), Is.EqualTo(verdict));
        Assert.That(Expectation.Within(2, 1).Judge(new Quantity(value, error)), Is.EqualTo(verdict));
    }

    [TestCase(-1e300, Verdict.Confirmed, Verdict.Refuted)]
    [TestCase(1, Verdict.Inconclusive, Verdict.Inconclusive)]
    [TestCase(1e300, Verdict.Refuted, Verdict.Confirmed)]
    public void A_bound_is_open_on_one_side(double value, Verdict atMost, Verdict atLeast)
    {
        Assert.That(Expectation.AtMost(1).Judge(new Quantity(value, 0.5)), Is.EqualTo(atMost));
        Assert.That(Expectation.AtLeast(1).Judge(new Quantity(value, 0.5)), Is.EqualTo(atLeast));
    }

    [TestCase(double.NaN, 0)]
    [TestCase(2, double.NaN)]
    [TestCase(Infinity, 0)]
    [TestCase(-Infinity, 0)]
    [TestCase(2, Infinity)]
    [TestCase(2, -0.1)]
    public void What_is_no_measurement_decides_nothing(double value, double error)
    {
        foreach (var expectation in new[] { Expectation.Between(1, 3), Expectation.AtMost(3), Expectation.AtLeast(1) })
        {
            Assert.That(expectation.Judge(new Quantity(value, error)), Is.EqualTo(Verdict.Inconclusive));
            Assert.That(expectation.ShareUsed(new Quantity(value, error)), Is.Null);
        }
    }

    [TestCase("0.385", 0.385, 0.0005)]
    [TestCase("0.380", 0.38, 0.0005)]
    [TestCase("-12", -12, 0.5)]
    [TestCase(" +.5 ", 0.5, 0.05)]
    [TestCase("3.", 3, 0.5)]
    [TestCase("1.2e-4", 1.2e-4, 5e-6)]
    [TestCase("5E+3", 5000, 500)]
    public void A_printed_number_is_held_to_half_a_unit_of_its_last_digit(string text, double value, double half)
    {
        var (printed, approximate) = (Expectation.Printed(text), Expectation.Approximately(text));

        Assert.That(new[] { printed.Lower, printed.Upper }, Is.EqualTo(new[] { value - half, value + half }).Within(1e-9 * half));
        Assert.That(new[] { approximate.Lower, approximate.Upper },
            Is.EqualTo(new[] { value - 2 * half, value + 2 * half }).Within(1e-9 * half));
    }

    [Test]
    public void Other_text_is_no_printed_number([Values("", ".", "NaN", "1,5", "1e", "0x1", "1 2", "1e999")] string text) =>
        Assert.That(() => Expectation.Printed(text), Throws.InstanceOf<FormatException>().With.Message.Contain($"'{text}'"));

    [TestCase(2, 1)]
    [TestCase(double.NaN, 1)]
    [TestCase(-Infinity, Infinity)]
    [TestCase(Infinity, Infinity)]
    public void An_interval_that_cannot_be_both_met_and_missed_is_refused(double lower, double upper) =>
        Assert.That(() => Expectation.Between(lower, upper), Throws.ArgumentException);

    [Test]
    public void The_share_used_is_that_of_the_far_end_of_the_error_bar()
    {
        Assert.That(Expectation.Between(2, 10).ShareUsed(new Quantity(4, 1)), Is.EqualTo(0.75));
        Assert.That(Expectation.Within(2, 0).ShareUsed(Quantity.Exact(2)), Is.Zero);
        Assert.That(Expectation.Within(2, 0).ShareUsed(Quantity.Exact(3)), Is.EqualTo(Infinity));
        Assert.That(Expectation.AtMost(8).ShareUsed(new Quantity(3, 1)), Is.EqualTo(0.5));
        Assert.That(Expectation.AtMost(8).ShareUsed(Quantity.Exact(0)), Is.Zero);
        Assert.That(Expectation.AtLeast(2).ShareUsed(new Quantity(9, 1)), Is.EqualTo(0.25));
        Assert.That(Expectation.AtMost(-2).ShareUsed(new Quantity(-9, 1)), Is.EqualTo(0.25));
        Assert.That(Expectation.AtLeast(-8).ShareUsed(new Quantity(-3, 1)), Is.EqualTo(0.5));
    }

    [TestCase(0, 1)]
    [TestCase(0, -1)]
    [TestCase(1, -1)]
    [TestCase(-1, 1)]
    public void No_share_is_given_against_a_bound_of_zero_or_of_the_other_sign(double bound, double value)
    {
        Assert.That(Expectation.AtMost(bound).ShareUsed(Quantity.Exact(value)), Is.Null);
        Assert.That(Expectation.AtLeast(bound).ShareUsed(Quantity.Exact(value)), Is.Null);
    }

    [Test]
    [SetCulture("de-DE")]
    public void An_expectation_reads_the_same_under_any_culture()
    {
        Expectation[] all =
        [
            Expectation.Printed(" 0.880"), Expectation.Within(1.5, 0.25), Expectation.Within(2, 0), Expectation.Between(0.5, 1),
            Expectation.AtMost(0.5), Expectation.AtLeast(0.5),
        ];

        Assert.That(string.Join("; ", all.AsEnumerable()),
            Is.EqualTo("0.880 ± 0.0005; 1.5 ± 0.25; 2; 0.5 to 1; at most 0.5; at least 0.5"));
    }

    [Test]
    public void A_refinement_gives_twice_its_distance_as_the_error() =>
        Assert.That(Quantity.FromRefinement(1, 1.25), Is.EqualTo(new Quantity(1, 0.5)));

    [Test]
    public void A_claim_is_as_expected_only_with_a_measurement_and_the_verdict_on_record([Values] Verdict onRecord)
    {
        var claim = new Claim("c", "It is small.", new Experiment("e", _ => { }), Expectation.AtMost(1)) { ExpectedVerdict = onRecord };
        bool AsExpected(double value, double error) => new ClaimResult(claim, new Quantity(value, error), null).IsAsExpected;

        Assert.That(AsExpected(0, 0), Is.EqualTo(onRecord == Verdict.Confirmed));
        Assert.That(AsExpected(2, 0), Is.EqualTo(onRecord == Verdict.Refuted));
        Assert.That(AsExpected(1, 1), Is.EqualTo(onRecord == Verdict.Inconclusive));
        Assert.That(AsExpected(double.NaN, 0), Is.False);
    }
}
