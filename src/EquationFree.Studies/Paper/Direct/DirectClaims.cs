using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>The claims on the traffic model that are decided without the equation-free method.</summary>
internal static class DirectClaims
{
    public static IReadOnlyList<Claim> All =>
    [
        .. VelocityFunction.Claims,
        .. TwoRegimes.Claims,
        .. TimeScales.Claims,
        .. BranchStability.Claims,
        .. JamShapes.Claims,
        .. FloquetResponse.Claims,
        .. FloquetBand.Claims,
        .. CuspAndFolds.Claims,
        .. HopfCurves.Claims,
    ];
}
