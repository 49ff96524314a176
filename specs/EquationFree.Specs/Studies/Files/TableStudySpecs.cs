using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

[Parallelizable(ParallelScope.Children)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class TableStudySpecs : IDisposable
{
    private const string Errors = """
        h,error,f,drift,broken,scheme
        0.8,0.64,1.64,-7,1,a
        0.4,0.16,1.16,2,NaN,b
        0.2,0.04,1.04,3,1,c
        0.1,0.01,1.01,1,1,d
        """;

    private const string FromFile = "file = 'errors.csv'\nx = 'h'";

    private readonly Scratch folder = new();

    public TableStudySpecs() => folder.Write("errors.csv", Errors);

    public void Dispose() => folder.Dispose();

    [TestCase("first.f", 1.64)]
    [TestCase("last.F", 1.01)]
    [TestCase("row2.drift", 2)]
    [TestCase("at(0.2).drift", 3)]
    [TestCase("min.drift", -7)]
    [TestCase("max.drift", 3)]
    [TestCase("maxabs.4", 7)]
    [TestCase("rate.error", 2)]
    [TestCase("error_order.error", 2)]
    [TestCase("order.f", 2)]
    [TestCase("limit.f", 1)]
    [TestCase("rows", 4)]
    public void A_quantity_confirms_its_value_and_refutes_another(string quantity, double value)
    {
        var (right, wrong) = (Run(FromFile, quantity, value), Run(FromFile, quantity, value + 0.1));

        Assert.That(right.Passed, Is.True, right.Complaints());
        Assert.That(wrong.Claims[0].Verdict, Is.EqualTo(Verdict.Refuted));
    }

    [Test]
    public void Values_that_diverge_as_the_step_shrinks_have_no_limit()
    {
        folder.Write("errors.csv", "h,f\n10,1.1\n20,1.05\n40,1.025\n80,1.0125\n");

        Assert.That(Run(FromFile, "limit.f", 1).Passed, Is.False);
    }

    [TestCase("", "rate.e", -1, false)]
    [TestCase("finest = 3", "rate.e", -1, true)]
    [TestCase("finest = 3", "error_order.e", 1, true)]
    [TestCase("finest = 3\ndimension = 2", "rate.e", 2, true)]
    [TestCase("finest = 3\ndimension = 2", "order.e", 2, true)]
    [TestCase("finest = 4", "rate.crashed", -1, false)]
    [TestCase("floor = 1e-12", "rate.crashed", -1, true)]
    [TestCase("", "order.growing", 1, false)]
    [TestCase("", "error_order.growing", 1, false)]
    public void A_fit_takes_the_settings_of_the_command(string keys, string quantity, double value, bool passes)
    {
        folder.Write("errors.csv", "cells,e,crashed,growing\n4,9,0.64,1\n16,0.64,0.16,4\n64,0.16,0.04,16\n256,0.04,0,64\n");

        Assert.That(Run($"file = 'errors.csv'\nx = 'cells'\n{keys}", quantity, value).Passed, Is.EqualTo(passes));
    }

    [TestCase("max.broken", "Row 2 holds NaN")]
    [TestCase("min.broken", "Row 2 holds NaN")]
    [TestCase("row5.broken", "only 4 rows")]
    [TestCase("at(0.3).broken", "and 0 do")]
    public void What_the_table_cannot_give_is_no_pass(string quantity, string remark)
    {
        var result = Run(FromFile, quantity, 1);

        Assert.That(result.Passed, Is.False);
        Assert.That(result.Claims[0].Remark, Does.Contain(remark));
    }

    [TestCase(FromFile, "max.eror", "line 3: the table has no column 'eror'; did you mean 'error'?")]
    [TestCase(FromFile, "mxa.f", "line 3: unknown quantity 't.mxa.f'; did you mean 't.max.f'?")]
    [TestCase(FromFile, "max.scheme", "line 3: the column 'scheme' holds text")]
    [TestCase("file = 'errors.csv'", "rate.error", "name its abscissa")]
    [TestCase("file = 'missing.csv'", "rows", "line 8: there is no file")]
    [TestCase("", "rows", "line 6: [[table]] needs the key 'file' or 'command'")]
    public void A_mistake_is_refused(string keys, string quantity, string message) =>
        Assert.That(() => Run(keys, quantity, 1), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("command = ['cat', 'errors.csv']")]
    [TestCase("command = ['cp', 'errors.csv', 'new.csv']\nfile = 'new.csv'")]
    public void A_command_gives_the_table(string keys)
    {
        Programs.Require("cat", "cp");

        Assert.That(Run(keys, "last.f", 1.01).Passed, Is.True);
    }

    [TestCase("command = ['cat', 'errors.csv', 'missing.csv']", "exited with status 1.\n  Its last words:\n    ")]
    [TestCase("command = ['cat', 'errors.csv']\nfile = 'errors.csv'", "did not write")]
    [TestCase("command = ['sleep', '600']\ntimeout = 0.01", "timeout of 0.01 s")]
    public void A_command_that_fails_is_no_pass_whatever_it_left(string keys, string cause)
    {
        Programs.Require("cat", "sleep");

        var result = Run(keys, "last.f", 1.01);

        Assert.That(result.Passed, Is.False);
        Assert.That(result.Failures.Single(), Does.Contain(cause));
    }

    [TestCase("true", "1.01,", "1.01,", true)]
    [TestCase("true", "1.01,", "1.0101,", false)]
    [TestCase("{ atol = 1e-3 }", "1.01,", "1.0101,", true)]
    [TestCase("{ columns = { f = { rtol = 1e-3 } } }", "1.01,", "1.0101,", true)]
    [TestCase("{ columns = { error = { rtol = 1e-3 } } }", "1.01,", "1.0101,", false)]
    [TestCase("{ key = 'h', ignore = ['scheme'] }", "1,d", "1,e", true)]
    [TestCase("{ curve = ['h', 'error'] }", "1.01,", "7,", true)]
    [TestCase("{ curve = ['h', 'error', 'f'] }", "1.01,", "7,", false)]
    public void A_table_is_held_to_its_golden(string golden, string before, string after, bool passes)
    {
        folder.Write("golden/t.verified.csv", Errors);
        folder.Write("errors.csv", Errors.Replace(before, after));

        var result = Run($"{FromFile}\ngolden = {golden}", "rows", 4);

        Assert.That(result.Claims.Single(claim => claim.Claim.Id == "golden.t").IsAsExpected, Is.EqualTo(passes));
    }

    private StudyResult Run(string keys, string quantity, double value) => StudyFiles.Run(folder.Write("study.toml", Invariant($"""
        [[claim]]
        id = "c"
        quantity = "t.{quantity}"
        expect = {value}
        atol = 0.02
        [[table]]
        name = "t"
        {keys}
        """)));
}
