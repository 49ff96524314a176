using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>One of a file's first records, cut at a separator, with what it looks like.</summary>
internal sealed partial class HeadRow
{
    private const string Unit = "([fpnuµμmcdhkMG]?(m|s|g|Pa|J|W|Hz|N|V|A|mol|L|l|K|eV|bar|Wh|rad|Ω|[Oo]hm)"
        + "|[°º]?[CF]|deg ?[CFK]?|°|%|1|-|Å"
        + "|secs?|seconds?|min|minutes?|h|hr|hours?|days?|yr|years?|met(er|re)s?|kelvin|atm|psi|ft|lb|in|rpm|ppm|dB|units?|a\\.u\\.)"
        + "(\\^?-?[0-9]|[²³])?";

    private readonly bool dashIsBlank;

    public HeadRow(int line, string text, string[] cells, bool byFirstRules)
    {
        (Line, Text, Cells) = (line, text, cells);
        IsNumber = Array.ConvertAll(cells, cell => IsOneNumber(cell.Trim()) || (!byFirstRules && NumberText.TryParseComplex(cell, out _)));
        Numbers = IsNumber.Count(isNumber => isNumber);
        dashIsBlank = Numbers > 0 && !byFirstRules;
        Filled = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
    }

    public int Line { get; }

    public string Text { get; }

    public string[] Cells { get; }

    public bool[] IsNumber { get; }

    public int Numbers { get; }

    /// <summary>The number of cells without the blank ones at the end.</summary>
    public int Filled { get; }

    /// <summary>Whether this is a line of dashes or the like, as under a heading.</summary>
    public bool IsRule => Words.IsRule(Text);

    /// <summary>Whether every cell is a unit. Ones and dashes say "no unit", but ones among dashes alone are data.</summary>
    public bool IsUnits => Cells.All(IsUnit) && (Numbers == 0 || Cells.Any(cell => cell is not ("" or "-" or "1")));

    public bool IsBracketed => Cells.All(cell => cell is "" or "-" or ['[' or '(', .., ']' or ')']);

    public static bool IsUnit(string cell) => cell is "" or ['[' or '(', .., ']' or ')'] || (cell.Length < 40 && Units().IsMatch(cell));

    /// <summary>Whether a cell is a word, and not a number, a blank or a sign that a number is missing.</summary>
    public bool IsWord(int column) =>
        column < Filled && !IsNumber[column] && !Missing().IsMatch(Cells[column]) && !(dashIsBlank && NumberText.IsDash(Cells[column]));

    /// <summary>
    /// While the separator is in doubt, "1 100" and "1 100.5" are two numbers. Where spaces group digits, a comma follows.
    /// </summary>
    private static bool IsOneNumber(string cell) => NumberText.TryParse(cell, out _) && (!cell.Contains(' ') || cell.Contains(','));

    [GeneratedRegex($@"^{Unit}([/*.· ]\(?{Unit}\)?)*$")]
    private static partial Regex Units();

    [GeneratedRegex(@"^(|n/a|null|none|missing|\?|\*+|#[A-Z/0]+[!?]?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();
}
