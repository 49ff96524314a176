namespace EquationFree.Verification.Claims;

/// <summary>A measured number with an estimate of its own error.</summary>
/// <param name="Value">The best value.</param>
/// <param name="Error">A half-width that is meant to cover the truth; for noise, three standard errors.</param>
public readonly record struct Quantity(double Value, double Error)
{
    /// <summary>What a measurement that failed yields. No expectation confirms or refutes it.</summary>
    public static Quantity Unknown => new(double.NaN, double.NaN);

    /// <summary>Whether the value and its error are both finite, and the error is not negative.</summary>
    public bool IsKnown => double.IsFinite(Value) && double.IsFinite(Error) && Error >= 0;

    /// <summary>A number with no error, such as a count.</summary>
    public static Quantity Exact(double value) => new(value, 0);

    /// <summary>
    /// A value whose error is twice its distance from a refined computation. That covers the truth if refining removes at least half
    /// of the error.
    /// </summary>
    public static Quantity FromRefinement(double value, double refined) => new(value, 2 * Math.Abs(value - refined));
}
