using System.Globalization;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Numbers as Python, R, MATLAB, C, Fortran and spreadsheets print them.</summary>
internal static partial class NumberText
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Reads a number. One beyond the range of a double is none: as infinity it would equal every other such number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        (QuickDecimal.Read(text, out value) == text.Length && !text.IsEmpty) || TryPlain(text, out value) || TryUnusual(text, out value);

    /// <summary>Whether the text is an integer that the double read from it may have rounded.</summary>
    public static bool IsHugeInteger(ReadOnlySpan<char> text, double value) =>
        Math.Abs(value) >= 1L << 53 && !text.TrimStart("+-").ContainsAnyExceptInRange('0', '9');

    /// <summary>
    /// Whether the one mark in a number, as in 1,234 or 1.234, could be either its decimal mark or a thousands separator.
    /// </summary>
    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    public static partial Regex CouldBeGrouped();

    private static bool TryPlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, Plain, NumberFormatInfo.InvariantInfo, out value) && double.IsFinite(value);

    private static bool TryUnusual(ReadOnlySpan<char> text, out double value)
    {
        value = double.NaN;
        if (NotANumber().IsMatch(text))
            return true;
        if (Infinite().IsMatch(text))
        {
            value = text[0] is '-' or '−' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        if (text.Length > 100)
            return false;
        if (Grouped().IsMatch(text))
        {
            var mark = text.LastIndexOfAny('.', ',');
            text = $"{text[..mark].ToString().Replace(".", "").Replace(",", "")}.{text[(mark + 1)..]}";
        }
        else if (!Dialect().IsMatch(text))
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length + 1];
        var length = 0;
        foreach (var character in text)
        {
            // Fortran drops the letter from an exponent of three digits.
            if (character is '+' or '-' && length > 0 && plain[length - 1] is not ('e' or 'E'))
                plain[length++] = 'e';
            plain[length++] = character switch { ',' => '.', '−' => '-', 'd' or 'D' or 'q' or 'Q' => 'e', _ => character };
        }

        return TryPlain(plain[..length], out value);
    }

    [GeneratedRegex(@"^([+-]?((?i:[qs]?nan[qs]?)(\(\w*\))?|1[.,]#(IND|QNAN|SNAN)0*([eE]\+0+)?)|NA)$")]
    private static partial Regex NotANumber();

    [GeneratedRegex(@"^[+\-−]?((?i:inf|infinity)|∞|1[.,]#INF0*([eE]\+0+)?)$")]
    private static partial Regex Infinite();

    [GeneratedRegex(@"^[+\-−]?(([0-9]+([.,][0-9]+|\.)?|\.[0-9]+)([eEdDqQ][+\-−]?[0-9]+)?|[0-9]*[.,][0-9]+[+-][0-9]{3})$")]
    private static partial Regex Dialect();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}((,[0-9]{3})+\.|(\.[0-9]{3})+,)[0-9]+$")]
    private static partial Regex Grouped();
}
