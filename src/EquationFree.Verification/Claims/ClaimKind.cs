namespace EquationFree.Verification.Claims;

/// <summary>Whose claim it is. A report counts each kind apart.</summary>
public enum ClaimKind
{
    /// <summary>The study, or the paper that it is about, says so.</summary>
    Stated,

    /// <summary>The harness adds it: the audit, a golden, the agreement of two methods, an extension.</summary>
    Check,

    /// <summary>It is false on purpose, and shows that a measurement can tell. It must be refuted.</summary>
    Control,
}
