using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>Small tables written on one line, with " / " for a line break.</summary>
internal static class Text
{
    public static string Lines(string text) => text.Replace(" / ", "\n") + "\n";

    public static Table Parse(string text, int? headerRow = null) => Table.Parse(Lines(text), "table.csv", headerRow);

    public static TableComparison Compare(string expected, string actual, CompareOptions options = null) =>
        TableComparison.Of(Parse(expected), Parse(actual), options);
}
