using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using NUnit.Framework;

namespace EquationFree.NUnit;

/// <summary>One claim of a study, as the argument of a test case.</summary>
public sealed class ClaimCase
{
    private readonly string name;
    private readonly Action check;

    private ClaimCase(string name, Action check) => (this.name, this.check) = (name, check);

    /// <summary>
    /// A case for each claim, named by its id, for a <see cref="TestCaseSourceAttribute"/>. The study runs once, when the first case is
    /// checked. A last case fails if an experiment did, or if there was nothing to check.
    /// </summary>
    public static IEnumerable<ClaimCase> Of(Study study, RunOptions? options = null)
    {
        var run = new Lazy<StudyResult>(() => study.Run(options));
        var selected = study.Claims.Where((options ?? new RunOptions()).Selects).Select(claim => claim.Id);
        return [.. selected.Select(id => new ClaimCase(id, () => CheckClaim(run.Value, id))), new("the run", () => CheckRun(run.Value))];
    }

    /// <summary>Fails the test unless the claim's verdict is the one on record.</summary>
    public void Check() => check();

    /// <summary>The claim's id.</summary>
    public override string ToString() => name;

    private static void CheckClaim(StudyResult run, string id)
    {
        var result = run.Claims.Single(result => result.Claim.Id == id);
        var measured = QuantityText.Of(result.Measured, result.Claim.Expectation);
        var account = $"{result.Claim.Says} Claimed: {result.Claim.Expectation}. Measured: {measured}. {result.Remark}";
        if (!result.IsAsExpected)
            Assert.Fail($"{id} is {result.Verdict}, where the record says {result.Claim.ExpectedVerdict}. {account}".TrimEnd());
    }

    private static void CheckRun(StudyResult run)
    {
        if (run.Claims.Count == 0 || run.Failures.Count > 0)
            Assert.Fail(string.Join('\n', run.Failures.DefaultIfEmpty("The study has no claim to check.")));
    }
}
