using EquationFree.Specs.Studies.Paper;

namespace EquationFree.Specs.Reporting;

public class FindingsSpecs
{
    [Test]
    public void The_papers_findings_come_in_order_of_weight() => Assert.That(
        string.Join(" / ", PaperRun.Result.Findings.Select(finding => finding.Headline)),
        Does.Match("second fold / The main fold.* / The spectral gap.* / Our remark"));
}
