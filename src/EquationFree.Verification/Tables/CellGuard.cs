using System.Globalization;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables;

/// <summary>
/// Keeps a cell of text harmless in the tables that we write. What a spreadsheet would run as a formula gets an apostrophe in front.
/// So does text with control or direction characters, which are then spelt as \u001B. Reading undoes both.
/// </summary>
internal static partial class CellGuard
{
    private const string Escape = @"\u";

    public static string Apply(string text)
    {
        if (!NeedsGuard(text))
            return text;
        var spelt = text.Replace(Escape, @"\u005Cu").Select(each => IsSpelt(each) ? Invariant($"{Escape}{(int)each:X4}") : $"{each}");
        return $"'{string.Concat(spelt)}";
    }

    /// <summary>
    /// The text that a cell guards. An apostrophe that <see cref="Apply"/> would not have written is the user's, and stays.
    /// </summary>
    public static string Remove(string cell)
    {
        if (cell is not ['\'', .. var rest])
            return cell;
        var text = Spelling().Replace(rest, code => $"{(char)int.Parse(code.ValueSpan[Escape.Length..], NumberStyles.HexNumber, null)}");
        return Apply(text) == cell ? text : cell;
    }

    /// <summary>The text of a comment, with a space wherever a spreadsheet would start a cell with a formula.</summary>
    public static string InComment(string text) => FormulaAfterSeparator().Replace(text, "$0 ");

    private static bool NeedsGuard(string text)
    {
        var core = text.AsSpan().TrimStart("' \t\r\n");
        var isFormula = core is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            && !NumberText.IsDash(core) && !NumberText.TryParse(core, out _);
        return isFormula || (text is ['\'', ..] && text.Contains(Escape)) || HasSpelt(text);
    }

    private static bool HasSpelt(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(IsSpelt);

    private static bool IsSpelt(char character) => character is not ('\t' or '\n' or '\r') && Wording.IsHidden(character);

    [GeneratedRegex(@"\\u[0-9A-F]{4}")]
    private static partial Regex Spelling();

    [GeneratedRegex("""[,;](?="*[=+\-@])""")]
    private static partial Regex FormulaAfterSeparator();
}
