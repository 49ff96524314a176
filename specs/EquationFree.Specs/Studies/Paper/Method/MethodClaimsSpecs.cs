using EquationFree.Studies.Paper.Method;

namespace EquationFree.Specs.Studies.Paper.Method;

[Parallelizable]
public class MethodClaimsSpecs
{
    [Test]
    public void Every_claim_has_its_source_its_reason_and_its_evidence()
    {
        foreach (var claim in MethodClaims.All)
        {
            Assert.That(claim.Id, Does.StartWith("theorem.").Or.StartWith("method."));
            Assert.That(new[] { claim.Source, claim.ToleranceReason }, Has.None.Null, claim.Id);
            Assert.That(PaperRun.Result.Figures.Select(figure => figure.Name), Does.Contain(claim.Figure));
            Assert.That(PaperRun.Result.Tables[claim.Table].RowCount, Is.Positive);
        }
    }

    [TestCase("davis_skodje.rate", 9)]
    [TestCase("method.projective.order", 1)]
    [TestCase("method.projective.backward", 1)]
    [TestCase("method.projective.higher_order", 5)]
    [TestCase("method.constrained_runs.m0", 1)]
    [TestCase("method.constrained_runs.m1", 2)]
    [TestCase("method.constrained_runs.m2", 3)]
    [TestCase("method.ensemble.order", -0.5)]
    [TestCase("method.ensemble.standard_error", 1)]
    public void The_error_bar_covers_the_limit_that_theory_gives(string name, double limit)
    {
        var (value, error) = PaperRun.Result.Quantities[name];

        Assert.That(value, Is.EqualTo(limit).Within(error));
    }
}
