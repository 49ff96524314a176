// The namespace is part of the released API. The file lies beside the experiments that a claim rests on.
namespace EquationFree.Verification.Claims;

/// <summary>A claim and what was measured for it.</summary>
/// <param name="Claim">The claim.</param>
/// <param name="Measured">Its quantity; unknown if the experiment did not yield it.</param>
/// <param name="Remark">What the experiment adds: what is true instead, what to change, or why there is no measurement.</param>
public sealed record ClaimResult(Claim Claim, Quantity Measured, string? Remark)
{
    /// <summary>What the verdict does not cover, a sentence each. The remark holds them too.</summary>
    internal IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>What was measured, in words, where the quantity alone would mislead; else null.</summary>
    internal string? Reading { get; init; }

    /// <summary>The choices that the error bar spans; none if the claim leaves nothing open.</summary>
    internal IReadOnlyList<Interpretation> Interpretations { get; init; } = [];

    /// <summary>The verdict reached.</summary>
    public Verdict Verdict => Claim.Expectation.Judge(Measured);

    /// <summary>Whether the verdict is the one on record. A claim with no measurement never is: nothing was checked.</summary>
    public bool IsAsExpected => double.IsFinite(Measured.Value) && Verdict == Claim.ExpectedVerdict;
}
