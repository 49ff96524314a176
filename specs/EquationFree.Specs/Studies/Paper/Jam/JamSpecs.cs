using EquationFree.Specs.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Studies.Paper.Jam;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using MathNet.Numerics.Interpolation;
using static EquationFree.Auditing.Audits;

namespace EquationFree.Specs.Studies.Paper.Jam;

[Parallelizable]
public class JamSpecs
{
    [Test]
    public void The_branch_is_within_1e_4_of_the_reference_with_the_right_stability()
    {
        var table = PaperRun.Result.Tables["branch"];
        var v0 = CubicSpline.InterpolateNatural(ReferenceData.Branch.Select(row => row.Sigma), ReferenceData.Branch.Select(row => row.V0));
        var exponent =
            LinearSpline.Interpolate(ReferenceData.Branch.Select(row => row.Sigma), ReferenceData.Branch.Select(row => row.Slow));
        var sigmas = table["sigma"].Numbers;

        Assert.That(table["v0"].Numbers, Is.EqualTo(sigmas.Select(v0.Interpolate)).Within(1e-4));
        Assert.That((sigmas[0], table["v0"].Numbers[^1]), Is.EqualTo((0.008, 0.91)));
        foreach (var row in Enumerable.Range(0, table.RowCount).Where(row => sigmas[row] >= 0.03 && table["label"].Text(row) != "LP"))
            Assert.That(table["stable"].Text(row), Is.EqualTo(exponent.Interpolate(sigmas[row]) < 0 ? "true" : "false"), $"row {row}");
    }

    [Test]
    public void The_fold_curve_is_within_1e_4_of_the_reference_from_h_1_2_up()
    {
        var table = PaperRun.Result.Tables["fold_curve"];
        var expected = ReferenceData.Folds.Where(fold => fold is { Cars: 60, H: >= 1.2 }).ToList();
        var found = expected.Select(fold => table["v0"].Numbers[table["h"].Numbers.ToList().IndexOf(fold.H)]);

        Assert.That(found, Is.EqualTo(expected.Select(fold => fold.V0)).Within(1e-4));
    }

    // The widest error is the tolerance of the claim that the quantity serves. For 120 cars the audit finds the healing too
    // short, and gives a wider bar.
    [TestCase("fold.v0", 0.8799665349, 1e-4), TestCase("fold.sigma", 0.1230391419, 1e-3), TestCase("backward.sigma", 0.0514566, 1e-3)]
    [TestCase("branch.stable.sigma", 0.19104153, 1e-3), TestCase("branch.unstable.sigma", 0.0514566, 1e-3),
        TestCase("branch.large.sigma", 0.28764557, 1e-3)]
    [TestCase("uniform.onset.v0", 0.8868849824, 5e-4), TestCase("cars.n32.fold.v0", 0.8931543452, 1e-4)]
    [TestCase("cars.n40.fold.v0", 0.8876528351, 1e-4), TestCase("cars.n120.fold.v0", 0.8721533153, 3e-4)]
    [TestCase("fold_curve.cusp.h", 1.102748, 1e-3)]
    public void The_stated_error_covers_the_true_one_and_is_narrow_enough_to_decide(string quantity, double truth, double widest)
    {
        var (value, error) = PaperRun.Result.Quantities[quantity];

        Assert.That(error, Is.InRange(Math.Abs(value - truth), widest));
    }

    [Test]
    public void The_error_of_the_cusp_falls_with_the_healing_time()
    {
        var errors = PaperRun.Result.Tables["cusp_by_method"]["h"].Numbers.Select(h => Math.Abs(h - 1.102748)).ToList();

        Assert.That(errors, Has.Count.EqualTo(3).And.Ordered.Descending);
    }

    // The sine's branch is worst at the window's edge, which lies between two of its points.
    [Test]
    public void A_greatest_deviation_covers_the_edge_of_its_window()
    {
        var (value, error) = PaperRun.Result.Quantities["lifting.sine.gain"];

        Assert.That(value, Is.EqualTo(14.8).Within(error + 0.05));
        Assert.That(error, Is.LessThan(0.5));
    }

    [Test]
    public void One_job_and_two_give_the_same_numbers()
    {
        static string Branch(int jobs) =>
            PaperRun.Of(notebook => JamBranch.Trace(new JamMethod(new Road(), notebook)), jobs).Tables["branch"].ToCsv();

        Assert.That(Branch(jobs: 2), Is.EqualTo(Branch(jobs: 1)));
    }

    [Test]
    public void The_branch_of_another_tau_is_refuted()
    {
        var run = PaperRun.Of(notebook => JamBranch.Judge(
            notebook, new JamMethod(new Road { InverseTau = 1.699 }, notebook).Follow(at: [JamBranch.StudiedV0, 0.9]).Audit(),
            new DirectBranch(new Road())));

        Assert.That(VerdictOn("branch.deviation", run), Is.EqualTo(Verdict.Refuted));
        Assert.That(VerdictOn("fold.v0.deviation", run), Is.EqualTo(Verdict.Refuted));
    }

    [Test]
    public void An_error_bar_that_is_too_short_is_refuted()
    {
        Witnessed[] values = [new("a", new(1.1, 0.2), Quantity.Exact(1)), new("b", new(1.1, 0.09), Quantity.Exact(1))];

        Assert.That(VerdictOn("errors.coverage", PaperRun.Of(notebook => ErrorBars.Run(notebook, values))), Is.EqualTo(Verdict.Refuted));
    }

    private static Verdict VerdictOn(string id, StudyResult run) =>
        PaperRun.Study.Claims.Single(claim => claim.Id == id).Expectation.Judge(run.Quantities[id]);
}
