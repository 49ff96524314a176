using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Textbook flows and maps, from the study file through a Python worker to the verdicts.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class OrdinaryCaseSpecs
{
    [SetUp]
    public void RequirePython() => Programs.Require("python3");

    [TestCase("corner"), TestCase("dose"), TestCase("doubling"), TestCase("hodgkin-huxley"), TestCase("phase"), TestCase("reactor")]
    [TestCase("rotor"), TestCase("sirs"), TestCase("threshold"), TestCase("two-cycle"), TestCase("window")]
    public void The_case_passes_with_its_audit(string name) => AssertPasses(Run(name));

    [TestCase("dose", "scale = \"log\"\n", ""), TestCase("dose", "scale = \"log\"\n", "", "[1e-06, 10]", "[0, 10]")]
    [TestCase("window", "[1e-06, 10]", "[0, 10]"), TestCase("window", "s = 1\n", "s = 1e-06\n")]
    [TestCase("two-cycle", "time_step = 1\n", ""), TestCase("doubling", "delta = 1", "delta = 2")]
    [TestCase("doubling", "delta = 1", "delta = 4", "time_step = 1\n", ""), TestCase("doubling", "t_skip = 0", "t_skip = 1")]
    [TestCase("hodgkin-huxley", "t_skip = 0", "t_skip = 2"), TestCase("sirs", "t_skip = 0", "t_skip = 0.5")]
    [TestCase("corner", "t_skip = 0", "t_skip = 0.5"), TestCase("rotor", "t_skip = 1", "t_skip = 0", "delta = 1", "delta = 0.5")]
    [Explicit, Category("Slow")]
    public void It_passes_with_other_settings_too(string name, params string[] edits) => AssertPasses(Run(name, edits));

    [Test]
    public void The_endemic_branch_ends_where_it_meets_the_one_on_its_limit()
    {
        var result = Run("threshold", "i = 0.01", "i = 0.5");

        AssertPasses(result);
        Assert.That(result.Quantities["main.EP1.b"].Value, Is.EqualTo(1).Within(1e-5));
        Assert.That(result.Quantities["main.EP1.i"].Value, Is.Zero);
    }

    [Test]
    public void The_conserved_quantity_is_named() =>
        Assert.That(Run("sirs").Overviews.Single()
            .Notes, Has.One.EqualTo("The simulator conserves s + i + r. It is held at its starting value, 1."));

    [Test]
    public void An_angle_that_is_not_declared_is_the_likely_cause_of_giving_up() =>
        Assert.That(Run("phase", "periodic = { theta = 6.283185307179586 }\n", "").Complaints(), Does.Contain("declare that periodic"));

    [TestCase(-1.570796, Verdict.Confirmed), TestCase(4.712389, Verdict.Confirmed), TestCase(1.570796, Verdict.Refuted)]
    public void A_claim_on_an_angle_holds_on_any_turn(double theta, Verdict verdict)
    {
        var result = Run("phase", "quantity = \"main.LP2.p\"\nexpect = -1\natol = 1e-05",
            Invariant($"quantity = \"main.LP2.theta\"\nexpect = {theta}\natol = 1e-4"));

        Assert.That(result.Claims.Single(claim => claim.Claim.Id == "main.LP2.p").Verdict, Is.EqualTo(verdict));
    }

    [Test]
    public void The_table_has_the_growth_rate_and_the_errors_after_the_labels()
    {
        var result = Run("doubling");

        var table = result.Tables["main"];
        Assert.That(
            table.Columns.Select(column => column.Name), Is.EqualTo("r x stable label growth_rate unstable decided x_error".Split(' ')));
        foreach (var (row, r) in table["r"].Numbers.Index().Where(row => Math.Abs(row.Item - 2) > 0.01 && Math.Abs(row.Item - 3) > 0.01))
        {
            Assert.That(table["growth_rate"].Numbers[row], Is.EqualTo(Math.Log(Math.Abs(2 - r))).Within(1e-3));
            Assert.That(table["unstable"].Numbers[row], Is.EqualTo(r > 3 ? 1 : 0));
            Assert.That(table["x_error"].Numbers[row], Is.InRange(Math.Abs(table["x"].Numbers[row] - (1 - 1 / r)), 1e-4));
        }

        var (rate, error) = result.Quantities["main.EP2.growth_rate"];
        Assert.That(error, Is.InRange(Math.Abs(rate - Math.Log(1.5)), 1e-3));
    }

    [Test]
    public void A_worker_that_dies_of_a_fractional_time_is_asked_only_for_whole_ones([Values(1, 2, 30)] int delta)
    {
        using var folder =
            Copy("doubling", "time_step = 1\n", "", "delta = 1", $"delta = {delta}", "r = 2\n", "r = 2.95\n", "[1.5, 3.5]", "[2.9, 3.05]");
        folder.Write(
            "models.py", folder.Read("models.py").Replace("round(duration)", "int(duration) if duration % 1 == 0 else open('asked', 'w')"));

        AssertPasses(StudyFiles.Run(folder.PathOf("study.toml")));
        Assert.That(folder.PathOf("asked"), Does.Not.Exist);
    }

    [Test]
    public void A_worker_that_dies_of_a_further_time_has_only_refused_it()
    {
        using var folder = Copy("threshold");
        folder.Write(
            "models.py", folder.Read("models.py").Replace("    steps = max", "    assert (duration * 8) % 1 == 0\n    steps = max"));

        AssertPasses(StudyFiles.Run(folder.PathOf("study.toml")));
    }

    [Test]
    public void A_variable_may_have_the_name_of_an_added_column()
    {
        var result = Run("doubling", "[\"x\"]", "[\"unstable\"]", "{ x = ", "{ unstable = ");

        AssertPasses(result);
        Assert.That(result.Quantities["main.PD1.unstable"].Value, Is.EqualTo(2.0 / 3).Within(1e-5));
    }

    [TestCase("doubling", "delta = 1", "delta = 1.5", "must be a multiple of the simulator's time_step, 1, not 1.5")]
    [TestCase("dose", "[1e-06, 10]", "[0, 10]", "a logarithmic scale needs a range above zero")]
    [TestCase("dose", "\"log\"", "\"ln\"", "unknown scale 'ln'")]
    [TestCase("phase", "theta = 6.283185307179586", "phi = 1", "unknown key 'phi'")]
    [TestCase("corner", "[\"x\"]", "[\"x\"]\ndomain = { x = [1, 2] }", "within the simulator's domain, [1, 2]")]
    [TestCase("corner", "main.LP1.p\"\nexpect", "main.LP1.frequency\"\nexpect", "unknown quantity")]
    public void A_wrong_setting_is_refused(string name, string old, string wrong, string message) =>
        Assert.That(() => Run(name, old, wrong), Throws.TypeOf<EquationFree.Verification.InputException>().With.Message.Contains(message));

    /// <summary>A copy of a case, with pairs of an old text and a new one.</summary>
    internal static Scratch Copy(string name, params string[] edits)
    {
        var (folder, study) = (new Scratch(), File.ReadAllText(StudyFiles.Case($"ordinary/{name}.toml")));
        foreach (var edit in edits.Chunk(2))
        {
            Assert.That(study, Does.Contain(edit[0]));
            study = study.Replace(edit[0], edit[1]);
        }

        folder.Write("study.toml", study);
        File.Copy(StudyFiles.Case("ordinary/models.py"), folder.PathOf("models.py"));
        return folder;
    }

    private static StudyResult Run(string name, params string[] edits)
    {
        using var folder = Copy(name, edits);
        return StudyFiles.Run(folder.PathOf("study.toml"));
    }

    private static void AssertPasses(StudyResult result) => Assert.That(result.Passed, Is.True, result.Complaints());
}
