using System.CommandLine;
using System.Text.Json.Nodes;
using EquationFree.Cli;
using EquationFree.Cli.Commands;
using EquationFree.Specs.Reporting;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Cli;

[Parallelizable]
public class StudyCommandSpecs
{
    private Scratch scratch;

    [SetUp]
    public void MakeFolder() => scratch = new Scratch();

    [TearDown]
    public void DeleteFolder() => scratch.Dispose();

    [Test]
    public void A_run_whose_verdicts_are_on_record_passes_with_results_and_progress_apart()
    {
        var run = Run(_ => SampleStudy.Create());
        Assert.That(run.Status, Is.Zero);
        Assert.That(run.Output, Does.Contain("3 claims: 2 confirmed, 1 refuted, 0 inconclusive. Passed").And.Contain("report.html"));
        Assert.That(run.Error.ReplaceLineEndings("\n"), Does.Contain("fold: done\n").And.Not.Contain("confirmed"));
    }

    [Test]
    public void A_verdict_that_differs_from_its_record_fails_and_is_still_reported()
    {
        var study = SampleStudy.Create();
        var run = Run(_ => study with { Claims = [study.Claims[2] with { ExpectedVerdict = Verdict.Confirmed }] });
        Assert.That(run.Status, Is.EqualTo(1));
        Assert.That(run.Output, Does.Match("FAILED +fold.sigma +refuted, expected confirmed").And.Contain("It lies at 0.123."));
        Assert.That(scratch.Read("out/report.md"), Does.Contain("Verdicts that fail the run"));
    }

    [Test]
    public void A_pattern_that_matches_nothing_fails_and_keeps_the_previous_report()
    {
        Run(_ => SampleStudy.Create());
        var before = scratch.Read("out/results.json");
        var run = Run(_ => SampleStudy.Create(), "--only", "flod.*");
        Assert.That((run.Status, run.Output), Is.EqualTo((1, "")));
        Assert.That(run.Error.Trim(),
            Is.EqualTo("eqfree: No claim's id matches 'flod.*', so nothing was checked. The ids are decay.*, fold.sigma."));
        Assert.That(scratch.Read("out/results.json"), Is.EqualTo(before));
    }

    [Test]
    public void The_command_that_reruns_a_claim_is_quoted_and_selects_that_claim_alone()
    {
        var study = SampleStudy.Create();
        Study Prepare(StudyRequest request)
        {
            request.StudyFile = scratch.Write("my study.toml", "");
            return study with { Claims = [study.Claims[0] with { Id = "it's x*" }, study.Claims[1] with { Id = "it's xy" }] };
        }

        Run(Prepare);
        Assert.That((string)Claims()[0]["rerun"], Is.EqualTo(@"eqfree check 'my study.toml' --only 'it'\''s x\*' --out reports/rerun"));
        Run(Prepare, "--only", @"it's x\*");
        Assert.That(Claims().Select(claim => (string)claim["id"]), Is.EqualTo(["it's x*"]));
        Assert.That(scratch.Read("out/report.html"), Does.Not.Contain(scratch.Root));

        JsonArray Claims() => JsonNode.Parse(scratch.Read("out/results.json"))["claims"].AsArray();
    }

    [TestCase("--jobs 0", "--jobs takes a whole number")]
    [TestCase("--jobs two", "not 'two'")]
    [TestCase("--onyl x", "There is no option '--onyl'. See 'eqfree check --help'.")]
    [TestCase("--only", "--only")]
    [TestCase("@extra", "'@extra' is one too many")]
    public void A_wrong_option_gets_one_line(string arguments, string expected)
    {
        var run = Run(_ => SampleStudy.Create(), arguments.Split(' '));
        Assert.That((run.Status, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error.Trim(), Does.Contain(expected).And.Not.Contain("\n"));
    }

    [Test]
    public void An_unwritable_folder_is_refused_before_any_experiment_starts()
    {
        scratch.Write("out", "a file");
        var run = Run(_ => SampleStudy.Create());
        Assert.That(run.Status, Is.EqualTo(2));
        Assert.That(run.Error.Trim(), Does.Contain("is a file").And.Not.Contain("\n"));
    }

    [Test]
    public void What_a_study_owns_is_disposed_however_it_ends([Values("passes", "refuses at once", "refuses later")] string ending)
    {
        var resource = new MemoryStream();
        var run = Run(request =>
        {
            request.Own(resource);
            return ending switch
            {
                "passes" => SampleStudy.Create(),
                "refuses later" => SampleStudy.Create() with { Experiments = [new("late", _ => throw new InputException("No."))] },
                _ => throw new InputException("No."),
            };
        });
        Assert.That((run.Status, resource.CanRead), Is.EqualTo((ending == "passes" ? 0 : 2, false)));
    }

    [Test]
    public void On_a_terminal_passing_news_is_written_over() => Assert.That(
        Shown(width: 80, TimeSpan.Zero),
        Is.EqualTo($"[0/1] a: started\r{"",16}\r[0/1] a: busy\r{"",13}\r[0/1] a: done\n"));

    [Test]
    public void A_log_gets_plain_lines_and_is_spared_news_that_comes_too_soon() =>
        Assert.That(Shown(width: 0, TimeSpan.MaxValue), Is.EqualTo("[0/1] a: started\n[0/1] a: done\n"));

    private static string Shown(int width, TimeSpan pause)
    {
        var screen = new StringWriter { NewLine = "\n" };
        using var progress = new ProgressDisplay(screen, width, pause);
        foreach (var message in new[] { "started", "busy", "done" })
            progress.Show(new RunProgress(0, 1, "a", message));
        return screen.ToString();
    }

    private ToolRun Run(Func<StudyRequest, Study> prepare, params string[] arguments)
    {
        var streams = new InvocationConfiguration { Output = new StringWriter(), Error = new StringWriter() };
        var status =
            ExitStatus.Of([new StudyCommand("check", "", prepare)], ["check", "--out", scratch.PathOf("out"), .. arguments], streams);
        return new ToolRun(status, streams.Output.ToString(), streams.Error.ToString());
    }
}
