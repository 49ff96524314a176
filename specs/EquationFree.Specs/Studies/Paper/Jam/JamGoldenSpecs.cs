using System.Text.Json.Nodes;
using EquationFree.NUnit;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Studies.Paper.Jam;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Tables;
using static System.Globalization.CultureInfo;

namespace EquationFree.Specs.Studies.Paper.Jam;

public class JamGoldenSpecs
{
    // The branch is held to the method's own accuracy. The other curves are sampled more coarsely, and their chords stray by up to 1e-4.
    // A change of 0.1% in tau moves v0 by 9e-4.
    private static readonly CompareOptions Branch = new() { Atol = 1e-4, Pairing = Pairing.AsBranch("v0", "sigma") };
    private static readonly CompareOptions Family = new() { Atol = 2e-4, Pairing = Pairing.AsCurve("v0", "sigma") };

    private static readonly Dictionary<string, CompareOptions> Goldens = new()
    {
        ["branch"] = Branch,
        ["fold_curve"] = new()
        {
            Atol = 2e-4,
            ColumnAtol = new Dictionary<string, double> { ["sigma"] = 2e-3 },
            Pairing = Pairing.AsCurve("h", "v0", "sigma")
        },
        ["scan"] = Family,
        ["healing_branches"] = Family,
        ["lifting_branches"] = Family,
        ["other_liftings"] = Family,
        ["car_branches"] = Family,
    };

    private static IEnumerable<string> Names => Goldens.Keys;

    [TestCaseSource(nameof(Names))]
    public void The_table_matches_its_golden(string name) =>
        GoldenTable.Verify(name, PaperRun.Result.Tables[name], Goldens[name], Repository.PathOf("golden"));

    [TestCase(0.007), TestCase(0.017)]
    public void The_branch_at_another_step_size_passes(double step)
    {
        var check = Check(
            "branch", PaperRun.Of(notebook => JamBranch.Trace(new JamMethod(new Road(), notebook) { MaxStep = step })).Tables["branch"]);

        Assert.That(check.Comparison.Matches, check.ToString());
    }

    [TestCase("DOTNET_EnableAVX512", 256), TestCase("DOTNET_EnableAVX", 128)]
    [Explicit, Category("Slow")]
    public void The_branch_on_narrower_vectors_passes(string switchedOff, int widestBits)
    {
        using var scratch = new Scratch();
        var run = new Tool(scratch.Root) { Environment = { [switchedOff] = "0" } }.Run(
            "reproduce", "--only", "branch.least_sigma", "--out", "out");
        var check = Check("branch", Table.Read(scratch.PathOf("out/tables/branch.csv")));

        Assert.That(run.Status, Is.Zero, run.Error);
        Assert.That((int)JsonNode.Parse(scratch.Read("out/results.json"))["provenance"]["vector_bits"], Is.LessThanOrEqualTo(widestBits));
        Assert.That(check.Comparison.Matches, check.ToString());
    }

    [TestCase("branch"), TestCase("fold_curve")]
    public void A_change_of_a_thousandth_in_tau_fails_and_says_where_and_by_how_much(string name)
    {
        const double GreatestH = 1.25;
        var run = PaperRun.Of(notebook =>
        {
            var method = new JamMethod(new Road { InverseTau = 1.7 / 1.001 }, notebook) { MaxStep = 0.02 };
            _ = name == "branch" ? JamBranch.Trace(method) : TwoParameters.TraceFolds(method, GreatestH);
        });

        // The short curve of folds is held to the golden's rows up to its own end, or it would fail by its length alone.
        var check = Check(name, run.Tables[name], row =>
            name == "branch" || !double.TryParse(row.Split(',')[0], InvariantCulture, out var h) || h <= GreatestH);

        Assert.That(check.State, Is.EqualTo(GoldenState.Changed));
        Assert.That(check.Comparison.Worst[0].Share, Is.GreaterThan(3));
        Assert.That(check.ToString(), Does.Contain(check.Comparison.Worst[0].Column).And.Contain("row"));
    }

    private static GoldenCheck Check(string name, Table table, Func<string, bool> kept = null)
    {
        using var scratch = new Scratch();
        var rows = File.ReadLines(Repository.PathOf($"golden/{name}.verified.csv")).Where(kept ?? (_ => true));
        scratch.Write($"{name}.verified.csv", string.Join('\n', rows));
        return new GoldenFolder(scratch.Root, "copy").Check(name, table, Goldens[name]);
    }
}
