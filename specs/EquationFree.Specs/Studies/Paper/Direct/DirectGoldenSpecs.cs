using EquationFree.NUnit;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Studies.Paper.Direct;

public class DirectGoldenSpecs
{
    private static readonly Lazy<StudyResult> WithLongerTau = new(() => RunOn(new Road { InverseTau = 1.7 / 1.001 }));

    // Each tolerance is fifty or more times the error of the values, and a thousandth or less of what 0.1% in tau does to v0.
    private static readonly Dictionary<string, CompareOptions> Goldens = new()
    {
        ["hopf"] = new() { Atol = 1e-9, Ignore = ["v0_error"] },
        ["direct_branch"] = new() { Atol = 1e-7, Pairing = Pairing.AsBranch("v0", "sigma", "slow_exponent", "next_exponent") },
        ["direct_fold_curve"] = new() { Atol = 5e-7, Pairing = Pairing.AsCurve("h", "v0", "sigma", "small_v0", "small_sigma") },
        ["floquet"] = new() { Rtol = 1e-5 },
    };

    private static IEnumerable<string> Names => Goldens.Keys;

    private static StudyResult RunOn(Road road)
    {
        var tables = new Experiment("tables", notebook =>
        {
            var branch = new DirectBranch(road);
            HopfCurves.Compare(notebook, road, (at, mode) => at.HopfV0(mode));
            BranchStability.Run(notebook, branch);
            CuspAndFolds.Run(notebook, Witness.FoldsOverH(road, default), Folds.FindCusp(road, 1.1, 1.2));
            var orbit = Witness.StableOrbit(branch);
            FloquetBand.Measure(notebook, orbit, orbit);
        });
        return new Study("Another road", []) { Experiments = [tables] }.Run();
    }

    [TestCaseSource(nameof(Names))]
    public void The_table_matches_its_golden(string name) =>
        GoldenTable.Verify(name, PaperRun.Result.Tables[name], Goldens[name], Repository.PathOf("golden"));

    [TestCaseSource(nameof(Names))]
    public void A_change_of_a_thousandth_in_tau_fails_and_says_where_and_by_how_much(string name)
    {
        using var scratch = new Scratch();
        scratch.Write($"{name}.verified.csv", File.ReadAllText(Repository.PathOf($"golden/{name}.verified.csv")));
        var check = new GoldenFolder(scratch.Root, "tau").Check(name, WithLongerTau.Value.Tables[name], Goldens[name]);
        Assert.That(check.State, Is.EqualTo(GoldenState.Changed));
        var worst = check.Comparison.Worst[0];
        Assert.That(worst.Share, Is.GreaterThan(100));
        Assert.That(check.ToString(), Does.Contain(worst.Column).And.Contain(worst.Expected).And.Contain(worst.Actual));
    }
}
