using EquationFree.Reporting;
using EquationFree.Reporting.Formats;
using EquationFree.Specs.Studies.Files;
using EquationFree.Specs.Verification.Tables;
using EquationFree.Verification;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Golden;

/// <summary>Goldens as a study file uses them, from the first run to their review.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class GoldenStudySpecs : IDisposable
{
    private const string Curve = "golden = { curve = ['x', 'u'], strict = false }", Beside = "x,u,w / 0,0,1 / 1,1,2";

    private readonly Scratch scratch = new();

    private GoldenReview Review => new(scratch.PathOf("golden")) { IsCi = false };

    public void Dispose() => scratch.Dispose();

    private GoldenFolder Folder(bool ci = false) => new(scratch.PathOf("golden"), "a test") { IsCi = ci, Output = scratch.PathOf("out") };

    private StudyResult Run(string table, string keys)
    {
        scratch.Write("t.txt", Text.Lines(table));
        var study = scratch.Write("study.toml", $"[[table]]\nname = 't'\nfile = 't.txt'\n{keys}");
        return StudyFiles.Run(study, new() { Output = scratch.PathOf("out") });
    }

    /// <summary>Accepts what the last run left, which is in the output folder when these tests themselves run under CI.</summary>
    private void Accept() => Review.Accept("first results", from: scratch.Root);

    [TestCase("keff = 1.0021 / x,u / 1,2", "keff = 0.7 / x,u / 1,2", "golden = true", false, "At keff: expected 1.0021, actual 0.7")]
    [TestCase("keff = 1.0021 / x,u / 1,2", "x,u / 1,2", "golden = true", false, "Missing from the actual file: 'keff'")]
    [TestCase("keff = 1.0021 / x,u / 1,2", "keff = 1.0022 / x,u / 1,2", "golden = { rtol = 1e-3 }", true, "confirmed")]
    [TestCase("x,u / 1,2 / L2 error: 1e-3", "x,u / 1,2 / L2 error: 1e-3", "golden = true", true, "confirmed")]
    [TestCase("x,u / 1,2 / L2 error: 1e-3", "x,u / 1,2 / L2 error: 0.95", "golden = true", false, "expected 0.001, actual 0.95")]
    [TestCase("x,u / 1,2", "x,u / 1,2 / Not converged", "golden = true", false, "only the actual one has 'Not converged'")]
    [TestCase(Beside, "x,u,w / 0,0,5 / 1,1,6", "golden = { curve = ['x', 'u'] }", false, "the tables differ in 'w'")]
    [TestCase("Run 1 / x,u / 1,2", "Run 2 / x,u / 1,2", "golden = { strict = false }", true,
        "Not compared: line 1 of the actual file, outside the table: 'Run 2'")]
    [TestCase(Beside, "x,u,w / 0,0,5 / 1,1,6", Curve, true, "Not compared: 'w'.")]
    [TestCase(Beside, "x,u,w / 0,0,1 / 1,1,NaN", Curve, false, "Column 'w' has turned to NaN")]
    [TestCase(Beside, "x,u / 0,0 / 1,1", Curve, false, "Column 'w' is missing")]
    [TestCase(Beside, "x,u,w / 0,0,1 / 1,1,NaN", "golden = { curve = ['x', 'u'], ignore = ['w'] }", true, "Not compared: 'w'.")]
    [TestCase("t,F / 0,1e6 / 1,0.01", "t,F / 0,1e6 / 1,-0.02", "golden = { span_tol = 1e-6 }", true, "confirmed")]
    [TestCase("m,s / 1,0.1", "m,s / 1.2,0.11", "golden = { sigma = { m = 's' } }", true, "Not compared: 's'.")]
    [TestCase("m,s / 1,0.1", "m,s / 2,0.1", "golden = { sigma = 'm=s' }", false, "column m")]
    [TestCase("x,y,u / 1,1,5 / 1,2,6", "x,y,u / 1,2,6 / 1,1,5", "golden = { key = ['x', 'y'] }", true, "confirmed")]
    [TestCase("wall = 1 / Step T / 0 1", "wall = 2 / Step T / 0 1", "block = 'Step'\ngolden = true", false, "skip in a study")]
    [TestCase("wall = 1 / Step T / 0 1", "wall = 2 / Step T / 0 1", "block = 'Step'\nskip = 'wall'\ngolden = true", true, "skipped")]
    [TestCase("E=1.5 eV /  / took 3", "E=1.5001 eV /  / took 9", "text = true\nskip = ['took']\ngolden = { rtol = 1e-3 }", true, "skipped")]
    [TestCase("# E=1.5 eV", "# E=1.6 eV", "text = true\ngolden = { rtol = 1e-3 }", false,
        "line 1 (after '# E='): expected 1.5, actual 1.6")]
    public void A_run_says_what_its_golden_found_and_left_out(string accepted, string later, string keys, bool passes, string says)
    {
        Run(accepted, keys);
        Accept();
        var result = Run(later, keys);
        Assert.That(TextSummary.Write(result), Does.Contain(says));
        Assert.That(result.Passed, Is.EqualTo(passes));
    }

    [Test]
    public void A_vacuous_tolerance_is_refused_before_there_is_a_golden() => Assert.That(
        () => Run("x,u / 0,0 / 1e-9,1", "golden = { curve = ['x', 'u'], atol = 1e-6 }"),
        Throws.TypeOf<InputException>().With.Message.Contains("columns = { x = "));

    [Test]
    public void Our_own_curves_may_gain_columns_that_hold_anything([Values] bool isBranch)
    {
        var options =
            new CompareOptions { Pairing = isBranch ? Pairing.AsBranch("p", "x") : Pairing.AsCurve("p", "x"), IsOwnCurve = !isBranch };
        scratch.Write("golden/a.verified.csv", "p,x,x_error\n0,0,1\n1,1,1\n");
        var check = Folder().Check("a", Text.Parse("p,x,x_error,growth_rate / 0,0,NaN,-inf / 1,1,NaN,1"), options);
        Assert.That(check.Summary, Does.StartWith("Same").And.EndWith("Not compared: 'x_error', 'growth_rate'."));
    }

    [TestCase("", "", "", null)]
    [TestCase("probes.dat", "2.6", "2.7", "golden.probes")]
    [TestCase("forces.dat", "4.6", "4.7", "golden.forces")]
    [TestCase("rates.txt", "4.0e-02", "5.0e-02", "golden.rates")]
    public void Released_goldens_pass_as_they_are_and_still_guard(string file, string before, string after, string? fails)
    {
        CopyReleased();
        if (file != "")
            scratch.Write(file, scratch.Read(file).Replace(before, after));
        var result = StudyFiles.Run(scratch.PathOf("study.toml"));
        Assert.That(result.Claims, Has.Count.EqualTo(8));
        Assert.That(result.Claims.SingleOrDefault(claim => !claim.IsAsExpected)?.Claim.Id, Is.EqualTo(fails), result.Complaints());
        Assert.That(result.Claims[0].Remark, Does.Contain("'keff = 1.0021'").And.Contain("accept it anew"));
    }

    [Test]
    public void A_released_golden_cannot_lean_on_a_vacuous_tolerance()
    {
        CopyReleased();
        scratch.Write("pulse.csv", "t,u,steps\n0,1,1\n1e-9,0,7\n2e-9,1,9\n");
        Assert.That(() => StudyFiles.Run(scratch.PathOf("study.toml")), Throws.TypeOf<InputException>().With.Message.Contains("spans"));
    }

    [Test]
    public void Goldens_are_accepted_by_name_and_NaN_is_pointed_out()
    {
        Folder().Check("a", Text.Parse("u,v,w / 1,NaN,"));
        Folder().Check("b", Text.Parse("u / 1"));
        Assert.That(() => Review.Accept("why", ["a", "c"]), Throws.TypeOf<InputException>().With.Message.Contains("These do: 'a', 'b'"));
        var run = new Tool(scratch.Root).Run("golden", "accept", "a", "--reason", "why,=1+1");
        Assert.That((run.Status, run.Output.Trim()), Is.EqualTo((0, "Accepted a.")));
        Assert.That(run.Error, Does.Contain("a holds NaN or infinity, in 'v'."));
        Assert.That(scratch.Read("golden/a.verified.csv"), Does.Contain("why, =1+1"));
        Assert.That(Review.Status().Select(golden => golden.State), Is.EqualTo(new[] { GoldenState.NotChecked, GoldenState.New }));
    }

    [Test]
    public void A_strict_status_needs_every_golden_to_have_matched()
    {
        int[] Statuses() =>
            [scratch.Run("golden status --dir ~/golden").Status, scratch.Run("golden status --strict --dir ~/golden").Status];
        Run("u / 1", "golden = true");
        Accept();
        Assert.That(Statuses(), Is.EqualTo(new[] { 0, 1 }));
        Run("u / 1", "golden = true");
        Assert.That(Statuses(), Is.EqualTo(new[] { 0, 0 }));
        scratch.Write("golden/forgotten.verified.csv", "u\n1\n");
        Assert.That(Statuses(), Is.EqualTo(new[] { 0, 1 }));
    }

    [Test]
    public void Under_CI_the_table_goes_to_the_output_folder_and_is_accepted_from_there()
    {
        Assert.That(Folder(ci: true).Check("a", Text.Parse("u / 1")).Summary, Does.Contain("download it"));
        Assert.That(scratch.PathOf("golden"), Does.Not.Exist);
        Review.Accept("from CI", from: scratch.PathOf("out"));
        Assert.That(Folder(ci: true).Check("a", Text.Parse("u / 1")).State, Is.EqualTo(GoldenState.Matched));
        Assert.That(Directory.GetFiles(scratch.PathOf("out/received")), Is.Empty);
    }

    [TestCase("CI=true", true)]
    [TestCase("CI=woodpecker", true)]
    [TestCase("TF_BUILD=True", true)]
    [TestCase("CI= TF_BUILD=True", true)]
    [TestCase("CI=false TF_BUILD=True", false)]
    [TestCase("CI=0", false)]
    [TestCase("HOME=/", false)]
    public void CI_is_known_by_what_its_services_set(string environment, bool isCi)
    {
        var variables = environment.Split(' ').Select(setting => setting.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]);
        Assert.That(BuildServer.IsIndicatedBy(variables.GetValueOrDefault), Is.EqualTo(isCi));
    }

    [Test]
    public void No_file_of_a_report_holds_a_control_or_direction_character()
    {
        const string Keys = "golden = true\n[[claim]]\nid = 'c'\nsays = \"a\\u001b[2J\\u202eb\\u009b\"\nquantity = 't.rows'\nexpect = 2";
        var result = Run("Ti\u202Etle / na\u2066me,u / a\u001B\u202E,1", Keys);
        Report.Write(result, scratch.PathOf("report"));
        var files = Directory.GetFiles(scratch.PathOf("report"), "*", SearchOption.AllDirectories);
        Assert.That(files, Has.Length.EqualTo(5));
        Assert.That(files.Select(File.ReadAllText).Append(TextSummary.Write(result)), Has.None.Match("[\u001B\u009B\u202E\u2066]"));
    }

    private void CopyReleased()
    {
        var released = Repository.PathOf("specs/EquationFree.Specs/Verification/Golden/Released");
        foreach (var file in Directory.GetFiles(released, "*", SearchOption.AllDirectories))
            scratch.Write(Path.GetRelativePath(released, file), File.ReadAllText(file));
    }

    [Test]
    public void A_golden_that_keeps_no_lines_is_strict_only_on_request()
    {
        scratch.Write("golden/t.verified.csv", "# eqfree golden, format 1\nx,u\n1,2\n");
        Assert.That(Run("x,u / 1,2 / L2 error: 1", "golden = true").Passed);
        Assert.That(TextSummary.Write(Run("x,u / 1,2 / L2 error: 1", "golden = { strict = true }")), Does.Contain("accept it anew"));
    }

    [TestCase("masked.nc", "masked.nc", true), TestCase("masked.nc", "masked-off.nc", false), TestCase("packed.nc", "rescaled.nc", false)]
    public void Goldens_of_arrays_from_release_0_2_keep_their_meaning(string accepted, string later, bool passes)
    {
        var released = Repository.PathOf("specs/EquationFree.Specs/Verification/Golden/Released/arrays");
        foreach (var golden in Directory.GetFiles(Path.Combine(released, "golden")))
            scratch.Write($"golden/{Path.GetFileName(golden)}", File.ReadAllText(golden));
        var study = File.ReadAllText(Path.Combine(released, "study.toml")).Replace(accepted, later)
            .Replace("../../..", Path.GetFullPath("../../..", released).Replace('\\', '/'));
        var result = StudyFiles.Run(scratch.Write("study.toml", study), new() { Output = scratch.PathOf("out") });
        Assert.That(result.Claims.Count(claim => !claim.IsAsExpected), Is.EqualTo(passes ? 0 : 1), TextSummary.Write(result));
    }

    [Test]
    public void Accepting_warns_of_the_claims_on_that_table_that_failed()
    {
        scratch.Write("t.csv", "x,u\n1,2\n");
        static string Section(string name, int claimed) => $"[[table]]\nname = '{name}'\nfile = 't.csv'\ngolden = true\n"
            + $"[[claim]]\nid = 'end-of-{name}'\nquantity = '{name}.last.u'\nexpect = {claimed}\natol = 0.1\n";
        scratch.Write("study.toml", Section("good", 2) + Section("main", 3));
        var tool = new Tool(scratch.Root);
        tool.Run("run", "study.toml");
        Assert.That(
            tool.Run("golden", "accept", "--reason", "first results").Output.ReplaceLineEndings("\n"),
            Does.StartWith("Accepted good.\nAccepted main. Warning: in the run that gave this table, end-of-main was refuted."));
        Assert.That(scratch.Read("golden/main.verified.csv"), Does.Not.Contain("refuted"));
    }
}
