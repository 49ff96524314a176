using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Method;

/// <summary>The claims on sections 2 to 4, on synthetic systems whose exact answers are known.</summary>
internal static class MethodClaims
{
    public static IReadOnlyList<Claim> All =>
    [
        .. DavisSkodjeClaims.All, .. TheoremClaims.All, .. LiftingClaims.All, .. ProjectiveClaims.All, .. MatchingClaims.All,
        .. DiagnosticClaims.All, .. EnsembleClaims.All,
    ];
}
