using System.IO.Enumeration;
using EquationFree.Reporting;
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
    public void Every_claim_is_in_one_part_of_the_paper_and_every_pattern_has_a_claim()
    {
        var parts = PaperRun.Study.FrontPage.Parts;
        var patterns = parts.SelectMany(part => part.Claims.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.That(PaperRun.Study.Claims.Where(claim => parts.Count(part => part.Has(claim)) != 1).Select(claim => claim.Id), Is.Empty);
        Assert.That(patterns.Where(pattern => !Ids.Any(id => FileSystemName.MatchesSimpleExpression(pattern, id))), Is.Empty);
    }

    [Test]
    public void Every_released_id_is_still_a_claim() =>
        Assert.That(Ids, Is.SupersetOf(File.ReadAllLines(Repository.PathOf("specs/EquationFree.Specs/Studies/Paper/released-ids.txt"))));

    // The front page and the README put these in words.
    [Test]
    public void Two_statements_are_refuted_and_no_two_share_a_quantity()
    {
        var stated = PaperRun.Study.Claims.Where(claim => claim.Kind == ClaimKind.Stated).ToList();

        Assert.That(stated.Where(claim => claim.ExpectedVerdict == Verdict.Refuted).Select(claim => claim.Id),
            Is.EqualTo(["fold.sigma", "direct.small_jam.exponent"]));
        Assert.That(stated.Select(claim => claim.Quantity), Is.Unique);
    }

    [Test]
    public void The_README_has_the_tally() => Assert.That(
        File.ReadAllText(Repository.PathOf("README.md")).ReplaceLineEndings(" "),
        Does.Contain(new Tally(PaperRun.Result.Claims, PaperRun.Study).Headline));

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
