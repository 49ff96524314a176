namespace EquationFree.Verification.Tables;

/// <summary>Puts what a file holds into a message of one short line.</summary>
internal static class Wording
{
    public static string Quote(string text) => $"'{Clip(text)}'";

    public static string Clip(string text) =>
        string.Concat(text.EnumerateRunes().Take(60).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()))
        + (text.EnumerateRunes().Skip(60).Any() ? "..." : "");

    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> items) =>
        string.Join(", ", items.Take(13).Select((item, index) => index < 12 ? item : "..."));
}
