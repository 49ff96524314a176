using EquationFree.Reporting;
using EquationFree.Verification.Claims;

namespace EquationFree.Specs.Reporting;

[Parallelizable]
public class WordingSpecs
{
    [TestCase(0.879966535, 2.31e-5, "0.879967 ± 2.4e-05")]
    [TestCase(9.04321, 0.12, "9.04 ± 0.12")]
    [TestCase(9.04321, 0.0997, "9.04 ± 0.10")]
    [TestCase(-3.605171e-5, 1.2e-9, "-3.60517e-05 ± 1.2e-09")]
    [TestCase(51234.0, 1234.0, "51200 ± 1300")]
    [TestCase(-1e-12, 3e-9, "0 ± 3.0e-09")]
    [TestCase(1.0, 1e-40, "1.000000… ± 1.0e-40")]
    [TestCase(-8.47049371234e-6, 9.5e-16, "-8.470493…e-06 ± 9.5e-16")]
    [TestCase(20.0 / 3, 0.0, "6.666666…")]
    [TestCase(123456789012.0, 0.0, "123456789012")]
    [TestCase(60.0, 0.0, "60")]
    [TestCase(-0.0, 0.0, "0")]
    [TestCase(0.5, double.PositiveInfinity, "0.5, error unknown")]
    [TestCase(double.NaN, 0.0, "not measured")]
    public void A_value_is_rounded_to_its_error(double value, double error, string expected) =>
        Assert.That(QuantityText.Of(new Quantity(value, error)), Is.EqualTo(expected));

    [TestCase(5.11697123, 1.8e-15, "5.12")]
    [TestCase(167.0884, 1.4e-6, "167")]
    [TestCase(0.002058501, 1.9e-11, "0.00206")]
    [TestCase(1.00000000123456, 0, "1.00000000123")]
    [TestCase(0.99999999876544, 1e-15, "0.99999999877")]
    [TestCase(1.0000000012, 3e-9, "1.0000000012 ± 3.0e-09")]
    [TestCase(5.11697123, 0.02, "5.117 ± 0.020")]
    [TestCase(0, 1e-15, "0")]
    [TestCase(1, 0, "1")]
    [TestCase(1234, 0, "1234")]
    public void A_claimed_value_keeps_the_digits_that_matter(double value, double error, string expected) =>
        Assert.That(QuantityText.Of(new Quantity(value, error), Expectation.AtLeast(1)), Is.EqualTo(expected));

    [TestCase(1e-9, "under 1%")]
    [TestCase(0.07, "7%")]
    [TestCase(1.0, "100%")]
    [TestCase(1.0000001, "101%")]
    [TestCase(42.3, "42 times")]
    [TestCase(null, "–")]
    public void A_share_beyond_the_tolerance_never_reads_as_within(double? share, string expected) =>
        Assert.That(Wording.Share(share), Is.EqualTo(expected));

    [TestCase("t_skip and v_0", "t<sub>skip</sub> and v<sub>0</sub>")]
    [TestCase("σ_j, ε^2, 10^{-3}", "σ<sub>j</sub>, ε<sup>2</sup>, 10<sup>−3</sup>")]
    [TestCase("inverse_tau, x_max_error", "inverse_tau, x_max_error")]
    public void Symbols_get_scripts_and_names_do_not(string text, string expected) =>
        Assert.That(Notation.Markup(text, run => run), Is.EqualTo(expected));

    [Test]
    public void Names_become_distinct_file_names_and_plain_ones_stay()
    {
        var names = SafeNames.For(["a/b", "a-b", "A-B", "../up", "", "nul", "fold_curve"]);
        Assert.That(names, Is.EquivalentTo(new Dictionary<string, string>
        {
            ["a-b"] = "a-b",
            ["A-B"] = "A-B-2",
            ["a/b"] = "a-b-3",
            ["../up"] = "up",
            [""] = "unnamed",
            ["nul"] = "_nul",
            ["fold_curve"] = "fold_curve",
        }));
    }
}
