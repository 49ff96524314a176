using System.Globalization;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Claims;

/// <summary>The closed interval in which a quantity is claimed to lie.</summary>
public sealed partial record Expectation
{
    private readonly string text;

    private Expectation(double lower, double upper, string text)
    {
        if (!(lower <= upper) || (!double.IsFinite(lower) && !double.IsFinite(upper)))
            throw new ArgumentException($"'{text}' is no interval that a quantity could both meet and miss.");
        (Lower, Upper, this.text) = (lower, upper, text);
    }

    /// <summary>The least value that meets the claim; minus infinity if there is none.</summary>
    public double Lower { get; }

    /// <summary>The greatest value that meets the claim; infinity if there is none.</summary>
    public double Upper { get; }

    /// <summary>A number as printed, held to half a unit of its last digit: "0.385" is 0.3845 to 0.3855.</summary>
    /// <exception cref="FormatException">The text is no decimal number.</exception>
    public static Expectation Printed(string number) => ToLastDigit(number, 0.5);

    /// <summary>A printed number that its author calls approximate, held to one unit of its last digit.</summary>
    /// <exception cref="FormatException">The text is no decimal number.</exception>
    public static Expectation Approximately(string number) => ToLastDigit(number, 1);

    /// <summary>A value with an absolute tolerance.</summary>
    public static Expectation Within(double value, double tolerance) =>
        new(value - tolerance, value + tolerance, tolerance == 0 ? Invariant($"{value:g10}") : Invariant($"{value:g10} ± {tolerance:g3}"));

    /// <summary>An interval given by its ends.</summary>
    public static Expectation Between(double lower, double upper) => new(lower, upper, Invariant($"{lower:g10} to {upper:g10}"));

    /// <summary>An upper bound.</summary>
    public static Expectation AtMost(double bound) => new(double.NegativeInfinity, bound, Invariant($"at most {bound:g10}"));

    /// <summary>A lower bound.</summary>
    public static Expectation AtLeast(double bound) => new(bound, double.PositiveInfinity, Invariant($"at least {bound:g10}"));

    /// <summary>Confirmed if value ± error lies wholly inside, refuted if wholly outside, and otherwise inconclusive.</summary>
    public Verdict Judge(Quantity measured)
    {
        if (!measured.IsKnown)
            return Verdict.Inconclusive;
        var (least, greatest) = (measured.Value - measured.Error, measured.Value + measured.Error);
        if (least >= Lower && greatest <= Upper)
            return Verdict.Confirmed;
        return greatest < Lower || least > Upper ? Verdict.Refuted : Verdict.Inconclusive;
    }

    /// <summary>
    /// The share of the tolerance that the far end of the error bar uses; above 1 it is outside. Against a one-sided bound this is the
    /// ratio of the magnitudes, and null where a ratio means nothing: a bound of zero, or values of the other sign.
    /// </summary>
    public double? ShareUsed(Quantity measured)
    {
        if (!measured.IsKnown)
            return null;
        if (double.IsFinite(Lower) && double.IsFinite(Upper))
        {
            var reach = Math.Abs(measured.Value - (Lower + Upper) / 2) + measured.Error;
            return reach == 0 ? 0 : reach / ((Upper - Lower) / 2);
        }

        var (below, above) = double.IsFinite(Upper) ? (measured.Value + measured.Error, Upper) : (Lower, measured.Value - measured.Error);
        if (below >= 0 && above > 0)
            return Lower == 0 ? null : below / above;
        return below < 0 && above < 0 ? above / below : null;
    }

    /// <summary>The interval in words, such as "0.88 ± 0.005" or "at most 1e-08".</summary>
    public override string ToString() => text;

    private static Expectation ToLastDigit(string number, double units)
    {
        var parts = DecimalNumber().Match(number);
        if (!parts.Success)
            throw new FormatException($"'{number}' is not a decimal number such as 0.385 or 1.2e-4.");
        var exponent = parts.Groups["exponent"].Success ? int.Parse(parts.Groups["exponent"].Value, CultureInfo.InvariantCulture) : 0;
        var tolerance = units * Math.Pow(10, exponent - parts.Groups["decimals"].Length);
        var value = double.Parse(number, CultureInfo.InvariantCulture);
        if (!double.IsFinite(Math.Abs(value) + tolerance))
            throw new FormatException($"'{number}' is beyond the range of a double.");
        return new(value - tolerance, value + tolerance, Invariant($"{number.Trim()} ± {tolerance:g3}"));
    }

    [GeneratedRegex(@"^\s*[+-]?(?=\.?[0-9])[0-9]*(\.(?<decimals>[0-9]*))?([eE](?<exponent>[+-]?[0-9]{1,3}))?\s*$")]
    private static partial Regex DecimalNumber();
}
