using System.IO.Enumeration;
using EquationFree.Studies.Paper;
using EquationFree.Verification.Claims;

namespace EquationFree.Specs.Studies.Paper;

[Parallelizable]
public class PaperStudySpecs
{
    private static IEnumerable<string> Ids => PaperRun.Study.Claims.Select(claim => claim.Id);

    [TestCaseSource(nameof(Ids))]
    public void The_verdict_is_the_one_on_record(string id)
    {
        var result = PaperRun.Result.Claims.Single(result => result.Claim.Id == id);

        Assert.That(result.IsAsExpected, $"{result.Verdict}: {result.Measured} against {result.Claim.Expectation}. {result.Remark}");
    }

    [Test]
    public void The_run_passes() => Assert.That(PaperRun.Result.Passed, string.Join('\n', PaperRun.Result.Failures));

    [Test]
    public void Every_claim_has_its_source_and_evidence_and_every_refutation_a_remark()
    {
        foreach (var (claim, _, remark) in PaperRun.Result.Claims)
        {
            Assert.That(claim.Source, Is.Not.Empty.And.Not.Null, claim.Id);
            Assert.That(claim.Figure ?? claim.Table, Is.Not.Null, claim.Id);
            Assert.That(claim.Figure is null || PaperRun.Result.Figures.Any(figure => figure.Name == claim.Figure), claim.Id);
            Assert.That(claim.Table is null || PaperRun.Result.Tables[claim.Table].RowCount > 0, claim.Id);
            Assert.That(claim.ExpectedVerdict == Verdict.Confirmed || remark is not null, claim.Id);
        }
    }

    [Test]
    public void The_coverage_table_lists_every_claim_on_the_paper_and_no_other()
    {
        var column = Appendices.Coverage.Table[Appendices.ClaimsColumn];
        var patterns = Enumerable.Range(0, column.Count)
            .SelectMany(row => column.Text(row).Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList();

        Assert.That(Ids.Where(id => !patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, id))),
            Is.EqualTo(new[] { "errors.coverage" }));
        Assert.That(patterns.Where(pattern => !Ids.Any(id => FileSystemName.MatchesSimpleExpression(pattern, id))), Is.Empty);
    }

    [Test]
    public void Every_data_figure_of_the_paper_is_redrawn() => Assert.That(
        PaperRun.Result.Figures.Select(figure => figure.Name),
        Is.SupersetOf("04 05 06 07 08 09 10 11 12a 12b 13 14".Split(' ').Select(number => $"fig{number}")));

    [Test]
    public void The_quantities_that_scripts_read_keep_their_names() => Assert.That(
        PaperRun.Result.Quantities.Where(quantity => quantity.Value.IsKnown).Select(quantity => quantity.Key),
        Is.SupersetOf(("davis_skodje.rate fold.v0 fold.sigma direct.fold.v0 direct.fold.sigma direct.small_fold.v0 direct.small_fold.sigma "
            + "backward.sigma lifting.best_p floquet.slow floquet.next cusp.h cusp.v0 hopf.j1.v0 hopf.j2.v0 hopf.j3.v0 hopf.j4.v0")
                .Split(' ')));
}
