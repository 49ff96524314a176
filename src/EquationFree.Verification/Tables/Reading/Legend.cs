using System.Globalization;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Column names that stand one to a line: <c># 3: name</c>, or Grace's <c>@ s0 legend "name"</c>.</summary>
internal static partial class Legend
{
    /// <summary>The records, with the lines behind @ that start a Grace file marked as comments.</summary>
    public static List<NumberedLine> WithDirectivesAsComments(List<NumberedLine> head)
    {
        var preamble = head.TakeWhile(record => record.Text.StartsWith('@') || Comments.IsComment(record.Text)).ToList();
        return preamble.Exists(record => Directive().IsMatch(record.Text))
            ? [.. preamble.Select(record => record.Text.StartsWith('@') ? record with { Text = $"#{record.Text}" } : record),
                .. head.Skip(preamble.Count)]
            : head;
    }

    /// <summary>The name of each column with the line that gives it; null unless the comments name every column once.</summary>
    public static (string Name, int Line)[]? Find(IEnumerable<NumberedLine> comments, int width)
    {
        var entries = comments.Select(comment => Entry(Comments.WithoutSign(comment.Text), comment.Line)).OfType<LegendEntry>().ToList();

        // The label of the y axis names the second column only where no legend does.
        if (entries.Count(entry => entry.Column == 2) > 1)
            entries.RemoveAll(entry => entry is { Column: 2, IsAxis: true });
        entries.Sort((a, b) => a.Column - b.Column);
        var first = entries is [{ Column: 0 }, ..] ? 0 : 1;
        return width > 1 && entries.Select(entry => entry.Column).SequenceEqual(Enumerable.Range(first, width))
            ? [.. entries.Select(entry => (entry.Name, entry.Line))]
            : null;
    }

    private static LegendEntry? Entry(string text, int line)
    {
        var parts = Naming().Match(text).Groups;
        var name = parts["name"].Value.Trim();
        int Number(string group) => int.Parse(parts[group].Value, CultureInfo.InvariantCulture);
        return parts["column"].Success ? new(Number("column"), name, line)
            : parts["series"].Success ? new(Number("series") + 2, name, line)
            : parts["axis"].Success ? new(parts["axis"].Value == "x" ? 1 : 2, name, line, IsAxis: true)
            : null;
    }

    [GeneratedRegex(@"^@\s*(type|title|[xy]axis|s[0-9]+ legend)\s", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Directive();

    [GeneratedRegex("""
        ^(  (col(umn)?\.?\s*)? \[?(?<column>[0-9]{1,6}) (\s*[:=)\]]|\.\s|\s-\s) \s*(?<name>\S.*)
          | @\s*( s(?<series>[0-9]{1,6})\s+legend | (?<axis>[xy])axis\s+label ) \s+"(?<name>.+)"\s*  )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Naming();

    private sealed record LegendEntry(int Column, string Name, int Line, bool IsAxis = false);
}
