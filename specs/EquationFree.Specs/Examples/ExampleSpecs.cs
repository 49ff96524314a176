using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace EquationFree.Specs.Examples;

/// <summary>Runs a copy of a folder under examples/ through the real tool, and holds it to the answers of its separate script.</summary>
[TestFixture("traffic", "jam.LP2.v0", 1.407)] // Where the fold would be if the drivers were alike.
[TestFixture("contagion", "endemic.LP2.contact", 0.0332)] // Where the fold would be if there were no hysteresis.
[TestFixture("oxidation", "main.LP1.beta", 2.52)] // The same.
[TestFixture("trigger", "main.LP2.vin", -0.5359)] // The same.
[TestFixture("lattice", "main.LP1.epsilon", 0.9455)] // Where the fold would be with no healing.
[Parallelizable, Explicit, Category("Slow")]
public sealed class ExampleSpecs(string example, string quantity, double wrongValue)
{
    private Scratch folder;
    private ToolRun run;
    private JsonNode results;

    [OneTimeSetUp]
    public void Run_the_study()
    {
        folder = new Scratch();
        Programs.Require("python3");
        if (example is "oxidation" or "lattice")
            Programs.Require("g++");
        if (example == "trigger")
            Programs.Require("ngspice");
        var source = Repository.PathOf($"examples/{example}");
        foreach (var file in Directory.GetFiles(source).Concat(Directory.GetFiles(source, "*.verified.csv", SearchOption.AllDirectories)))
            folder.Write(Path.GetRelativePath(source, file), File.ReadAllText(file));

        run = new Tool(folder.Root).Run("run", "study.toml");
        Assert.That(folder.PathOf("reports/latest/results.json"), Does.Exist, run.Error);
        results = JsonNode.Parse(folder.Read("reports/latest/results.json"));
    }

    [OneTimeTearDown]
    public void Delete_the_copy() => folder.Dispose();

    [Test]
    public void The_study_passes_with_its_audit()
    {
        Assert.That(run.Status, Is.Zero, run.Output);
        Assert.That(Claims(results, "confirmed"), Is.SupersetOf(new[] { "audit.healing", "audit.lifting", "audit.transversality" }));
    }

    [Test]
    public void The_error_bars_and_the_claims_cover_the_independent_answers()
    {
        var answers = Answers();

        var claims = results["claims"].AsArray().Where(claim => $"{claim["source"]}".EndsWith("answers.py", StringComparison.Ordinal));
        Assert.That(claims.Count(), Is.EqualTo(5));
        foreach (var claim in claims)
            Assert.That(answers[(string)claim["quantity"]].Value, Is.InRange((double)claim["lower"], (double)claim["upper"]));
        foreach (var (name, (value, accuracy)) in answers)
        {
            var measured = results["quantities"][name];
            Assert.That((double)measured["value"], Is.EqualTo(value).Within((double)measured["error"] + accuracy), name);
        }
    }

    [Test]
    public void A_wrong_claim_is_refuted()
    {
        var claim = Invariant($"\n[[claim]]\nid = \"wrong\"\nquantity = \"{quantity}\"\nexpect = {wrongValue}\natol = 0.001\n");
        var study = folder.Write("wrong.toml", folder.Read("study.toml") + claim);

        var wrong = new Tool(folder.Root).Run("run", study, "--resume");

        Assert.That(wrong.Status, Is.EqualTo(1), wrong.Error);
        Assert.That(Claims(JsonNode.Parse(folder.Read("reports/latest/results.json")), "refuted"), Is.EqualTo(new[] { "wrong" }));
    }

    private static IEnumerable<string> Claims(JsonNode results, string verdict) =>
        results["claims"].AsArray().Where(claim => (string)claim["verdict"] == verdict).Select(claim => (string)claim["id"]);

    private Dictionary<string, (double Value, double Accuracy)> Answers()
    {
        using var script = Process.Start(new ProcessStartInfo("python3", [folder.PathOf("answers.py")]) { RedirectStandardOutput = true });
        var rows = script.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','));
        script.WaitForExit();
        Assert.That(script.ExitCode, Is.Zero);
        return rows.ToDictionary(row => row[0], row => (Number(row[1]), Number(row[2])));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
