namespace EquationFree.Verification.Tables;

/// <summary>Puts what a file holds into one form, and into messages of one short line.</summary>
internal static class Wording
{
    public static string Quote(string text) => $"'{Clip(text)}'";

    public static string Clip(string text) =>
        string.Concat(text.EnumerateRunes().Take(60).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()))
        + (text.EnumerateRunes().Skip(60).Any() ? "..." : "");

    /// <summary>Text with its accents composed, since macOS and Windows store the same letter in different ways.</summary>
    public static string Composed(string text) => text.Contains('\uFFFE') || System.Text.Ascii.IsValid(text) ? text : text.Normalize();

    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> items) =>
        string.Join(", ", items.Take(13).Select((item, index) => index < 12 ? item : "..."));
}
