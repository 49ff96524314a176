using EquationFree.Verification;
using EquationFree.Verification.Tables;
using static EquationFree.Specs.Verification.Tables.Text;

namespace EquationFree.Specs.Verification.Tables;

[Parallelizable(ParallelScope.All)]
public class ComparisonSpecs
{
    private static readonly CompareOptions Keyed = new() { Pairing = Pairing.ByKey("t") };

    [TestCase("u / 0", "u / -0", 0, 0)]
    [TestCase("u / 0.1249999999", "u / 0.1250000001", 0, 1e-9)]
    [TestCase("t,u / 1,1.5", "t;u / 1;1,5", 0, 0)]
    [TestCase("u / 1e-3 / 5.771964e-105", "u / 1D-3 / 0.5771964-104", 0, 0)]
    [TestCase("u / NaN / inf", "u / nan / Inf", 0, 0)]
    [TestCase("t,u / 1,2", "U,T / 2,1", 0, 0)]
    [TestCase("t,u / 1,2", "1,2", 0, 0)]
    [TestCase("u / 2 / n/a", "u / 2.1 / n/a", 0.06, 0)]
    [TestCase("u / 4", "u / 7", 0.5, 1)]
    [TestCase("n / 9007199254740993", "n / 9007199254740992", 0, 1)]
    public void These_are_the_same(string expected, string actual, double rtol, double atol) =>
        Assert.That(Compare(expected, actual, new() { Rtol = rtol, Atol = atol }).ToString(), Does.StartWith("Same: "));

    [TestCase("t,u / 1,2", "t,u / 1,NaN", 1e3, "expected 2, actual NaN")]
    [TestCase("u / inf", "u / 1e308", 1e3, "expected Infinity")]
    [TestCase("u / inf", "u / -inf", 1e3, "actual -Infinity")]
    [TestCase("u / 1e999", "u / 2e999", 1e3, "actual '2e999'")]
    [TestCase("t,u / 1,", "t,u / 1,NaN", 1e3, "expected ''")]
    [TestCase("t,u / 1,2 / 2,3", "t,u / 1,2 / 2,4", 1e-9, "row 2, column u: expected 3, actual 4, 3.333e+08 times the tolerance")]
    [TestCase("t,u,w / 1,2,3", "t,u / 1,2", 1e-9, "missing from the actual table: 'w'")]
    [TestCase("t,u / 1,2", "t,u,u / 1,2,2", 1e-9, "only in the actual table: 'u'")]
    [TestCase("u,u / 1,2", "u,u / 1,3", 1e-9, "expected 2, actual 3")]
    [TestCase("t,u / 1,2 / 2,3", "t,u / 1,2", 1e-9, "has 1 row, but the expected one has 2")]
    [TestCase("t,u", "t,u", 1e-9, "Nothing was compared")]
    [TestCase("t,u / 1,2", "t,u", 1e-9, "actual table has no rows")]
    [TestCase("u / 1e-20", "u / 5e-15", 1e-3, "row 1")]
    [TestCase("u / 0", "u / 1e-17", 1e-3, "would pass with --atol 1.1e-17")]
    [TestCase("u / 1", "u / 1000", 1, "row 1")]
    [TestCase("name,kind / a,b", "name,kind / a,B", 1, "expected 'b', actual 'B'")]
    [TestCase("n / 9007199254740993", "n / 9007199254740992", 0, "expected 9007199254740993")]
    [TestCase("t,u / s,m / 1,2", "t,u / s,mm / 1,2", 0, "is in 'mm', where 'm' is expected")]
    public void These_differ(string expected, string actual, double rtol, string says)
    {
        var comparison = Compare(expected, actual, new() { Rtol = rtol });
        Assert.That(comparison.Matches, Is.False);
        Assert.That(comparison.ToString(), Does.Contain(says));
    }

    [Test]
    public void A_pass_says_how_much_it_compared() => Assert.That(
        Compare("t,u / 1,2 / 2,3", "t,u / 1,2.5 / 2,3", new() { Atol = 1, Rtol = 0 }).ToString(),
        Is.EqualTo("Same: 4 values compared, using at most 0.5 of the tolerance."));

