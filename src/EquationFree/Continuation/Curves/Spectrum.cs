using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Curves;

/// <summary>The sign of a number that is known only to within some error.</summary>
internal enum Sign
{
    Negative = -1,
    Undecided = 0,
    Positive = 1,
}

/// <summary>The multipliers of a point, and how well they are known.</summary>
/// <param name="Multipliers">Largest modulus first.</param>
/// <param name="Resolution">How far errors in the linearisation can move one.</param>
internal sealed record Spectrum(Complex[] Multipliers, double Resolution)
{
    /// <summary>The number of multipliers outside the unit circle.</summary>
    public int Unstable => Multipliers.Count(multiplier => multiplier.Magnitude >= 1);

    /// <summary>Whether every multiplier stands clear of the unit circle.</summary>
    public bool IsDecided => Enumerable.Range(0, Multipliers.Length).All(k => SignOfGrowth(k) != Sign.Undecided);

    /// <summary>By what share the kth mode grows over delta. This is the test function for a change of stability.</summary>
    public double Growth(int k) => Multipliers[k].Magnitude - 1;

    public Sign SignOfGrowth(int k) => Math.Abs(Growth(k)) > Resolution ? (Sign)Math.Sign(Growth(k)) : Sign.Undecided;
}
