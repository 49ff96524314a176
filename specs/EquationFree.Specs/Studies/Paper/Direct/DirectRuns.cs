using EquationFree.Studies.Paper.Direct;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Paper.Direct;

/// <summary>One run of the direct claims, for all the fixtures that look at it.</summary>
internal static class DirectRuns
{
    private static readonly Lazy<StudyResult> Run = new(() => new Study("Direct claims", DirectClaims.All).Run());

    public static StudyResult Paper => Run.Value;
}
