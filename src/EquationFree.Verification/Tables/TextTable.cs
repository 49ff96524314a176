using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables;

/// <summary>
/// Holds any text as a table, so that it can be compared and kept as a golden. Each row has a line's number, some words, and the number
/// that follows them. A line's last row has no number. Any run of spaces counts as one, and as none beside a number.
/// </summary>
internal sealed partial class TextTable(string source, bool byFirstRules = false)
{
    public const string Line = "line", Words = "words", Number = "number";

    private readonly ColumnBuilder lines = new(), words = new(), numbers = new();
    private readonly List<int> blankLines = [];

    public static Table Of(Asides lines)
    {
        var text = new TextTable("Outside the table");
        foreach (var (line, words) in lines.Lines)
            text.Add(words, line);
        return text.Build(new Origin(), notes: []);
    }

    public void Add(ReadOnlySpan<char> text, int line)
    {
        // Empty lines count only if something follows them.
        if (text.IsWhiteSpace())
        {
            blankLines.Add(line);
            return;
        }

        blankLines.ForEach(blank => AddRow(blank, "", ""));
        blankLines.Clear();
        var start = 0;
        foreach (var match in Numbers().EnumerateMatches(text))
        {
            var number = text.Slice(match.Index, match.Length);
            if (!NumberText.TryParse(number, out _) || (!byFirstRules && MayBeDecimals(text[..match.Index], number)))
                continue;
            AddRow(line, text[start..match.Index], number);
            start = match.Index + match.Length;
        }

        AddRow(line, text[start..], "");
    }

    public Table Build(Origin origin, IReadOnlyList<string> notes) =>
        new(lines.ToColumn(Line), words.ToColumn(Words), numbers.ToColumn(Number))
        {
            Notes = notes,
            Origin = origin with { IsText = true },
        };

    /// <summary>Whether digits may follow a decimal comma, and their zeros count. As numbers, those of 0,01 and 0,001 are equal.</summary>
    private static bool MayBeDecimals(ReadOnlySpan<char> before, ReadOnlySpan<char> number) =>
        before is [.., >= '0' and <= '9', ','] && number is ['0', >= '0' and <= '9', ..];

    /// <summary>
    /// A number that is not part of a name, such as H2O, or of a version, such as 1.2.3. In 1.0-2.0, as Fortran prints, there are two.
    /// </summary>
    [GeneratedRegex(
        @"(?:[+\-−]|(?<![\p{L}_0-9.]))"
        + @"(?>[0-9]*\.[0-9]+[+-][0-9]{3}(?![.0-9])|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?)(?!\.[0-9])"
        + @"|[+-]?\b(?i:nan|inf|infinity)\b",
        RegexOptions.CultureInvariant)]
    private static partial Regex Numbers();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private void AddRow(int line, ReadOnlySpan<char> before, ReadOnlySpan<char> number)
    {
        if (lines.Count >= Limits.Cells / 3)
            throw new InputException(Invariant($"{source}, line {line}: the text passes the limit of {Limits.Cells / 3:n0} numbers."));
        lines.AddNumber(line);
        before = before.Trim();
        var isPadded = before.Contains("  ", StringComparison.Ordinal) || before.Contains('\t');
        words.AddText(isPadded ? Spaces().Replace($"{before}", " ") : before);
        numbers.AddCell(number);
    }
}
