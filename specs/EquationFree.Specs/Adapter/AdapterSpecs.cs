using EquationFree.NUnit;
using EquationFree.Specs.Verification.Tables;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using NUnit.Framework.Internal;

namespace EquationFree.Specs.Adapter;

[Parallelizable]
public class AdapterSpecs
{
    /// <summary>The message with which an action fails a test; null if it does not.</summary>
    private static string FailureOf(Action action)
    {
        using var isolated = new TestExecutionContext.IsolatedContext();
        try
        {
            action();
            return null;
        }
        catch (AssertionException failure)
        {
            return failure.Message;
        }
    }

    private static string Verify(Scratch scratch, string table, bool ci = false) => FailureOf(() => GoldenTable.Verify(
        new GoldenFolder(scratch.Root, "a test") { IsCi = ci }, "a", Text.Parse(table), new CompareOptions { Atol = 0.5 }));

    [Test]
    public void A_table_is_held_to_a_golden_that_the_tool_accepts()
    {
        using var scratch = new Scratch();
        Assert.That(Verify(scratch, "u / 1", ci: true), Does.Contain("a.verified.csv is missing"));
        Assert.That(Directory.GetFiles(scratch.Root), Is.Empty);
        Assert.That(Verify(scratch, "u / 1"), Does.Contain("eqfree golden accept"));
        Assert.That(Directory.GetFiles(scratch.Root).Select(Path.GetFileName), Is.EqualTo(new[] { "a.received.csv" }));

        new GoldenReview(scratch.Root) { IsCi = false }.Accept("first results");
        Assert.That(Verify(scratch, "u / 3"), Does.Contain("row 1, column u: expected 1, actual 3"));
        Assert.That(Table.Read(scratch.PathOf("a.received.csv"))["u"].Numbers, Is.EqualTo(new[] { 3.0 }));
        Assert.That(Verify(scratch, "u / 1.25"), Is.Null);
        Assert.That(Directory.GetFiles(scratch.Root).Select(Path.GetFileName), Is.EqualTo(new[] { "a.verified.csv" }));
    }

    [TestCase("u\r\n1\r\n")]
    [TestCase("\uFEFFu\n1")]
    public void A_golden_saved_on_Windows_serves(string golden)
    {
        using var scratch = new Scratch();
        scratch.Write("a.verified.csv", golden);
        Assert.That(Verify(scratch, "u / 1"), Is.Null);
        Assert.That(Verify(scratch, "u / 2"), Is.Not.Null);
        Assert.That(File.ReadAllBytes(scratch.PathOf("a.verified.csv")), Is.EqualTo(System.Text.Encoding.UTF8.GetBytes(golden)));
    }

    [Test]
    public void Each_claim_is_a_case_and_the_study_runs_once()
    {
        var runs = 0;
        var experiment = new Experiment("count", notebook => notebook.Record("n", Quantity.Exact(++runs)));
        Claim Says(string id, double n) => new(id, "It ran that often.", experiment, Expectation.Within(n, 0)) { Quantity = "n" };
        var study = new Study("Runs", [Says("once", 1), Says("twice", 2), Says("known", 3) with { ExpectedVerdict = Verdict.Refuted }]);

        var cases = ClaimCase.Of(study).ToList();
        Assert.That(runs, Is.Zero);
        Assert.That(cases.Where(claim => FailureOf(claim.Check) is not null).Select(claim => $"{claim}"), Is.EqualTo(new[] { "twice" }));
        Assert.That(FailureOf(cases[1].Check), Does.Contain("twice is Refuted").And.Contain("Measured: 1."));
        Assert.That(
            ClaimCase.Of(study, new RunOptions { Only = "on*" }).Select(claim => $"{claim}"), Is.EqualTo(new[] { "once", "the run" }));
    }

    [Test]
    public void A_study_that_checks_nothing_or_breaks_fails()
    {
        var study = new Study("Empty", []);
        Assert.That(FailureOf(ClaimCase.Of(study).Single().Check), Does.Contain("no claim"));
        var broken = study with { Experiments = [new Experiment("solver", notebook => notebook.Fail("It gave up."))] };
        Assert.That(FailureOf(ClaimCase.Of(broken).Single().Check), Does.Contain("It gave up."));
    }

    [Test]
    public void A_rate_passes_only_when_it_is_confirmed()
    {
        Assert.That(Richardson.Of([1, 2, 4], [2, 5, 17]), Numerically.ConvergesAt(2, within: 0.1));
        Assert.That(FailureOf(() => Assert.That(RateFit.Of([1, 2, 4], [1, 8, 64]), Numerically.ConvergesAt(2, 0.1))),
            Does.Contain("Refuted: The rate is 3"));
        Assert.That(
            FailureOf(() => Assert.That(RateFit.Of([1, 2], [1, 4]), Numerically.ConvergesAt(2, 0.1))), Does.Contain("Inconclusive"));
    }

    [Test]
    public void An_order_passes_only_if_the_errors_fall()
    {
        var cells = RateFit.Of([4, 16, 64, 256], [9, 0.64, 0.16, 0.04], new RateOptions { Dimension = 2, Finest = 3 });
        Assert.That(cells, Numerically.HasOrder(2, within: 0.01));
        Assert.That(cells, Numerically.HasOrderAtLeast(1.9));
        Assert.That(FailureOf(() => Assert.That(RateFit.Of([10, 20, 40], [1, 4, 16]), Numerically.HasOrder(2, 0.1))),
            Does.Contain("Refuted").And.Contain("does not fall"));
        var diverging = Richardson.Of([10, 20, 40], [1, 4, 16], new RateOptions { Refinement = Refinement.Count });
        Assert.That(FailureOf(() => Assert.That(diverging, Numerically.ConvergesAt(2, 0.1))), Does.Contain("diverging"));
    }

    [Test]
    public void Folders_are_compared_and_a_pass_tells_what_it_left_out()
    {
        using var scratch = new Scratch();
        scratch.Write("old/a.csv", "u,s\n1,2\n");
        scratch.Write("new/a.csv", "u,s\n1,3\n");
        Assert.That(FailureOf(() => Assert.That(scratch.PathOf("new"), Numerically.MatchesFolder(scratch.PathOf("old")))),
            Does.Contain("different  a.csv"));
        Assert.That(scratch.PathOf("new"), Numerically.MatchesFolder(scratch.PathOf("old"), new CompareOptions { Ignore = ["s"] }));
        Assert.That(TestExecutionContext.CurrentContext.CurrentResult.Output, Does.Contain("Not compared: 's'"));
    }

    [TestCase(0.3849, 0, true)]
    [TestCase(0.3844, 0, false)]
    [TestCase(0.385, 0.001, false)]
    [TestCase(double.NaN, 0, false)]
    public void A_printed_number_is_held_to_its_last_digit(double value, double error, bool passes) =>
        Assert.That(Numerically.PrintsAs("0.385").ApplyTo(new Quantity(value, error)).IsSuccess, Is.EqualTo(passes));

    [Test]
    public void Tables_that_differ_fail_with_the_comparison() =>
        Assert.That(FailureOf(() => Assert.That(Text.Parse("u / 2"), Numerically.Matches(Text.Parse("u / 1")))),
            Does.Contain("expected 1, actual 2"));
}
