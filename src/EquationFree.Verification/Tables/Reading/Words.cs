using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>A rough look at a line, for when its separator is not known or it does not fit the table.</summary>
internal static partial class Words
{
    private static readonly char[] Separators = " \t,;|()[]{}\"".ToCharArray();

    public static string[] Of(string line) => line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    public static bool IsNumber(string word) => NumberText.TryParse(word, out _);

    /// <summary>Whether at least half of the words, dashes apart, are numbers.</summary>
    public static bool AreMostlyNumbers(string line)
    {
        var words = Array.FindAll(Of(line), word => !NumberText.IsDash(word));
        return words.Length > 0 && 2 * words.Count(IsNumber) >= words.Length && !words.Contains("=");
    }

    /// <summary>
    /// Whether a line is one of dashes or the like, as under a heading, or a fence of Markdown, or the ampersand that ends a set in Grace.
    /// </summary>
    public static bool IsRule(string line) => Rule().IsMatch(line);

    [GeneratedRegex(@"^(?=.*[-=_]{3})[-=_+|:\s,;]+$|^\s*\|?(\s*:?-+:?\s*\|)+\s*:?-*:?\s*$|^\s*(&|```\w*)\s*$")]
    private static partial Regex Rule();
}
