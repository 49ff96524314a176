using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables;

/// <summary>How far the finite numbers of a column reach.</summary>
/// <param name="Span">The distance from the least to the greatest.</param>
/// <param name="Largest">The greatest magnitude.</param>
internal readonly record struct Extent(double Span, double Largest)
{
    public static Extent Of(Column column)
    {
        if (column.IsNumeric)
            return Of(column.Values);
        var numbers = Enumerable.Range(0, column.Count).Select(column.Number).OfType<System.Numerics.Complex>().ToList();
        var (real, imaginary) = (Of([.. numbers.Select(z => z.Real)]), Of([.. numbers.Select(z => z.Imaginary)]));
        return new Extent(double.Hypot(real.Span, imaginary.Span), double.Hypot(real.Largest, imaginary.Largest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Extent Of(ReadOnlySpan<double> values)
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
                (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
        }

        return least > greatest ? default : new Extent(Math.Min(greatest - least, double.MaxValue), Math.Max(-least, greatest));
    }
}
