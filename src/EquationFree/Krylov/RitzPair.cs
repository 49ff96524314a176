using Complex = System.Numerics.Complex;

namespace EquationFree.Krylov;

/// <summary>
/// A subspace's estimate of a mode. Its vectors are coordinates, with an imaginary part after the real one if it oscillates.
/// </summary>
/// <param name="Multiplier">The eigenvalue of the step over delta.</param>
/// <param name="Shape">The mode, of length 1. A slow one is taken a time delta after healing, when it is free of fine modes.</param>
/// <param name="Effort">The length of the change of the lifted state that heals to it.</param>
/// <param name="Residual">What the step makes of it beside a multiple of itself. It is the best direction to add.</param>
/// <param name="Noise">How much of that residual the noise of the quotients may be.</param>
/// <param name="Condition">By how many times a residual can move the multiplier.</param>
internal sealed record RitzPair(Complex Multiplier, Vector[] Shape, double Effort, Vector[] Residual, double Noise, double Condition)
{
    public double Margin => Math.Abs(Multiplier.Magnitude - 1);

    public double ResidualLength => Residue.Length(Residual);

    /// <summary>How far a larger subspace could still move the multiplier.</summary>
    public double Unconverged => Math.Min(Proven, Shift(ResidualLength));

    /// <summary>The same with a margin, and with the noise.</summary>
    public double Error => Math.Min(Proven + Shift(Residue.Leak * ResidualLength), Shift(ResidualLength)) + Shift(Noise);

    // What the residuals of earlier estimates have shown. See Residue.
    private double Proven { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// How far a residual of some length moves the multiplier. Near a double one the condition diverges, and the root holds.
    /// </summary>
    public double Shift(double residual) => double.MinNumber(Condition * residual, Math.Max(residual, Math.Sqrt(residual)));

    /// <summary>This estimate, with what is known from those of the round before, whose residuals the subspace now holds.</summary>
    public RitzPair After(IEnumerable<RitzPair> earlier, Subspace space)
    {
        double Distance(RitzPair other) => (other.Multiplier - Multiplier).Magnitude;
        if (earlier.MinBy(Distance) is not { } last)
            return this;
        var lasting = space.Lasting(last.Residual) * Math.Max(1, last.Effort / last.Multiplier.Magnitude);
        return this with { Proven = Distance(last) + Math.Min(last.Proven, last.Shift(lasting)) };
    }
}
