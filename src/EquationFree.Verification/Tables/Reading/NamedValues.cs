using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Finds <c>name = number</c> in a line above or below a table.</summary>
internal static partial class NamedValues
{
    private const int LongestLine = 10_000;

    /// <summary>Whether a line holds one value or more, and nothing else but a unit.</summary>
    public static bool FillLine(string line) =>
        !Comments.IsComment(line) && Take(line, decimalComma: false) is ({ Count: > 0 }, var rest) && AtMostAUnit().IsMatch(rest);

    /// <summary>The values in a line, each as its name and its number, and what else the line holds.</summary>
    public static (List<(string Name, string Number)> Values, string Remainder) Take(string line, bool decimalComma)
    {
        var values = new List<(string, string)>();
        if (line.Length > LongestLine || !line.Contains('='))
            return (values, line);
        var rest = Assignment().Replace(line, match =>
        {
            var (number, fraction) = (match.Groups["number"].Value, match.Groups["fraction"].Value);
            var hasFraction = decimalComma && Words.IsNumber(number + fraction);
            if (!Words.IsNumber(number))
                return match.Value;
            values.Add((match.Groups["name"].Value, hasFraction ? number + fraction : number));
            return hasFraction ? "" : fraction;
        });
        return (values, rest);
    }

    // A name is up to six words. One that starts with a digit, such as a date, ends what came before.
    [GeneratedRegex("""
        (?<![^\s,;:"(])(?<name>[\p{L}_|<][^\s=,;:"]{0,60}([ ][\p{L}(\[][^\s=,;:"]{0,60}){0,5})\s*=\s*
        (?<number>[^\s,;"]+?)(?<fraction>,[0-9][^\s,;"]*)?(?=[.)]?([\s,;"]|$))
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^[\s,;""]*( [^\s,;0-9+\-.][^\s,;]*)?[\s,;""]*$", RegexOptions.NonBacktracking)]
    private static partial Regex AtMostAUnit();
}
