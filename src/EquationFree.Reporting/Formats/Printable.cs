using System.Text;

namespace EquationFree.Reporting.Formats;

/// <summary>
/// Makes text fit for any format: control characters, which XML forbids and terminals obey, and broken Unicode become U+FFFD.
/// </summary>
internal static class Printable
{
    public static string Of(string text) => string.Concat(text.ReplaceLineEndings("\n").EnumerateRunes()
        .Select(rune => IsPrintable(rune) ? rune : Rune.ReplacementChar));

    private static bool IsPrintable(Rune rune) => rune.Value is '\n' or '\t' || !(Rune.IsControl(rune) || rune.Value is 0xfffe or 0xffff);
}
