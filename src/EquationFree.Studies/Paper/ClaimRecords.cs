using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper;

/// <summary>What is on record about a claim, unless it is the paper's own and confirmed.</summary>
internal static class ClaimRecords
{
    /// <summary>The paper does not say it, or says it in a sentence that another claim already stands for.</summary>
    public static Claim Ours(this Claim claim) => claim with { Kind = ClaimKind.Check };

    public static Claim Control(this Claim claim) => claim with { Kind = ClaimKind.Control };

    public static Claim Refuted(this Claim claim) => claim with { ExpectedVerdict = Verdict.Refuted };

    public static Claim Inconclusive(this Claim claim) => claim with { ExpectedVerdict = Verdict.Inconclusive };
}
