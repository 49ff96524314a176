using System.Text;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Files;
using EquationFree.Studies.Sections;
using EquationFree.Studies.Toml;
using EquationFree.Verification;
using EquationFree.Verification.Claims;

namespace EquationFree.Specs.Studies.Files;

[Parallelizable]
public sealed class StudyFileSpecs
{
    private const string Sound = """
        title = "Schälter"
        [simulator]
        command = ["dotnet", "--version"]
        variables = ["x", "y"]
        timeout = 60
        [parameters]
        p = 1
        q = 2.5
        [method]
        t_skip = 16
        delta = 5
        [[branch]]
        name = "main"
        parameter = "p"
        range = [-1, 1]
        start = { x = 1.3, y = 0 }
        limits.x = [-5, inf]
        at = [0.5]
        golden = { atol = 1e-4 }
        [[fold]]
        name = "edge"
        from = "main.LP2"
        parameter = "q"
        range = [2, 3]
        [[trajectory]]
        name = "back"
        duration = -10
        [trajectory.start]
        y = 2
        x = 1
        [[claim]]
        id = "lost"
        quantity = "main.LP1.p"
        expect = "0.385"
        """;

    [TestCase("title", "titel", 1, "did you mean 'title'?")]
    [TestCase("title = \"Schälter\"", "format = 2", 1, "later release")]
    [TestCase("[simulator]", "[simulater]", 2, "did you mean 'simulator'?")]
    [TestCase("[\"dotnet\", \"--version\"]", "\"python3 model.py\"", 3, "must be a list of a program")]
    [TestCase("\"dotnet\"", "\"no-such-program\"", 3, "not on the PATH")]
    [TestCase("\"dotnet\"", "\"./study.toml\"", 3, "not executable")]
    [TestCase("command = [\"dotnet\", \"--version\"]", "builtin = \"trafic\"", 3, "did you mean 'traffic'?")]
    [TestCase("timeout = 60", "builtin = \"traffic\"", 3, "does not go with 'builtin'")]
    [TestCase("\"x\", \"y\"", "\"x\", \"x\"", 4, "lists 'x' twice")]
    [TestCase("\"x\", \"y\"", "\"x\", \"label\"", 4, "its own columns")]
    [TestCase("timeout = 60", "timeout = 0", 5, "positive")]
    [TestCase("q = 2.5", "q = nan", 8, "finite")]
    [TestCase("q = 2.5", "x = 2.5", 8, "both a variable and a parameter")]
    [TestCase("q = 2.5", "q = 2,5", 8, "not valid TOML")]
    [TestCase("q = 2.5", "p = 2.5", 8, "already defined")]
    [TestCase("delta = 5", "", 9, "[method] needs the key 'delta'")]
    [TestCase("t_skip", "tskip", 10, "did you mean 't_skip'?")]
    [TestCase("delta = 5", "delta = \"5\"", 11, "must be a positive number, not the text \"5\"")]
    [TestCase("delta = 5", "delta = 5\nensemble = 2.5", 12, "whole number")]
    [TestCase("[[branch]]", "[branch]", 12, "double brackets")]
    [TestCase("name = \"main\"", "nme = \"main\"", 13, "did you mean 'name'?")]
    [TestCase("name = \"main\"", "name = \"../main\"", 13, "letters, digits")]
    [TestCase("parameter = \"p\"", "parameter = \"P\"", 14, "did you mean 'p'?")]
    [TestCase("[-1, 1]", "[1, 1]", 15, "is empty")]
    [TestCase("[-1, 1]", "[-1, 0]", 15, "must include the start")]
    [TestCase("x = 1.3, y = 0", "x = 1.3", 16, "needs the key 'y'")]
    [TestCase("x = 1.3, y = 0", "xx = 1.3, y = 0", 16, "did you mean 'x'?")]
    [TestCase("[-5, inf]", "[2, inf]", 16, "within its limits")]
    [TestCase("[0.5]", "[0.5,\n7]", 19, "within the range")]
    [TestCase("atol", "atoll", 19, "did you mean 'atol'?")]
    [TestCase("atol = 1e-4", "", 19, "needs a tolerance")]
    [TestCase("name = \"edge\"", "name = \"Main\"", 21, "is taken")]
    [TestCase("main.LP2", "mian.LP2", 22, "did you mean 'main.LP2'?")]
    [TestCase("parameter = \"q\"", "parameter = \"p\"", 23, "second parameter")]
    [TestCase("-10", "0", 27, "other than zero")]
    [TestCase("id = \"lost\"", "id = \"golden.main\"", 32, "another claim has the id")]
    [TestCase("main.LP1.p", "mian.LP1.p", 33, "did you mean 'main.LP1.p'?")]
    [TestCase("main.LP1.p", "main.lp12.x", 33, "did you mean 'main.LP12.x'?")]
    [TestCase("main.LP1.p", "main.LP0.p", 33, "did you mean 'main.LP1.p'?")]
    [TestCase("main.LP1.p", "main.LP1.pp", 33, "did you mean 'main.LP1.p'?")]
    [TestCase("main.LP1.p", "edge.LP.count", 33, "did you mean 'edge.CP.count'?")]
    [TestCase("main.LP1.p", "back.ende.y", 33, "did you mean 'back.end.y'?")]
    [TestCase("\"0.385\"", "0.385", 34, "needs 'atol' or 'rtol'")]
    [TestCase("\"0.385\"", "\"0,385\"", 34, "not a decimal number")]
    [TestCase("\"0.385\"", "\"0.385\"\natol = 1", 35, "without quotes")]
    [TestCase("\"0.385\"", "1\natol = -1", 35, "not negative")]
    [TestCase("\"0.385\"", "\"1\"\nexpected_verdict = \"refute\"", 35, "did you mean 'refuted'?")]
    public void A_mistake_is_refused_with_file_line_and_cause(string right, string wrong, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => Load(Sound.Replace(right, wrong)));

