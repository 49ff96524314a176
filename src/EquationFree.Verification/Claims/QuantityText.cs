using System.Globalization;

namespace EquationFree.Verification.Claims;

/// <summary>A quantity as people read it, alike in reports, legends and test failures.</summary>
internal static class QuantityText
{
    private const int DigitsShown = 7;

    /// <summary>The error rounded up to two digits, and the value to the same decimal place, or cut short by an ellipsis.</summary>
    /// <param name="quantity">The quantity.</param>
    /// <param name="claimed">An interval. No digit is cut that tells the value from one of its ends.</param>
    public static string Of(Quantity quantity, Expectation? claimed = null)
    {
        var (value, error) = quantity;
        if (!double.IsFinite(value))
            return "not measured";
        if (!quantity.IsKnown)
            return Invariant($"{value:g6}, error unknown");
        var margin = claimed is null ? Math.Abs(value) : Math.Min(Math.Abs(value - claimed.Lower), Math.Abs(value - claimed.Upper));
        var shown = value == 0 ? DigitsShown : (int)Math.Clamp(Math.Log10(Math.Abs(value) / margin) + 3, DigitsShown, 17);
        if (error < 1e-300)
            return Cut(Invariant($"{value + 0:g15}"), shown) + (error == 0 ? "" : Invariant($" ± {error:g2}"));
        var place = Magnitude(error) - 1;
        var digits = Math.Ceiling(error / Math.Pow(10, place) * (1 - 1e-12));
        if (digits >= 100)
            (digits, place) = (10, place + 1);
        return $"{Cut(ToPlace(value, place), shown)} ± {ToPlace(Math.Min(digits * Math.Pow(10, place), double.MaxValue), place)}";
    }

    /// <summary>Drops the decimals beyond so many significant digits, if that saves more than the ellipsis costs.</summary>
    private static string Cut(string number, int digits)
    {
        var end = number.IndexOf('e') is >= 0 and var exponent ? exponent : number.Length;
        var (first, point) = (number.AsSpan(0, end).IndexOfAnyInRange('1', '9'), number.IndexOf('.'));
        var kept = Math.Max(first + digits + (point > first ? 1 : 0), point + 2);
        return first < 0 || point < 0 || kept + 1 >= end ? number : $"{number[..kept]}…{number[end..]}";
    }

    private static int Magnitude(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string ToPlace(double value, int place)
    {
        var unit = Math.Pow(10, place);
        if (Math.Abs(value) < unit / 2)
            return "0";
        if (Math.Abs(value) < unit)
            value = Math.CopySign(unit, value);
        var magnitude = Magnitude(value);
        place = Math.Max(place, magnitude - 15);
        if (magnitude is < -4 or > 6)
            return value.ToString($"0.{new string('0', Math.Max(0, magnitude - place))}e+00", CultureInfo.InvariantCulture);
        return (place > 0 ? Math.Round(value / unit) * unit : value)
            .ToString(Invariant($"F{Math.Max(0, -place)}"), CultureInfo.InvariantCulture);
    }
}
