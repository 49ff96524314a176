using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Method;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper;

/// <summary>The claims of Marschler, Sieber, Berkemer, Kawamoto and Starke (2014), as a study.</summary>
public static class PaperStudy
{
    /// <summary>The study that <c>eqfree reproduce</c> runs.</summary>
    public static Study Create() => new("Implicit methods for equation-free analysis, recomputed", [.. DirectClaims.All, .. MethodClaims.All]);
}