        Assert.That(error.Message, Does.Contain($"study.toml, line {line}: ").And.Contain(cause).And.Not.Contain("\n"));
    }

    [TestCase("vo = 0.9", "did you mean 'v0'?")]
    [TestCase("cars = 2.5", "whole number")]
    public void The_built_in_model_knows_its_parameters(string setting, string cause) => Assert.That(
        () => Load($"[simulator]\nbuiltin = 'traffic'\n[parameters]\n{setting}"),
        Throws.TypeOf<InputException>().With.Message.Contains("line 4").And.Message.Contains(cause));

    [TestCase("expect = \"0.385\"", 0.3845, 0.3855)]
    [TestCase("expect = -2\natol = 0.5\nrtol = 0.25", -3, -1)]
    [TestCase("at_least = 1\nat_most = 2", 1, 2)]
    [TestCase("at_most = 2", double.NegativeInfinity, 2)]
    public void A_claim_has_the_interval_that_it_states(string keys, double lower, double upper)
    {
        var expectation = Load(Sound.Replace("expect = \"0.385\"", keys))[0].Expectation;

        Assert.That(new[] { expectation.Lower, expectation.Upper }, Is.EqualTo(new[] { lower, upper }).Within(1e-15));
    }

    [Test]
    public void Each_key_reaches_its_plan()
    {
        var text = Sound
            .Replace("delta = 5", "delta = 5\nensemble = 3\nseed = 9\naudit_tolerance = 0.1\nscales.y = 7\ndifference_step = 0.2")
            .Replace("at = [0.5]", "at = [0.5]\nmax_step = 0.3\nmax_points = 40").Replace("duration = -10", "duration = -10\nstep = 2");
        var root = new TomlTree("study.toml").Parse(text);
        var reader = new PlanReader(new SimulatorSection(root, "."));

        var curves = new CurveReader(root, new SimulatorSection(root, ".")).All();
        var (setup, branch) = (reader.Setup(root, null, parts: 1), curves[0].Plan);
        var (fold, trajectory) = (curves[1].Plan, reader.Trajectory(root.Each("trajectory")[0]));

        Assert.That((setup.HealingTime, setup.Delta, setup.Ensemble, setup.Seed), Is.EqualTo((16.0, 5.0, 3, 9)));
        Assert.That(
            new[] { setup.AuditTolerance, setup.DifferenceStep, setup.Scales[0], setup.Scales[1] },
            Is.EqualTo(new double?[] { 0.1, 0.2, null, 7 }));
        Assert.That((branch.Range, branch.Limits["x"], branch.At[0]), Is.EqualTo(((-1.0, 1.0), (-5.0, double.PositiveInfinity), 0.5)));
        Assert.That((branch.MaxStep.Value, branch.MaxPoints.Value, branch.GoldenTolerance.Value), Is.EqualTo((0.3, 40, (1e-4, 1e-9))));
        Assert.That(fold, Is.EqualTo(new FoldPlan("edge", "main", 2, "q", (2, 3)) { At = fold.At }));
        Assert.That(
            (trajectory.Start[0], trajectory.Start[1], trajectory.Duration, trajectory.Step.Value),
            Is.EqualTo((1.0, 2.0, -10.0, 2.0)));
    }

    [Test]
    [SetCulture("de-DE")]
    public void Encodings_and_line_ends_do_not_matter(
        [Values("utf-8", "utf-16", "utf-16BE")] string name, [Values] bool marked, [Values("\n", "\r\n")] string lineEnd)
    {
        using var folder = new Scratch();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            folder.PathOf("s.toml"), [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Sound.ReplaceLineEndings(lineEnd))]);

        using var file = StudyFile.Load(folder.PathOf("s.toml"));

        Assert.That((file.Study.Title, file.Study.Claims[0].Expectation), Is.EqualTo(("Schälter", Expectation.Printed("0.385"))));
    }

    [Test]
    public void Files_past_the_limits_are_refused()
    {
        Assert.That(() => Load(new string('#', (1 << 20) + 1)), Throws.TypeOf<InputException>().With.Message.Contains("1 MiB"));
        Assert.That(() => Load("a = " + new string('[', 10_000)), Throws.TypeOf<InputException>());
        Assert.That(() => Load("a = " + string.Concat(Enumerable.Repeat("{a=", 10_000))), Throws.TypeOf<InputException>());
        Assert.That(() => Load(string.Concat(Enumerable.Repeat("a.", 10_000)) + "a = 1"), Throws.TypeOf<InputException>());
    }

    [Test]
    public void A_mangled_study_loads_or_is_refused_with_a_line()
    {
        var (random, refused) = (new Random(5), 0);
        for (var trial = 0; trial < 600; trial++)
        {
            var (place, donor) = (random.Next(Sound.Length - 9), random.Next(Sound.Length - 9));
            var text = Sound.Remove(place, random.Next(9)).Insert(place, Sound.Substring(donor, random.Next(9)));
            try
            {
                Load(text);
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Does.Match("study.toml, line [1-9]"), text);
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(300, 599));
    }

    [TestCase("no-such-launcher -n1", "not on the PATH")]
    [TestCase("env 'A=1", "not closed")]
    public void A_bad_launcher_is_refused(string launcher, string cause) =>
        Assert.That(
            () => Load(Sound, new StudyFileOptions { Launcher = launcher }),
            Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void A_study_that_checks_nothing_does_not_pass()
    {
        using var folder = new Scratch();
        folder.Write("t.csv", "u\n1\n");

        Assert.That(StudyFiles.Run(folder.Write("empty.toml", "")).Passed, Is.False);
        Assert.That(StudyFiles.Run(folder.Write("table.toml", "[[table]]\nname = 't'\nfile = 't.csv'")).Passed, Is.False);
    }

    private static IReadOnlyList<Claim> Load(string text, StudyFileOptions options = null)
    {
        using var folder = new Scratch();
        using var file = StudyFile.Load(folder.Write("study.toml", text), options);
        return file.Study.Claims;
    }
}
