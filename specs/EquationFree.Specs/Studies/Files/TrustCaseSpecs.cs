using EquationFree.Studies.Files;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Published models on which a search can go wrong with a clean audit, and workers that give no long runs.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class TrustCaseSpecs
{
    [SetUp]
    public void RequirePython() => Programs.Require("python3");

    [TestCase("resonator"), TestCase("swift-hohenberg"), TestCase("roessler")]
    public void The_case_passes(string name) => AssertPasses(Run(name));

    [TestCase("jansen-rit"), TestCase("pendulum"), Explicit, Category("Slow")]
    public void The_slow_case_passes(string name) => AssertPasses(Run(name));

    [Test]
    public void The_bar_of_the_traffic_fold_covers_the_truth_where_two_healing_times_agree_by_chance()
    {
        var result = Run("traffic");

        AssertPasses(result);
        var (sigma, error) = result.Quantities["main.LP1.sigma"];
        Assert.That(error, Is.InRange(Math.Abs(sigma - 0.1493934), 1e-3));
    }

    [TestCase("ising", "m should stay at"), TestCase("repressilator", "At HB1"), Explicit, Category("Slow")]
    public void A_false_claim_is_not_confirmed_even_on_its_own(string name, string cause)
    {
        if (name == "ising")
            Programs.Require("g++");

        var claim = Run(name, only: "false").Claims.Single();

        Assert.That(claim.Verdict, Is.EqualTo(Verdict.Inconclusive));
        Assert.That(claim.Remark, Does.StartWith("Plain runs disagree with the curve.").And.Contain(cause));
    }

    [Test]
    public void A_cycle_of_another_period_than_the_guess_is_named()
    {
        var result = Run("roessler", null, "p = 3.5", "p = 2.5", "[2, 5]", "[2.4, 2.6]", "\"orbit.PD1.p\"\nexpect = 3.837358",
            "\"orbit.EP2.p\"\nexpect = 2.6");

        AssertPasses(result);
        Assert.That(result.Overviews.Single()
            .Notes, Has.One.Match(@"^The cycle that was found has the period 5\.74\d+, where the guess had 11\.5\.$"));
    }

    [TestCase("print(json.dumps({'error': 'too long'}), flush=True); continue"), TestCase("sys.exit(3)")]
    [TestCase("import time; time.sleep(600)", Explicit = true, Category = "Slow"), TestCase("request['times'] = request['times'][:2]")]
    public void A_worker_that_gives_no_long_run_does_not_fail_its_study(string refusal)
    {
        using var folder = new Scratch();
        folder.Write("simulator.py", File.ReadAllText(StudyFiles.Case("simulator.py")).Replace(
            "        try:\n            reply = burst(field, json.loads(line))",
            "        request = json.loads(line)\n        if len(request['times']) > 2 and request['times'][-1] > 30:\n"
            + $"            {refusal}\n"
            + "        try:\n            reply = burst(field, request)"));
        var study = File.ReadAllText(StudyFiles.Case("switch.toml")).Replace("[simulator]", "[simulator]\ntimeout = 10");

        var result = StudyFiles.Run(folder.Write("study.toml", study));

        AssertPasses(result);
        Assert.That(
            result.Claims.Single(claim => claim.Claim.Id == "audit.direct").Caveats,
            Has.One.StartsWith("main: whether a stable state stays was not checked at 2 rows: a run of several times delta was refused"));
    }

    private static StudyResult Run(string name, string only = null, params string[] edits)
    {
        using var folder = new Scratch();
        foreach (var file in new[] { "models.py", "ising.cpp" })
            File.Copy(StudyFiles.Case($"trust/{file}"), folder.PathOf(file));
        var study = edits.Chunk(2)
            .Aggregate(File.ReadAllText(StudyFiles.Case($"trust/{name}.toml")), (text, edit) => text.Replace(edit[0], edit[1]));
        using var loaded = StudyFile.Load(folder.Write("study.toml", study), new StudyFileOptions { Workers = 1 });
        return loaded.Study.Run(new RunOptions { Only = only });
    }

    private static void AssertPasses(StudyResult result) => Assert.That(result.Passed, Is.True, result.Complaints());
}
