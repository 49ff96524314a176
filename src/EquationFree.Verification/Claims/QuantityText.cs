using System.Globalization;

namespace EquationFree.Verification.Claims;

/// <summary>A quantity as people read it, alike in reports, legends and test failures.</summary>
internal static class QuantityText
{
    /// <summary>The significant digits of a value that no claim is about, and all that a double has.</summary>
    private const int DigitsShown = 7, MostDigits = 17;

    /// <summary>Below this, the power of ten of an error's last digit would underflow.</summary>
    private const double LeastError = 1e-300;

    /// <summary>A claimed value keeps this many digits of itself, and of its distance from the nearer end of the interval.</summary>
    private const int DigitsThatMatter = 3;

    /// <summary>The error rounded up to two digits, and the value to the same decimal place, or cut short by an ellipsis.</summary>
    public static string Of(Quantity quantity)
    {
        var (value, error) = quantity;
        if (!double.IsFinite(value))
            return "not measured";
        if (!quantity.IsKnown)
            return Invariant($"{value:g6}, error unknown");
        return error < LeastError
            ? Cut(Invariant($"{value + 0:g15}"), DigitsShown) + (error == 0 ? "" : Invariant($" ± {error:g2}"))
            : WithError(quantity, DigitsShown);
    }

    /// <summary>The digits that bear on a claim, and the error too unless it is too small to change the last of them.</summary>
    public static string Of(Quantity quantity, Expectation claimed)
    {
        var (value, error) = quantity;
        if (!quantity.IsKnown || (error == 0 && double.IsInteger(value)))
            return Of(quantity);
        var place = PlaceThatMatters(value, claimed);
        return error < Math.Max(LeastError, Math.Pow(10, place) / 2) ? ToPlace(value, place) : WithError(quantity, MostDigits);
    }

    /// <summary>The two ends of the error bar, to the digits that bear on a claim.</summary>
    public static string Range(Quantity quantity, Expectation claimed)
    {
        string End(double end) => Of(Quantity.Exact(end), claimed);
        var (least, greatest) = (End(quantity.Value - quantity.Error), End(quantity.Value + quantity.Error));
        return !quantity.IsKnown || least == greatest ? Of(quantity, claimed) : $"{least} to {greatest}";
    }

    private static int PlaceThatMatters(double value, Expectation claimed)
    {
        var margin = Math.Min(Math.Abs(value - claimed.Lower), Math.Abs(value - claimed.Upper));
        var least = new[] { Math.Abs(value), margin }.Where(size => size > LeastError).DefaultIfEmpty(LeastError).Min();
        return Magnitude(least) + 1 - DigitsThatMatter;
    }

    private static string WithError(Quantity quantity, int shown)
    {
        var place = Magnitude(quantity.Error) - 1;
        var digits = Math.Ceiling(quantity.Error / Math.Pow(10, place) * (1 - 1e-12));
        if (digits >= 100)
            (digits, place) = (10, place + 1);
        return $"{Cut(ToPlace(quantity.Value, place), shown)} ± {ToPlace(Math.Min(digits * Math.Pow(10, place), double.MaxValue), place)}";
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
