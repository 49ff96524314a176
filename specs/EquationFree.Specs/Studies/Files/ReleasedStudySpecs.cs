using System.Text.Json.Nodes;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Studies.Files;

/// <summary>The folder Released holds a study with the golden, the journal and the results that commit a6a2361 wrote for it.</summary>
[Parallelizable]
public sealed class ReleasedStudySpecs
{
    private Scratch folder;
    private ToolRun run;

    [OneTimeSetUp]
    public void Resume_the_released_run()
    {
        Programs.Require("python3");
        folder = new Scratch();
        folder.Write("simulator.py", File.ReadAllText(StudyFiles.Case("simulator.py")));
        foreach (var file in new[] { "study.toml", "golden/main.verified.csv", "out/bursts.journal", "out/results.json" })
            folder.Write(file, Released(Path.GetFileName(file)));
        run = new Tool(folder.Root).Run("run", "study.toml", "--out", "out", "--resume", "--trace");
    }

    [OneTimeTearDown]
    public void Delete_the_copy() => folder.Dispose();

    [Test]
    public void The_study_passes_against_its_golden()
    {
        Assert.That(run.Status, Is.Zero, run.Output);
        Assert.That(run.Output, Does.Match("confirmed +golden.main"));
    }

    [Test]
    public void The_journal_opens_whole() =>
        Assert.That(run.Error, Does.Contain($"the {Released("bursts.journal").Count(letter => letter == '\n') - 1} finished bursts"));

    [Test]
    public void The_results_keep_every_field_and_quantity()
    {
        var (before, now) = (JsonNode.Parse(Released("results.json")), JsonNode.Parse(folder.Read("out/results.json")));

        static IEnumerable<string> Keys(JsonNode node) => node.AsObject().Select(member => member.Key);
        Func<JsonNode, JsonNode>[] parts = [all => all, all => all["claims"][0], all => all["quantities"], all => all["provenance"]];
        foreach (var part in parts)
            Assert.That(Keys(part(now)), Is.SupersetOf(Keys(part(before))));
        Assert.That(Directory.GetFiles(folder.PathOf("out"), "*.bak"), Is.Empty);
    }

    [Test]
    public void The_terminal_and_the_report_open_with_the_special_points()
    {
        Assert.That(run.Output, Does.Match(@"\ABranch main: \d+ points\n +point +p +x\n +EP1 .*\n +LP1 +-0\.384\d+…? ± "));
        Assert.That(folder.Read("out/report.md").Split("## Claims")[0], Does.Contain("LP1").And.Contain("figures/main.growth_rates.png"));
    }

    [Test]
    public void Progress_counts_points_and_bursts_and_no_bookkeeping()
    {
        var lines = run.Error.Split('\n').Where(line => line.StartsWith('[')).ToList();

        Assert.That(lines, Is.All.Match(@"^\[\d/[12]\] (main|golden.main): "));
        Assert.That(lines, Has.Some.Match(@"\d+ points, \d+ bursts"));
    }

    [Test]
    public void The_trace_has_a_row_for_each_step()
    {
        var (trace, points) = (Table.Read(folder.PathOf("out/trace.csv")), Table.Read(folder.PathOf("out/tables/main.csv")).RowCount);

        // The start, the fold and the requested value are no step's end.
        Assert.That(Enumerable.Range(0, trace.RowCount).Count(row => trace["accepted"].Text(row) == "true"), Is.EqualTo(points - 3));
        Assert.That(trace["bursts"].Numbers, Is.All.Positive);
        Assert.That(Enumerable.Range(0, trace.RowCount).Select(trace["reason"].Text), Has.One.Contains("found LP"));
    }

    [TestCase(0.5, true), TestCase(8, false)]
    public void The_golden_is_held_to_its_own_tolerance(double tolerances, bool passes)
    {
        using var shifted = new Scratch();
        shifted.Write("simulator.py", folder.Read("simulator.py")
            .Replace("[p + s[0] - s[0] ** 3]", Invariant($"[p + {tolerances * 1e-3} + s[0] - s[0] ** 3]")));
        shifted.Write("golden/main.verified.csv", Released("main.verified.csv"));

        var result = StudyFiles.Run(shifted.Write("study.toml", Released("study.toml")));

        Assert.That(result.Claims.Single(claim => claim.Claim.Id == "golden.main").IsAsExpected, Is.EqualTo(passes));
    }

    private static string Released(string name) =>
        File.ReadAllText(Repository.PathOf($"specs/EquationFree.Specs/Studies/Files/Released/{name}"));
}
