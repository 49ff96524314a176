using EquationFree.Bursts;
using EquationFree.Studies.Files;
using EquationFree.Studies.Toml;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Crossing branches, curves of Hopf points and cycles, from the study file to the verdicts, mostly without a worker.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class DiagramCaseSpecs
{
    private const string Orbit = "name = \"orbit\"\n";

    private static readonly Dictionary<string, Textbook> Models = new()
    {
        ["bautin"] = Textbook.Bautin,
        ["brusselator"] = Textbook.Brusselator with { Names = ("b", "a") },
        ["hidden"] = Textbook.Brusselator with { IsHidden = true },
        ["lorenz"] = Textbook.Lorenz with { Names = ("rho", "q") },
        ["roessler"] = Textbook.Roessler with { Names = ("c", "q") },
        ["takens"] = Textbook.Takens,
    };

    [TestCase("bautin"), TestCase("brusselator"), TestCase("hidden"), TestCase("lorenz"), TestCase("roessler"), TestCase("takens")]
    public void The_case_passes_with_its_audit(string name)
    {
        var result = Run(name);

        Assert.That(result.Passed, Is.True, result.Complaints());
    }

    [Test]
    public void The_tables_have_their_columns_and_curves_that_share_a_parameter_one_figure()
    {
        var result = Run("brusselator");

        string Header(string table) => string.Join(' ', result.Tables[table].Columns.Select(column => column.Name));
        Assert.That(
            Header("orbit"), Does.StartWith("b period x_min x_max y_min y_max stable label growth_rate").And.EndWith("trivial_multiplier"));
        Assert.That(Header("onset"), Does.StartWith("a b x y frequency label"));
        Assert.That(result.Quantities["onset.UZ1.frequency"].Value, Is.EqualTo(2).Within(1e-5));
        var lines = result.Figures.Single(figure => figure.Name == "main.diagram").Panels[0].Series;
        Assert.That(lines.Select(line => line.Label), Is.EqualTo(new[] { "stable", "unstable", "stable cycle", null }));
        Assert.That(
            lines[2].Points.Select(point => point.Y), Has.Some.EqualTo(0.37055).Within(1e-4).And.Some.EqualTo(3.75177).Within(1e-4));
        Assert.That(result.Figures.Single(figure =>
            figure.Name == "orbit.portraits").Panels[0].Series.Select(line => line.Label), Has.One.EqualTo("b = 3"));
    }

    [Test]
    public void Folds_and_hopf_points_share_a_plane()
    {
        var result =
            Run("takens", "[[hopf]]", "[[fold]]\nname = \"edge\"\nfrom = \"main.LP1\"\nparameter = \"q\"\nrange = [-1.5, 1]\n[[hopf]]");

        var plane = result.Figures.Single(figure => figure.Name == "edge.plane").Panels.Single();
        Assert.That((plane.X.Label, plane.Y.Label, plane.Annotations.Single().Text), Is.EqualTo(("p", "q", "BT1")));
        Assert.That(plane.Series[0].Points.Select(point => point.X - point.Y * point.Y / 4), Is.All.Zero.Within(1e-5));
        Assert.That(
            result.Figures.Single(figure => figure.Name == "onset").Panels[0].X.Range?.Upper, Is.GreaterThan(0.01), "p is constant");
        Assert.That(plane.Series[1].Points.Select(point => point.X), Is.All.Zero.Within(1e-5));
    }

    [Test]
    public void A_curve_may_start_on_a_crossing_branch_that_comes_later_in_the_file()
    {
        var result = Run("lorenz", "[[branch]]\nname = \"main\"", "[[cycle]]\nname = \"orbit\"\nfrom = \"rolls.HB2\"\nrange = [24, 25]\n"
            + "[[branch]]\nname = \"back\"\nfrom = \"rolls.BP1\"\nrange = [0, 2]\n[[branch]]\nname = \"main\"");

        Assert.That(result.Passed, Is.True, result.Complaints());
        Assert.That(result.Tables["back"]["x"].Numbers, Is.All.Zero.Within(1e-6));
        Assert.That(result.Tables["orbit"]["x_min"].Numbers, Is.All.Positive);
    }

    [Test]
    public void A_point_that_was_not_found_fails_with_those_that_were()
    {
        var result = Run("bautin", "main.HB1", "main.HB2");

        Assert.That(result.Claims.Single(claim => claim.Claim.Id == "orbit.complete").Verdict, Is.EqualTo(Verdict.Refuted));
        Assert.That(result.Complaints(), Does.Match("'main' has no HB2. Its points are EP1 at p = -1, HB1 at p = .*, EP2 at p = 0.5"));
    }

    [Test]
    public void A_simulator_that_is_found_to_be_random_fails_by_name()
    {
        var noisy =
            new Wrapped(burst => Models["roessler"].Run([burst with { X = [.. burst.X.Select(x => x + 1e-3 * (burst.Seed % 7))] }])[0]);

        Assert.That(Read("roessler", noisy).Run().Complaints(), Does.Contain("cycles of a random simulator is not supported"));
    }

    [TestCase("bautin", "[simulator]", "[simulator]\nstochastic = true", "line 21: a branch of cycles of a random simulator")]
    [TestCase("takens", "delta = 0.5", "delta = 0.5\nensemble = 5", "a curve of Hopf points of a random simulator is not supported")]
    [TestCase("lorenz", "[simulator]", "[simulator]\nstochastic = true", "a branch from a branch point of a random simulator")]
    [TestCase("bautin", "[simulator]", "[simulator]\ntime_step = 0.5", "cycles of a simulator with a time_step are not supported")]
    [TestCase("bautin", "main.HB1", "main.LP1", "main.HB1")]
    [TestCase("bautin", "main.HB1", "orbit.PD1", "going on from a point of a [[cycle]] is not supported")]
    [TestCase("bautin", Orbit, Orbit + "period = 6\n", "'period' does not go with 'from'")]
    [TestCase("bautin", Orbit, Orbit + "at = [2]\n", "within the range, [-1, 0.5]")]
    [TestCase("roessler", "period = 5.7", "", "needs the key 'period'")]
    [TestCase("roessler", "period = 5.7", "period = 5.7\nmax_period = 5", "longer than the period")]
    [TestCase("roessler", "orbit.PD1.c\"\nexpect", "orbit.PD1.x\"\nexpect", "unknown quantity")]
    [TestCase("lorenz", "main.BP1\"\n\n", "rolls.BP1\"\n\n", "'rolls' would have to start on itself")]
    [TestCase("takens", "parameter = \"q\"", "parameter = \"p\"", "a Hopf point is followed in a second parameter")]
    public void What_cannot_be_done_is_refused_before_any_burst(string name, string old, string wrong, string message) =>
        Assert.That(() => Read(name, simulator: null, old, wrong), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test, Explicit, Category("Slow")]
    public void A_golden_holds_the_cycles_and_a_resumed_run_repeats_no_burst()
    {
        Programs.Require("python3");
        using var folder = new Scratch();
        var study = Text("roessler", "../ordinary/", "", "\"0.02\"", "\"0.1\"", "c = 2.5", "c = 2.8", "[2, 3.2]", "[2.8, 2.85]");
        var model = File.ReadAllText(StudyFiles.Case("ordinary/models.py"));
        var path = folder.Write("study.toml", study.Replace(Orbit, Orbit + "golden = { atol = 1e-3 }\n"));
        folder.Write("models.py", model);
        var tool = new Tool(folder.Root);
        string[] run = ["run", "study.toml", "--out", "out", "--jobs", "1"];
        var first = tool.Run(run);
        Assert.That(first.Status, Is.EqualTo(1));
        Assert.That(first.Output, Does.Match(@"FAILED +golden\.orbit"));
        Assert.That(tool.Run("golden", "accept", "orbit", "--reason", "first").Status, Is.Zero);

        var journal = folder.Read("out/bursts.journal");
        Assert.That(tool.Run([.. run, "--resume"]).Status, Is.Zero);
        Assert.That(folder.Read("out/bursts.journal"), Has.Length.EqualTo(journal.Length));

        // A clock that runs a thousandth faster changes nothing but the period.
        folder.Write("models.py", model.Replace("dt = duration / steps", "dt = 1.001 * duration / steps"));
        Assert.That(StudyFiles.Run(path).Complaints(), Does.Contain("golden.orbit").And.Contain("period"));
    }

    private static string Text(string name, params string[] edits) =>
        edits.Chunk(2).Aggregate(File.ReadAllText(StudyFiles.Case($"diagrams/{name}.toml")), (text, edit) =>
            text.Contains(edit[0], StringComparison.Ordinal) ? text.Replace(edit[0], edit[1]) : throw new ArgumentException(edit[0]));

    private static Study Read(string name, ISimulator simulator, params string[] edits) =>
        new StudyReader(new TomlTree(StudyFiles.Case($"diagrams/{name}.toml")).Parse(Text(name, edits)), _ => simulator, output: null)
            .Read();

    private static StudyResult Run(string name, params string[] edits) => Read(name, Models[name], edits).Run();
}
