using System.Text;

namespace EquationFree.Reporting.Formats;

/// <summary>
/// Makes text fit for any format. Control characters, which XML forbids and terminals obey, direction characters, which reorder the
/// text around them, and broken Unicode become U+FFFD.
/// </summary>
internal static class Printable
{
    public static string Of(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var rune in text.ReplaceLineEndings("\n").EnumerateRunes())
            printable.Append((IsPrintable(rune) ? rune : Rune.ReplacementChar).ToString());
        return printable.ToString();
    }

    /// <summary>
    /// JSON with the same meaning, whose direction characters are spelt out. Its writer has done so for control characters.
    /// </summary>
    public static string WithDirectionsEscaped(this string json) =>
        string.Concat(json.Select(each => each is not '\n' && IsHidden(each) ? Invariant($"\\u{(int)each:X4}") : $"{each}"));

    private static bool IsPrintable(Rune rune) =>
        !rune.IsBmp || rune.Value is '\n' or '\t' || !(IsHidden((char)rune.Value) || rune.Value is 0xfffe or 0xffff);

    private static bool IsHidden(char character) => Verification.Tables.Wording.IsHidden(character);
}
