namespace EquationFree.Verification.Claims;

/// <summary>How a quantity, with its error, lies against what was claimed.</summary>
public enum Verdict
{
    /// <summary>The error bar straddles an end of the claimed interval, or there is no measurement.</summary>
    Inconclusive,

    /// <summary>The error bar lies wholly inside the claimed interval.</summary>
    Confirmed,

    /// <summary>The error bar lies wholly outside the claimed interval.</summary>
    Refuted,
}
