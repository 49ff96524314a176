using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Paper.Direct;

[Parallelizable(ParallelScope.All)]
public class DirectClaimsSpecs
{
    private static StudyResult Result => PaperRun.Result;

    private static Verdict VerdictOn(string id, Action<Notebook> run) =>
        new Study("", [PaperRun.Study.Claims.Single(claim => claim.Id == id) with { Experiment = new(id, run) }]).Run().Claims[0].Verdict;

    // Values from the separate program of Reference/README.md, and from another integrator, with all the digits that they gave.
    [TestCase("direct.fold.v0", "0.8799665349", 1e-9)]
    [TestCase("direct.fold.sigma", "0.1230391419", 1e-8)]
    [TestCase("direct.small_fold.v0", "0.88689094", 1e-9)]
    [TestCase("direct.small_fold.sigma", "0.0054872", 1e-9)]
    [TestCase("cusp.h", "1.102748", 1e-9)]
    [TestCase("cusp.v0", "0.861486", 1e-9)]
    [TestCase("cusp.sigma", "0.037345", 1e-7)]
    [TestCase("floquet.slow", "-3.60517e-4", 1e-9)]
    [TestCase("floquet.next", "-8.58817e-4", 1e-9)]
    [TestCase("floquet.next.frequency", "0.00624011", 1e-8)]
    [TestCase("floquet.third", "-2.16343e-3", 1e-8)]
    [TestCase("floquet.third.frequency", "0.0133934", 1e-8)]
    [TestCase("hopf.j1.v0", "0.8868849824", 1e-9)]
    [TestCase("hopf.j2.v0", "0.8942262526", 1e-9)]
    [TestCase("hopf.j3.v0", "0.9066428888", 1e-9)]
    [TestCase("hopf.j4.v0", "0.9244157274", 1e-9)]
    [TestCase("regime.start.sigma", "0.00746388", 1e-9)]
    [TestCase("regime.free.sigma", "9.37542e-5", 1e-9)]
    [TestCase("regime.jam.sigma", "0.3322756", 1e-9)]
    [TestCase("regime.jam.oscillation", "1.6e-10", 1e-11)]
    public void The_error_bar_is_narrow_and_meets_the_independent_value(string name, string printed, double widest)
    {
        var measured = Result.Quantities[name];
        Assert.That(measured.Error, Is.InRange(double.Epsilon, widest));
        Assert.That(Expectation.Printed(printed).Judge(measured), Is.Not.EqualTo(Verdict.Refuted), $"{measured}");
    }

    [Test]
    public void The_table_of_the_branch_matches_the_reference_row_by_row()
    {
        var table = Result.Tables["direct_branch"];
        foreach (var row in ReferenceData.Branch)
        {
            var at = table["sigma"].Numbers.ToList().IndexOf(row.Sigma);
            Assert.That(table["v0"].Numbers[at], Is.EqualTo(row.V0).Within(2e-9));
            Assert.That(table["period"].Numbers[at], Is.EqualTo(row.Period).Within(2e-7));
            Assert.That(table["slow_exponent"].Numbers[at], Is.EqualTo(row.Slow).Within(1e-9));
            Assert.That(table["next_exponent"].Numbers[at], Is.EqualTo(row.Next).Within(1e-9));
            Assert.That(table["stable"].Text(at), Is.EqualTo(row.Slow < 0 ? "true" : "false"));
        }
    }

    [Test]
    public void The_error_of_each_Hopf_point_covers_the_formula([Values("hopf", "hopf_modes")] string name)
    {
        var table = Result.Tables[name];
        Assert.That(table.RowCount, Is.GreaterThanOrEqualTo(25));
        for (var row = 0; row < table.RowCount; row++)
            Assert.That(table["v0"].Numbers[row], Is.EqualTo(table["v0_formula"].Numbers[row]).Within(table["v0_error"].Numbers[row]));
    }

    [Test]
    public void The_eigenvalues_find_a_Hopf_point_from_a_poor_guess([Values(0.8, 1.3)] double factor)
    {
        var road = new Road(20, 1.4) { Length = 25 };
        Assert.That(UniformFlow.HopfV0(road, 2, factor * road.HopfV0(2)).Value, Is.EqualTo(road.HopfV0(2)).Within(1e-9));
    }

    [Test]
    public void The_position_of_the_fold_is_refuted_on_another_road() => Assert.That(
        VerdictOn("direct.fold.v0", notebook => BranchStability.Run(notebook, new DirectBranch(new Road(32)))),
            Is.EqualTo(Verdict.Refuted));

    [TestCase(new[] { 1.0, 1, 1, 1 }, 0)]
    [TestCase(new[] { 0.5, 1.5, 1.5, 0.5 }, 1)]
    [TestCase(new[] { 0.5, 1.5, 0.5, 1.5 }, 2)]
    public void Jams_are_counted_round_the_ring(double[] headways, int jams) => Assert.That(headways.Jams(), Is.EqualTo(jams));

    [TestCase(0, 2), TestCase(0.5, 1)]
    public void A_ripple_is_no_jam_if_a_hump_must_be_high(double height, int jams) =>
        Assert.That(new[] { 0.7, 1.5, 0.7, 1.1 }.Jams(height), Is.EqualTo(jams));

    [Test]
    public void Derived_quantities_do_not_hide_an_unknown()
    {
        Assert.That(new[] { Quantity.Exact(1), Quantity.Unknown, Quantity.Exact(2) }.GreatestSize().IsKnown, Is.False);
        Assert.That(Quantity.Exact(1).Over(new Quantity(0.1, 0.2)).IsKnown, Is.False);
        Assert.That(new Quantity(6, 1).Over(new Quantity(-2, 1)), Is.EqualTo(new Quantity(-3, 4)));
    }
}
