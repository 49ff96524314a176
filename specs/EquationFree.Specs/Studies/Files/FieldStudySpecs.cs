using EquationFree.Bursts;
using EquationFree.Specs.Core.Coarse;
using EquationFree.Studies.Files;
using EquationFree.Studies.Toml;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Fields, from the study file to the tables and figures.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class FieldStudySpecs : IDisposable
{
    private const string Bratu = """
        [simulator]
        command = ["model"]
        variables = [{ name = "u", size = 100 }]
        [parameters]
        p = 3
        q = 0
        [method]
        t_skip = 0
        delta = 0.02
        [[branch]]
        name = "main"
        parameter = "p"
        range = [3, 4]
        limits = { u = [-1, 2] }
        start = { u = 0 }

        """;

    private const string Trajectory = "[[trajectory]]\nname = \"rise\"\nstart = { u = 0 }\nduration = 0.2\n";

    private readonly Scratch folder = new();

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_field_has_its_summaries_profiles_and_figures()
    {
        var result = Read(Bratu).Run();

        Assert.That(result.Passed, Is.True, result.Complaints());
        Assert.That(
            string.Join(' ', result.Tables["main"].Columns.Select(column => column.Name)),
            Does.StartWith("p u_min u_max u_mean u_norm stable label").And.EndWith("u_mean_error u_norm_error"));
        var profiles = result.Tables["main.profiles"];
        var fold = profiles["u"].Numbers.Where((_, row) => profiles["point"].Text(row) == "LP1").ToList();
        double Summary(string name) => result.Quantities[$"main.LP1.u_{name}"].Value;
        Assert.That(
            new[] { Summary("min"), Summary("max"), Summary("mean"), Summary("norm") },
            Is.EqualTo(new[] { fold.Min(), fold.Max(), fold.Average(), Math.Sqrt(fold.Average(u => u * u)) }).Within(1e-12));
        Assert.That((fold.Count, Summary("max")), Is.EqualTo((100, 1.1867)).Within(1e-4));
        Assert.That(result.Figures.Select(figure => figure.Name), Is.SupersetOf(new[] { "main.profiles", "main.modes", "main.spectrum" }));
        Assert.That(result.Figures.Single(figure => figure.Name == "main").Panels.Single().Y.Label, Is.EqualTo("u_max"));
        var mode = result.Figures.Single(figure => figure.Name == "main.modes").Panels.Single().Series.Single().Points;
        Assert.That(mode.Select(point => point.Y), Is.All.InRange(0, 1 + 1e-9).And.Some.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void A_conserved_mass_is_named_by_its_fields()
    {
        var exchange = new Medium(50, [0.5, 1], (s, _, p, _) => [2 * (p * s[1] - s[0]), s[0] - p * s[1]]) { Ends = Medium.Boundary.NoFlux };
        var text = Bratu.Replace("size = 100 }", "size = 50 }, { name = \"v\", size = 50 }").Replace("{ u = 0 }", "{ u = 1.5, v = 0.5 }");

        var result = Read(text.Replace("[3, 4]", "[3, 3.1]"), exchange).Run();

        Assert.That(result.Overviews[0].Notes, Has.One.Match(@"conserves (0\.5 )?sum\(u\) \+ (2 )?sum\(v\)\. "));
    }

    [Test]
    public void A_trajectory_ends_within_its_error_bar()
    {
        var result = Read(Bratu[..Bratu.IndexOf("[[branch]]", StringComparison.Ordinal)] + Trajectory.Replace("0.2", "0.24")).Run();

        var end = result.Quantities["rise.end.u_max"];
        var plain = Medium.Bratu(100).Model(3).Run(new double[100], 0.24).Value.Values[0].Max();
        Assert.That(end.Value, Is.EqualTo(plain).Within(end.Error));
        Assert.That(end.Error, Is.LessThan(1e-5));
        Assert.That(result.Tables["rise.profiles"].RowCount, Is.EqualTo(600));
    }

    [TestCase("u,level\n1,5\n2,5\n3,5\n"), TestCase("level;U\r\n5;1,0\r\n;2,0\r\n;3,0\r\n"), TestCase("1 5\n2 5\n3 5\n")]
    [TestCase("x,u,level\n0,1,5\n0.5,2,\n1,3,\n")]
    public void A_start_is_read_from_a_table(string table)
    {
        folder.Write("start.csv", table);

        Assert.That(FirstRequest("start = \"start.csv\""), Is.EqualTo(new[] { 1, 2, 3, 5 }));
    }

    [TestCase("{ u = [1, 2, 3], level = 5 }", new[] { 1.0, 2, 3, 5 }), TestCase("{ u = 2, level = 5 }", new[] { 2.0, 2, 2, 5 })]
    public void A_start_is_a_list_or_a_number(string start, double[] values) =>
        Assert.That(FirstRequest($"start = {start}"), Is.EqualTo(values));

    [TestCase("u,level\n1,5\n2,5\n", "'u' in start.csv has 2 values, and the field has 3")]
    [TestCase("u,level\n1,5\n2,6\n3,7\n", "'level' in start.csv has 3 values, and it is a single number")]
    [TestCase("u,level\n1,5\n,5\n3,5\n", "row 2 of 'u' in start.csv must be")]
    [TestCase("u,level\n1,5\n2,5\n30,5\n", "row 3 of 'u' in start.csv must be within its limits")]
    [TestCase("v,level\n1,5\n2,5\n3,5\n", "start.csv has no column 'u'. Its columns are 'v'")]
    [TestCase("u,level\n1,5\ntwo,5\n3,5\n", "holds text")]
    [TestCase("", "there is no file 'start.csv'")]
    public void A_wrong_table_is_refused(string table, string cause)
    {
        if (table != "")
            folder.Write("start.csv", table);

        Assert.That(
            () => FirstRequest("start = \"start.csv\""),
            Throws.TypeOf<InputException>().With.Message.Contains("study.toml, line 15").And.Message.Contains(cause));
    }

    [TestCase("size = 100", "size = 100001", "there are 100001 variables in all, and the limit is 100000")]
    [TestCase("size = 100", "size = 1e12", "the limit is 100000")]
    [TestCase("size = 100", "size = 0", "a whole number of values")]
    [TestCase("size = 100", "length = 100", "unknown key 'length'")]
    [TestCase("100 }]", "100 }, \"u_max\"]", "'u_max' is the column of a field")]
    [TestCase("{ u = 0 }", "{ u = [0, 0] }", "has 100 values, and this list has 2")]
    [TestCase("[parameters]", "stochastic = true\n[parameters]", "fields of a random simulator are not supported")]
    [TestCase("[method]", "[method]\nensemble = 4", "fields of a random simulator are not supported")]
    [TestCase("[[branch]]", "[[cycle]]\nname = \"orbit\"\nfrom = \"main.HB1\"\n[[branch]]", "cycles of a simulator with fields")]
    [TestCase("[[branch]]", "[[trajectory]]\nname = \"back\"\nstart = { u = 0 }\nduration = -1\n[[branch]]", "positive for a field")]
    public void What_fields_cannot_do_is_refused(string text, string replacement, string cause) =>
        Assert.That(() => Read(Bratu.Replace(text, replacement)), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void A_simulator_that_turns_out_to_be_random_is_refused_too()
    {
        var random = new LambdaSimulator(burst => new([.. burst.Times.Select(_ => Array.ConvertAll(burst.X, x => x + 1e-3 / burst.Seed))]));

        var claims = Read(Bratu + Trajectory, random).Run().Claims
            .Where(claim => claim.Claim.Id.EndsWith(".complete", StringComparison.Ordinal));

        Assert.That(claims.Select(claim => claim.Verdict), Is.EqualTo(new[] { Verdict.Refuted, Verdict.Refuted }));
        Assert.That(claims.Select(claim => claim.Remark), Is.All.Contains("fields of a random simulator are not supported"));
    }

    private Study Read(string text, ISimulator simulator = null) =>
        new StudyReader(new TomlTree(folder.PathOf("study.toml")).Parse(text), _ => simulator ?? Medium.Bratu(100), output: null).Read();

    private double[] FirstRequest(string start)
    {
        double[] first = null;
        var simulator = new LambdaSimulator(burst =>
        {
            first ??= burst.X;
            return BurstResult.Failed("it only listens");
        });
        var small = Bratu.Replace("size = 100 }", "size = 3 }, \"level\"").Replace("[-1, 2]", "[0, 9]");
        Read(small.Replace("start = { u = 0 }", start), simulator).Run();
        return first;
    }
}
