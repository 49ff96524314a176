using EquationFree.Studies.Files;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Studies with known answers, from the file through Python workers to the verdicts.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class CaseSpecs
{
    private static readonly double Fold = 2 / Math.Sqrt(27);

    [SetUp]
    public void RequirePython() => Programs.Require("python3");

    [Test]
    public void The_switch_has_two_folds_and_costs_at_most_470_bursts_and_its_direct_checks()
    {
        using var folder = new Scratch();

        var result = Passing("switch.toml", new StudyFileOptions { Workers = 2, Journal = folder.PathOf("journal") });

        Assert.That(Labels(result), Is.EqualTo("EP LP LP EP"));
        AssertAt(result, "main.LP1.p", Fold);
        AssertAt(result, "main.LP2.p", -Fold);
        AssertAt(result, "main.LP1.x", -1 / Math.Sqrt(3), 1e-3);
        AssertStable(result, "x", x => 3 * x * x - 1);
        var journalled = File.ReadLines(folder.PathOf("journal")).Count() - 1;
        var direct = result.Quantities["audit.direct.runs"].Value;
        Assert.That(journalled - direct, Is.InRange(20, 470));
        Assert.That(direct, Is.InRange(20, 0.15 * (journalled - direct)));
        Assert.That(result.Settings["bursts that workers ran"], Is.EqualTo(Invariant($"{journalled}")));
    }

    [Test]
    public void A_partial_run_records_its_settings_too()
    {
        using var file = StudyFile.Load(StudyFiles.Case("switch.toml"));

        Assert.That(file.Study.Run(new RunOptions { Only = "two-folds" }).Settings["t_skip"], Is.EqualTo("16"));
    }

    [Test]
    public void A_trajectory_is_held_to_its_golden()
    {
        using var folder = new Scratch();
        File.Copy(StudyFiles.Case("simulator.py"), folder.PathOf("simulator.py"));
        var head = File.ReadAllText(StudyFiles.Case("switch.toml")).Split("[[branch]]")[0];
        StudyResult At(string p) => StudyFiles.Run(folder.Write("study.toml", head.Replace("p = 1\n", $"p = {p}\n") + """
            [[trajectory]]
            name = "rise"
            start = { x = 0.5 }
            duration = 20
            golden = { atol = 1e-4 }
            """));

        var first = At("1");
        Assert.That(first.Complaints(), Does.Contain("rise.verified.csv is missing"));
        folder.Write("golden/rise.verified.csv", first.Tables["rise"].ToCsv());

        Assert.That(At("1.00001").Complaints(), Is.Empty);
        Assert.That(At("1.01").Complaints(), Does.StartWith("golden.rise"));
    }

    [Test]
    public void The_circle_closes_after_one_lap()
    {
        var result = Passing("circle.toml");

        var table = result.Tables["main"];
        Assert.That((table["p"].Numbers[^1], table["x"].Numbers[^1]), Is.EqualTo((table["p"].Numbers[0], table["x"].Numbers[0])));
        AssertAt(result, "main.LP.count", 2);
        AssertAt(result, "main.LP1.p", 1);
        AssertAt(result, "main.LP2.p", -1);
        AssertStable(result, "x", x => x);
    }

    [Test]
    public void The_crossing_is_a_branch_point_and_both_halves_are_found()
    {
        var result = Passing("crossing.toml");

        Assert.That(Labels(result), Is.EqualTo("EP BP LP EP"));
        AssertAt(result, "main.BP1.p", 0);
        AssertAt(result, "main.LP1.p", 0.25);
    }

    [Test]
    public void The_brusselator_has_a_Hopf_point()
    {
        var result = Passing("brusselator.toml");

        Assert.That(Labels(result), Is.EqualTo("EP HB EP"));
        AssertAt(result, "main.HB1.p", 2);
        AssertStable(result, "p", p => 2 - p);
    }

    [Test, Explicit, Category("Slow")]
    public void The_noisy_switch_has_error_bars_that_cover_its_folds()
    {
        var result = Passing("noisy-switch.toml");

        Assert.That(Labels(result), Is.EqualTo("EP LP LP EP"));
        AssertAt(result, "main.LP1.p", Fold, 0.02);
        AssertAt(result, "main.LP2.p", -Fold, 0.02);
    }

    [Test]
    public void The_provenance_gives_the_settings_and_the_seed()
    {
        var settings = Passing("brusselator.toml").Settings.Select(setting => $"{setting.Key}: {setting.Value}");

        Assert.That(settings, Is.SupersetOf(new[]
        {
            "simulator: python3 simulator.py brusselator", "liftings: default, skewed", "parameter p: 1",
            "t_skip: 16", "delta: 5", "ensemble: 1", "seed: 1",
        }));
    }

    [Test]
    public void The_built_in_model_passes_without_limits()
    {
        using var folder = new Scratch();
        var study = File.ReadAllText(StudyFiles.Case("traffic.toml")).Split("limits")[0].Replace(", \"uniform-speed\"", "");

        var result = StudyFiles.Run(folder.Write("study.toml", study));

        Assert.That(result.Passed, Is.True, result.Complaints());
        AssertAt(result, "jam.LP.count", 1);
    }

    [Test]
    public void The_branch_up_to_a_wall_is_kept_and_the_study_fails()
    {
        var result = StudyFiles.Run(StudyFiles.Case("wall.toml"));

        Assert.That((result.Passed, Labels(result)), Is.EqualTo((false, "EP MX")));
        Assert.That(result.Claims.Single(claim => claim.Claim.Id == "main.complete").Verdict, Is.EqualTo(Verdict.Refuted));
        Assert.That(result.Tables["main"]["p"].Numbers[^1], Is.InRange(0.49, 0.5));
    }

    private static StudyResult Passing(string name, StudyFileOptions options = null)
    {
        var result = StudyFiles.Run(StudyFiles.Case(name), options);
        Assert.That(result.Passed, Is.True, result.Complaints());
        return result;
    }

    private static string Labels(StudyResult result) => string.Join(' ', Texts(result, "label").Where(label => label.Length > 0));

    private static IEnumerable<string> Texts(StudyResult result, string column) =>
        Enumerable.Range(0, result.Tables["main"].RowCount).Select(result.Tables["main"][column].Text);

    private static void AssertAt(StudyResult result, string name, double truth, double tolerance = 1e-4)
    {
        var quantity = result.Quantities[name];
        Assert.That(quantity.Value, Is.EqualTo(truth).Within(Math.Min(tolerance, quantity.Error)), $"{name} is {quantity}");
    }

    /// <summary>Each point that is clear of the boundary is stable just where the margin is positive.</summary>
    private static void AssertStable(StudyResult result, string column, Func<double, double> margin)
    {
        var points = result.Tables["main"][column].Numbers.Select(margin).Zip(Texts(result, "stable"))
            .Where(point => Math.Abs(point.First) > 0.01);
        Assert.That(
            points.Select(point => (point.First > 0, point.Second)).Distinct(),
            Is.EquivalentTo(new[] { (true, "true"), (false, "false") }));
    }
}
