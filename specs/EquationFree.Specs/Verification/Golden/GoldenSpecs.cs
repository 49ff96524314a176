using EquationFree.Specs.Verification.Tables;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Golden;

[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class GoldenSpecs : IDisposable
{
    private readonly Scratch scratch = new();

    private GoldenReview Review => new(scratch.PathOf("golden")) { IsCi = false };

    private string Status => string.Join(", ", Review.Status().Select(golden => $"{golden.Name} {golden.State}"));

    public void Dispose() => scratch.Dispose();

    /// <summary>Runs a study whose goldens are given as "a=1 b=2"; the experiment of "b=fails" does.</summary>
    private StudyResult Run(string goldens, string only = null, string study = "one.toml", bool ci = false)
    {
        var held = goldens.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(golden => golden.Split('=')).ToList();
        var file = scratch.Write(study, string.Concat(held.Select(golden => $"name = \"{golden[0]}\"\ngolden = {{}}\n")));
        var folder = new GoldenFolder(scratch.PathOf("golden"), file) { IsCi = ci };
        var claims = held.ConvertAll(golden => folder.Hold(
            golden[0],
            new Experiment<Table>(golden[0], _ => golden[1] == "fails"
                ? throw new InvalidOperationException()
                : Text.Parse($"u / {golden[1]}")),
            table => table, new CompareOptions { Rtol = 0, Atol = 0.5 }));
        return folder.Watch(new Study("Goldens", claims)).Run(new RunOptions { Only = only });
    }

    private void Accepted(string goldens, string study = "one.toml")
    {
        Run(goldens, study: study);
        Review.Accept("first results");
    }

    [Test]
    public void A_missing_golden_fails_until_it_is_accepted_with_a_reason()
    {
        var first = Run("a=1");
        Assert.That((first.Passed, first.Findings.Single().Headline, Status), Is.EqualTo((false, "The golden a is new", "a New")));
        Assert.That(() => Review.Accept(" \n"), Throws.TypeOf<InputException>());

        Review.Accept("checked\nby hand, \"twice\"");
        Assert.That(Status, Is.EqualTo("a NotChecked"));
        Assert.That(
            scratch.Read("golden/a.verified.csv"),
            Is.EqualTo("# eqfree golden, format 1\n# checked by: ../one.toml\n# reason: checked by hand, \"twice\"\n"
                + "# strict: the lines outside the table are kept below it\nu\n1\n"));
        var second = Run("a=1.25");
        Assert.That((second.Passed, second.Quantities["golden.a"].Value, Status), Is.EqualTo((true, 0.5, "a Matched")));
    }

    [Test]
    public void A_change_is_refuted_with_its_place_and_a_figure()
    {
        Accepted("a=1");
        var result = Run("a=3");
        Assert.That((result.Claims[0].Verdict, result.Claims[0].Measured.Value, Status), Is.EqualTo((Verdict.Refuted, 4.0, "a Changed")));
        Assert.That(result.Claims[0].Remark, Does.Contain("row 1, column u: expected 1, actual 3"));
        Assert.That(result.Figures.Single().Name, Is.EqualTo(result.Claims[0].Claim.Figure));
        Review.Accept("a better model");
        Assert.That(scratch.Read("golden/a.verified.csv"), Does.Contain("a better model").And.Not.Contain("first results"));
        Assert.That(Run("a=3").Passed);
    }

    [Test]
    public void A_golden_keeps_its_units_and_other_units_are_off_the_scale()
    {
        var folder = new GoldenFolder(scratch.PathOf("golden"), "units") { IsCi = false };
        folder.Check("a", Text.Parse("t,u / s,m / 1,2"));
        Review.Accept("first results");
        Assert.That(folder.Check("a", Text.Parse("t;u / [s];[m] / 1;2")).State, Is.EqualTo(GoldenState.Matched));

        var claim = folder.Hold("a", new Experiment<Table>("a", _ => Text.Parse("t,u / s,km / 1,2")), table => table);
        var result = new Study("Units", [claim]).Run().Claims[0];
        Assert.That(result.Remark, Does.Contain("is in 'km', where 'm' is expected"));
        Assert.That((result.Verdict, EquationFree.Reporting.Wording.Measured(result)), Is.EqualTo((Verdict.Refuted, "off the scale")));
    }

    [Test]
    public void A_change_that_was_undone_cannot_be_accepted()
    {
        Accepted("a=1");
        Run("a=3");
        Run("a=1");
        Assert.That(Review.Accept("by mistake"), Is.Empty);
        Assert.That(Run("a=1").Passed);
    }

    [Test]
    public void CI_writes_no_table_and_accepts_none()
    {
        Assert.That(Run("a=1", ci: true).Passed, Is.False);
        Assert.That(scratch.PathOf("golden"), Does.Not.Exist);
        Accepted("a=1");
        Assert.That(Run("a=3 b=1", ci: true).Passed, Is.False);
        Assert.That(Directory.GetFiles(scratch.PathOf("golden")).Select(Path.GetFileName), Is.EqualTo(new[] { "a.verified.csv" }));
        Assert.That(Status, Is.EqualTo("a Changed, b New"));
        Assert.That(() => new GoldenReview(scratch.PathOf("golden")) { IsCi = true }.Accept("why"), Throws.TypeOf<InputException>());
    }

    [TestCase("a=1 b=1", "golden.a", "a Matched, b NotChecked")]
    [TestCase("a=1 b=fails", null, "a Matched, b NotChecked")]
    [TestCase("a=1", null, "a Matched, b Unused")]
    [TestCase("", null, "a Unused, b Unused")]
    public void Only_a_golden_that_the_study_no_longer_holds_is_unused(string goldens, string? only, string status)
    {
        Accepted("a=1 b=1");
        Run("a=1 b=1");
        var findings = Run(goldens, only).Findings;
        Assert.That(Status, Is.EqualTo(status));
        Assert.That(findings.Any(finding => finding.Headline == "The golden b is unused"), Is.EqualTo(status.Contains("b Unused")));
    }

    [Test]
    public void A_partial_run_does_not_hide_a_change()
    {
        Accepted("a=1 b=1");
        Run("a=1 b=3", ci: true);
        Run("a=1 b=3", only: "golden.a");
        Assert.That(Status, Is.EqualTo("a Matched, b Changed"));
    }

    [Test]
    public void A_partial_run_that_checks_no_golden_leaves_none_looking_fine()
    {
        Accepted("a=1");
        Run("a=1");
        var folder = new GoldenFolder(scratch.PathOf("golden"), scratch.PathOf("one.toml"));
        var source = new Experiment<Table>("a", _ => Text.Parse("u / 3"));
        Claim[] claims = [folder.Hold("a", source, table => table), new("other", "Another.", source, Expectation.AtMost(1))];
        folder.Watch(new Study("Goldens", claims)).Run(new RunOptions { Only = "other" });
        Assert.That(Status, Is.EqualTo("a NotChecked"));
    }

    [Test]
    public void A_golden_edited_after_its_check_is_not_fine()
    {
        Accepted("a=1");
        Run("a=1");
        scratch.Write("golden/a.verified.csv", "u\n7\n");
        Assert.That(Status, Is.EqualTo("a NotChecked"));
        Run("a=1");
        scratch.Write("golden/a.verified.csv", "u\n8\n");
        Assert.That(Review.Accept("out of date"), Is.Empty);
    }

    [Test]
    public void Studies_share_a_folder_in_a_fresh_clone_too()
    {
        Accepted("a=1");
        Accepted("b=1", "two.toml");
        Directory.Delete(scratch.PathOf("golden/.checks-1"), recursive: true);
        Assert.That((Run("a=1").Findings.Count, Status), Is.EqualTo((0, "a Matched, b NotChecked")));
        File.Delete(scratch.PathOf("two.toml"));
        Assert.That(Status, Is.EqualTo("a Matched, b Unused"));
    }

    [Test]
    public void A_table_left_by_a_check_that_is_gone_is_not_accepted()
    {
        Run("a=1 b=1");
        Run("a=1");
        Assert.That(Review.Accept("first results").Select(golden => golden.Name), Is.EqualTo(new[] { "a" }));
    }

    [Test]
    public void A_plain_table_serves_as_a_golden()
    {
        scratch.Write("golden/a.verified.csv", "U\r\n1,25\r\n");
        scratch.Write("golden/old.verified.csv", "u\n1\n");
        Assert.That((Run("a=1").Passed, Status), Is.EqualTo((true, "a Matched, old Unused")));
    }

    [Test]
    public void An_empty_table_never_becomes_a_golden()
    {
        Assert.That(Run("a=").Claims[0].Remark, Does.Contain("Nothing was compared"));
        Assert.That(scratch.PathOf("golden/a.received.csv"), Does.Not.Exist);
    }

    [Test]
    public void A_broken_golden_fails_and_one_from_a_later_release_is_refused()
    {
        scratch.Write("golden/a.verified.csv", "");
        Assert.That((Run("a=1").Passed, Status), Is.EqualTo((false, "a Changed")));
        scratch.Write("golden/a.verified.csv", "# eqfree golden, format 2\nu\n1\n");
        Assert.That(() => Run("a=1"), Throws.TypeOf<InputException>().With.Message.Contains("later release"));
        Directory.Delete(scratch.PathOf("golden/.checks-1"), recursive: true);
        Assert.That(() => Review.Accept("why"), Throws.TypeOf<InputException>());
    }

    [TestCase("../a=1")]
    [TestCase("a=1 A=1")]
    public void A_name_stays_in_its_folder_and_is_used_once(string goldens) =>
        Assert.That(() => Run(goldens), Throws.TypeOf<InputException>());
}
