using System.Globalization;
using System.Text.RegularExpressions;

namespace EquationFree.Reporting;

/// <summary>Where a run of text sits against the line.</summary>
internal enum Script
{
    Normal,
    Sub,
    Super,
}

/// <summary>
/// The notation of labels and captions. "t_skip" and "x^2" have scripts, and so has anything in braces, as in "exp^{−Kt}". An underscore
/// after more than one letter is left alone, because "inverse_tau" is a name.
/// </summary>
internal static partial class Notation
{
    public static IEnumerable<(string Text, Script Script)> Runs(string text)
    {
        var end = 0;
        foreach (Match script in Scripts().Matches(text))
        {
            yield return (text[end..script.Index], Script.Normal);
            yield return (script.Groups["text"].Value.Replace('-', '−'), script.Value[0] == '_' ? Script.Sub : Script.Super);
            end = script.Index + script.Length;
        }

        yield return (text[end..], Script.Normal);
    }

    /// <summary>The text with its scripts as the tags that HTML and Markdown share.</summary>
    public static string Markup(string text, Func<string, string> escape) => string.Concat(Runs(text).Select(run => run.Script switch
    {
        Script.Sub => $"<sub>{escape(run.Text)}</sub>",
        Script.Super => $"<sup>{escape(run.Text)}</sup>",
        _ => escape(run.Text),
    }));

    public static string PowerOfTen(int exponent) => $"10^{{{exponent.ToString(CultureInfo.InvariantCulture)}}}";

    [GeneratedRegex("""
        [_^]\{(?<text>[^{}]+)\}
        | (?<=(?<![A-Za-z0-9_])\p{L})_(?<text>[\p{L}0-9]+|\*)(?![\p{L}0-9_])
        | (?<=\S)\^(?<text>[-−]?([0-9]+(\.[0-9]+)?|\p{L}\b))
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Scripts();
}
