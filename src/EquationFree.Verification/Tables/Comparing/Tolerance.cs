using System.Globalization;

namespace EquationFree.Verification.Tables;

/// <summary>How far a number may lie from the expected one.</summary>
internal readonly record struct Tolerance(double Rtol, double Atol)
{
    public double At(double expected) => Atol + Rtol * Math.Abs(expected);

    /// <summary>The share of the tolerance that a difference uses: infinite if none is allowed, or if it is no number.</summary>
    public double Share(double difference, double expected) =>
        difference == 0 ? 0 : Math.Abs(difference) / At(expected) is var share && share >= 0 ? share : double.PositiveInfinity;

    /// <summary>A tolerance in two digits, rounded up so that it still passes.</summary>
    public static string Print(double needed)
    {
        var nearest = Invariant($"{needed:g2}");
        return double.Parse(nearest, CultureInfo.InvariantCulture) >= needed * (1 + 1e-9)
            ? nearest
            : Invariant($"{needed + 0.51 * Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1):g2}");
    }
}
