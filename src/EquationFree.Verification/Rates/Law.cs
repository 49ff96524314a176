namespace EquationFree.Verification.Rates;

/// <summary>How an error is taken to depend on x.</summary>
public enum Law
{
    /// <summary>error ~ x^rate: positive for a step that shrinks, negative for a count that grows.</summary>
    Power,

    /// <summary>error ~ exp(-rate x): positive for an error that decays.</summary>
    Exponential,
}
