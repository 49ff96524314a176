using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables;

/// <summary>Numbers as Python, R, MATLAB, C, Fortran and spreadsheets print them.</summary>
internal static partial class NumberText
{
    /// <summary>From here on, a double does not hold every integer.</summary>
    public const double HugeInteger = 1L << 53;

    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Reads a number. One beyond the range of a double is none: as infinity it would equal every other such number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        (QuickDecimal.Read(text, out value) == text.Length && !text.IsEmpty) || TryPlain(text, out value) || TryUnusual(text, out value);

    /// <summary>Reads a complex number as Python and MATLAB print it: (1+2j), 1-2i or 2j.</summary>
    public static bool TryParseComplex(string text, out Complex value)
    {
        value = Complex.NaN;
        if (text is not ([.., 'j' or 'i'] or ['(', .., 'j', ')']) || ComplexParts().Match(text) is not { Success: true } parts)
            return false;
        var real = 0.0;
        var isReadable = !parts.Groups["real"].Success || TryParse(parts.Groups["real"].ValueSpan, out real);
        if (!isReadable || !TryParse(parts.Groups["sign"].Value + parts.Groups["imaginary"].Value, out var imaginary))
            return false;
        value = new Complex(real, imaginary);
        return true;
    }

    /// <summary>Whether a cell is a dash, as tables of errors have for their first rate.</summary>
    public static bool IsDash(ReadOnlySpan<char> cell) => cell.Length is > 0 and <= 4 && !cell.ContainsAnyExcept("-–—");

    /// <summary>Whether the text is an integer that the double read from it may have rounded.</summary>
    public static bool IsHugeInteger(ReadOnlySpan<char> text, double value) =>
        Math.Abs(value) >= HugeInteger && !text.TrimStart("+-").ContainsAnyExceptInRange('0', '9');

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

        // Most words are told by their first character, and then no pattern needs compiling.
        if (text is [> '9' and < '\x7F' and not ('n' or 'N' or 'i' or 'I' or 'q' or 'Q' or 's' or 'S') or '(' or '/', ..])
            return false;
        if (NotANumber().IsMatch(text))
            return true;
        if (Infinite().IsMatch(text))
        {
            value = text[0] is '-' or '−' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        if (text.Length > 100)
            return false;
        if (!System.Text.Ascii.IsValid(text))
            text = string.Concat(text.ToString().Select(Westernised));
        if (Fraction().IsMatch(text))
        {
            var bar = text.IndexOf('/');
            value = double.Parse(text[..bar], CultureInfo.InvariantCulture) / double.Parse(text[(bar + 1)..], CultureInfo.InvariantCulture);
            return true;
        }

        if (SpacedGroups().IsMatch(text))
        {
            text = text.ToString().Replace(" ", "").Replace("'", "");
        }
        else if (Grouped().IsMatch(text))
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
            plain[length++] = character switch { ',' => '.', 'd' or 'D' or 'q' or 'Q' => 'e', _ => character };
        }

        return TryPlain(plain[..length], out value);
    }

    /// <summary>The ASCII for a digit of any script, a full-width sign, and the spaces and the apostrophe that group digits.</summary>
    private static char Westernised(char character) => character switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(character - '\uFF01' + '!'),
        '\u00A0' or '\u2009' or '\u202F' or '’' => '\'',
        '−' => '-',
        '\u066B' => '.',
        _ => char.IsDigit(character) ? (char)('0' + (int)char.GetNumericValue(character)) : character,
    };

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,14}/[1-9][0-9]{0,14}$")]
    private static partial Regex Fraction();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2}([ '][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex SpacedGroups();

    [GeneratedRegex(@"^\(?((?<real>[^() ]{1,40}) ?(?<sign>(?<![eE+])[+-]) ?)?(?<imaginary>[^() ]{1,40})[ij]\)?$")]
    private static partial Regex ComplexParts();

    [GeneratedRegex(@"^([+-]?((?i:[qs]?nan[qs]?)(\(\w*\))?|1[.,]#(IND|QNAN|SNAN)0*([eE]\+0+)?)|NA)$")]
    private static partial Regex NotANumber();

    [GeneratedRegex(@"^[+\-−]?((?i:inf|infinity)|∞|1[.,]#INF0*([eE]\+0+)?)$")]
    private static partial Regex Infinite();

    [GeneratedRegex(@"^[+-]?(([0-9]+([.,][0-9]+|\.)?|\.[0-9]+)([eEdDqQ][+-]?[0-9]+)?|[0-9]*[.,][0-9]+[+-][0-9]{3})$")]
    private static partial Regex Dialect();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}((,[0-9]{3})+\.|(\.[0-9]{3})+,)[0-9]+$")]
    private static partial Regex Grouped();
}