    [Test]
    public void The_ten_worst_cells_are_listed_in_order()
    {
        var comparison = TableComparison.Of(
            new Table(Column.Of("u", new double[50])), new Table(Column.Of("u", Enumerable.Range(0, 50).Select(row => row * 7 % 50.0))),
            new() { Atol = 1 });
        Assert.That(comparison.Worst.Select(cell => cell.Share), Is.EqualTo(Enumerable.Range(40, 10).Reverse()));
        Assert.That(comparison.ToString(), Does.StartWith("The tables differ in 48 of 50 values."));
    }

    [Test]
    public void A_column_has_its_own_tolerance()
    {
        var options = new CompareOptions { ColumnAtol = new Dictionary<string, double> { ["U"] = 0.2 } };
        Assert.That(Compare("t,u / 1,2", "t,u / 1,2.1", options).Matches);
        Assert.That(Compare("t,u / 4,2", "t,u / 4.123,2.1", options).Suggestion, Is.EqualTo("--rtol t=0.031 or --atol t=0.13"));
    }

    [Test]
    public void An_ignored_column_is_named_and_cannot_make_a_pass()
    {
        Assert.That(Compare("u,s / 1,2", "u,s / 1,9", new() { Ignore = ["s"] }).ToString(), Does.Match("^Same.*\nNot compared: 's'"));
        Assert.That(Compare("s / 2", "s / 2", new() { Ignore = ["s"] }).Matches, Is.False);
    }

    [Test]
    public void A_tolerance_is_finite_and_not_negative([Values(-1, double.NaN, double.PositiveInfinity)] double tolerance)
    {
        Assert.That(() => Compare("u / 1", "u / 1", new() { Rtol = tolerance }), Throws.TypeOf<InputException>());
        Assert.That(
            () => Compare("u / 1", "u / 1", new() { ColumnAtol = new Dictionary<string, double> { ["u"] = tolerance } }),
            Throws.TypeOf<InputException>());
    }

    [Test]
    public void An_option_for_no_column_is_refused()
    {
        CompareOptions[] wrong =
        [
            new() { ColumnRtol = new Dictionary<string, double> { ["v"] = 1 } }, new() { Ignore = ["v"] },
            new() { Pairing = Pairing.ByKey("v") }, new() { Pairing = Pairing.AsCurve("u", "v") },
        ];
        foreach (var options in wrong)
            Assert.That(() => Compare("u / 1", "u / 1", options), Throws.TypeOf<InputException>().With.Message.Contains("'v'"));
    }

    [TestCase("t,u / 0.3,1 / 0.1,2", "t,u / 0.1,2 / 0.30000000000000004,1", "Same")]
    [TestCase("t,u / b,1 / a,2", "t,u / a,2 / b,1", "Same")]
    [TestCase("t,u / NaN,1 / 1,2", "t,u / 1,2 / NaN,1", "Same")]
    [TestCase("t,u / 1,1 / 2,5 / 1,2", "t,u / 2,5 / 1,1 / 1,2", "Same")]
    [TestCase("t,u / 1,1 / 1,2", "t,u / 1,2 / 1,2", "expected 1, actual 2")]
    [TestCase("t,u / 1,1 / 1,1", "t,u / 1,1", "1 row missing from the actual table: t = 1")]
    [TestCase("t,u / 1,1 / 3,3", "t,u / 1,1 / 2,2 / 3,3", "1 row only in the actual table: t = 2")]
    [TestCase("t,u / NaN,1", "t,u / 1,1", "missing from the actual table: t = NaN")]
    [TestCase("t,u / 1,1 / 2,2", "t,u / 2,3 / 1,1", "row 1 (t = 2), column u")]
    [TestCase("t,u / 1,1", "s,u / 1,1", "only one table has the key")]
    public void Rows_pair_by_key(string expected, string actual, string says)
    {
        var comparison = Compare(expected, actual, Keyed);
        Assert.That(comparison.ToString(), Does.Contain(says));
        Assert.That(comparison.Matches, Is.EqualTo(says == "Same"));
    }
}
