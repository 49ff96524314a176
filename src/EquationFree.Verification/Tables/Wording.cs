namespace EquationFree.Verification.Tables;

/// <summary>Puts what a file holds into one form, and into messages of one short line.</summary>
internal static class Wording
{
    private const int MostListed = 12;

    public static string Quote(string text) => $"'{Clip(text)}'";

    public static string Clip(string text) =>
        string.Concat(text.EnumerateRunes().Take(60).Select(rune => rune.IsBmp && IsHidden((char)rune.Value) ? " " : rune.ToString()))
        + (text.EnumerateRunes().Skip(60).Any() ? "..." : "");

    /// <summary>Whether a character shows nothing itself but steers a terminal, or the direction of the text around it.</summary>
    public static bool IsHidden(char character) => char.IsControl(character)
        || character is '\u061C' or '\u200E' or '\u200F' or (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>Text with its accents composed, since macOS and Windows store the same letter in different ways.</summary>
    public static string Composed(string text) => text.Contains('\uFFFE') || System.Text.Ascii.IsValid(text) ? text : text.Normalize();

    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> items) => string.Join(", ", items.Take(MostListed))
        + (items.Skip(MostListed).Count() is > 0 and var rest ? Invariant($" and {rest} more") : "");

    /// <summary>A shape as NumPy prints it.</summary>
    public static string Shape(IReadOnlyList<int> shape) => $"({string.Join(", ", shape)}{(shape.Count == 1 ? "," : "")})";
}
