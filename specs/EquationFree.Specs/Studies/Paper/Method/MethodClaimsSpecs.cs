using EquationFree.Studies.Paper.Method;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Paper.Method;

[Parallelizable]
public class MethodClaimsSpecs
{
    private static readonly Lazy<StudyResult> Result = new(() => new Study("Method", MethodClaims.All).Run());

    [Test]
    public void Every_verdict_is_the_one_on_record()
    {
        Assert.That(Result.Value.Failures, Is.Empty);
        Assert.That(Result.Value.Claims.Where(claim => !claim.IsAsExpected).Select(claim => $"{claim.Claim.Id}: {claim.Measured}"),
            Is.Empty);
    }

    [Test]
    public void Every_claim_has_its_source_its_reason_and_its_evidence()
    {
        foreach (var claim in Result.Value.Study.Claims)
        {
            Assert.That(claim.Id, Does.StartWith("theorem.").Or.StartWith("method."));
            Assert.That(new[] { claim.Source, claim.ToleranceReason }, Has.None.Null, claim.Id);
            Assert.That(Result.Value.Figures.Select(figure => figure.Name), Does.Contain(claim.Figure));
            Assert.That(Result.Value.Tables[claim.Table].RowCount, Is.Positive);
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
        var (value, error) = Result.Value.Quantities[name];

        Assert.That(value, Is.EqualTo(limit).Within(error));
    }
}
