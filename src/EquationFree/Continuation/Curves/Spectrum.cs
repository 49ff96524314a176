using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Curves;

/// <summary>The sign of a number that is known only to within some error.</summary>
internal enum Sign
{
    Negative = -1,
    Undecided = 0,
    Positive = 1,
}

/// <summary>An eigenvalue of the step over delta, and how well it is known.</summary>
/// <param name="Multiplier">The eigenvalue.</param>
/// <param name="Noise">How far the simulator's noise, and modes that the linearisation leaves out, can move it.</param>
/// <param name="Bias">How far taking derivatives over a finite span is likely to, at most.</param>
internal sealed record Mode(Complex Multiplier, double Noise, double Bias)
{
    /// <summary>By what share it grows over delta. This is the test function for a change of stability.</summary>
    public double Growth => Multiplier.Magnitude - 1;

    public double Error => Noise + Bias;

    public Sign Sign => Math.Abs(Growth) > Error ? (Sign)Math.Sign(Growth) : Sign.Undecided;
}

/// <summary>The modes of a point, largest multiplier first.</summary>
internal sealed record Spectrum(Mode[] Modes)
{
    /// <summary>A multiplier whose angle is below this counts as real, however exact the simulator.</summary>
    private const double LeastAngle = 1e-7;

    /// <summary>A product over more multipliers than this could underflow, and would show no more.</summary>
    private const int Factors = 3;

    /// <summary>A mode that was left out is taken to be known to this share of the distance between the rest and the unit circle.</summary>
    private const double RestShare = 0.25;

    /// <summary>Near a crossing a point's own place is in doubt, which moves its multiplier by more than that one's error.</summary>
    private const double ClearOfCrossing = 3;

    /// <summary>If only the slow modes were sought: the modulus below which the others lie. Else zero.</summary>
    public double Rest { get; init; }

    /// <summary>False if there were too many modes near the unit circle, or outside it, to be sure of having all that grow.</summary>
    public bool IsWhole { get; init; } = true;

    /// <summary>Whether a multiplier's angle can change so fast along the curve that only its modulus tells which one it is.</summary>
    public bool HasFickleAngles { get; init; }

    /// <summary>The number of multipliers outside the unit circle.</summary>
    public int Unstable => Modes.Count(mode => mode.Growth >= 0);

    /// <summary>Whether every multiplier stands clear of the unit circle.</summary>
    public bool IsDecided => IsWhole && Modes.All(mode => mode.Sign != Sign.Undecided);

    /// <summary>The mode that is nearest to changing its stability; null if there are none.</summary>
    public Mode? Critical => Modes.MinBy(mode => Math.Abs(mode.Growth));

    /// <summary>The real multiplier that is nearest to 1, if there is one.</summary>
    public Mode? Real => Modes.Where(mode => mode.Multiplier.Imaginary == 0).MinBy(mode => Math.Abs(mode.Multiplier.Real - 1));

    /// <summary>Whether that one stands clear of 1. If not, a point may lie on either of two branches that cross.</summary>
    public bool IsRegular => Real is not { Multiplier.Real: > 0 } real || Math.Abs(real.Growth) > ClearOfCrossing * real.Error;

    /// <summary>Has the sign of det(I - M), and passes through zero with it, where a real multiplier crosses 1.</summary>
    public double Determinant
    {
        get
        {
            var beyondOne = Modes.Count(mode => mode.Multiplier.Imaginary == 0 && mode.Multiplier.Real >= 1);
            var size = Modes.Select(mode => (mode.Multiplier - 1).Magnitude).Order().Take(Factors).Aggregate(1.0, (a, b) => a * b);
            return beyondOne % 2 == 0 ? size : -size;
        }
    }

    /// <summary>The mode of a rank, or a stand-in if it was left out.</summary>
    public Mode this[int rank] => rank < Modes.Length ? Modes[rank] : LeftOut(Rest);

    /// <summary>The mode that is most like one of another point. It may be one that was left out.</summary>
    public Mode Like(Mode other) => Modes.Concat(Rest > 0 ? [LeftOut(other.Multiplier)] : []).MinBy(mode =>
        HasFickleAngles ? Math.Abs(mode.Growth - other.Growth) : (mode.Multiplier - other.Multiplier).Magnitude)!;

    /// <summary>Errors in the linearisation can split a double real multiplier into a complex pair, by as much as their root.</summary>
    public bool IsComplex(Mode mode)
    {
        var (size, phase) = (Modes.Max(other => (other.Multiplier - 1).Magnitude), Math.Abs(mode.Multiplier.Phase));
        return Math.Min(phase, Math.PI - phase) > Math.Max(2 * mode.Error + LeastAngle, Math.Sqrt(mode.Error * Math.Min(1, size)));
    }

    private Mode LeftOut(Complex near) =>
        new(Complex.FromPolarCoordinates(Math.Min(Rest, near.Magnitude), near.Phase), Noise: 0, RestShare * Math.Abs(1 - Rest));
}
