using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>A file's first records as one separator cuts them: how wide the table is, and where its data begin.</summary>
internal sealed partial class Head
{
    private const int VotesOfNumbers = 4;

    private readonly bool[] isNumeric;

    public Head(char separator, IReadOnlyList<NumberedLine> records, bool byFirstRules)
    {
        (Splitter, ByFirstRules) = (new Splitter(separator), byFirstRules);
        Comments = [.. records.Where(record => Tables.Comments.IsComment(record.Text))];
        Rows = [.. records.Except(Comments).Select(record => Row(record.Line, record.Text, Splitter.Cells(record.Text)))];
        Rows.RemoveAll(row => row.Filled == 0);

        // The commonest width among rows with numbers; of two as common, the later, since titles come first. Prose with a number in it,
        // such as a dated footer, counts for less.
        int Votes(HeadRow row) => !byFirstRules && 2 * row.Numbers >= row.Filled ? VotesOfNumbers : 1;
        var body = Rows.Where(row => row.Numbers > 0).ToList() is { Count: > 0 } numbered ? numbered : Rows;
        body = body.GroupBy(row => row.Cells.Length).MaxBy(rows => (rows.Sum(Votes), rows.Last().Line))?.ToList() ?? [];
        Width = body.Count == 0 ? 0 : body[0].Cells.Length;
        Filled = body.Count == 0 ? 0 : body.Max(row => row.Filled);
        NumericShare = body.Sum(row => row.Numbers) / Math.Max(1.0, body.Sum(row => row.Cells.Count(cell => cell.Length > 0)));

        var late = body[(body.Count / 2)..];
        isNumeric = new bool[Width];
        for (var column = 0; column < Width; column++)
            isNumeric[column] = late.Count(row => row.IsNumber[column]) > late.Count(row => row.IsWord(column));
        FirstData = Rows.FindIndex(byFirstRules ? 0 : PaddedTitles(), IsData) is >= 0 and var first
            ? first
            : Math.Min(Rows.Count, Rows.FindIndex(Fits) + 1);
    }

    public Splitter Splitter { get; }

    /// <inheritdoc cref="ReadOptions.ByFirstRules"/>
    public bool ByFirstRules { get; }

    public List<NumberedLine> Comments { get; }

    /// <summary>The records that are neither comments nor empty.</summary>
    public List<HeadRow> Rows { get; }

    public int Width { get; }

    /// <summary>The width without the blank cells that a separator at the end of each line makes.</summary>
    public int Filled { get; }

    /// <summary>The index of the first row that is surely data.</summary>
    public int FirstData { get; }

    private double NumericShare { get; }

    /// <summary>How well the separator explains the file: rows of one width, cells that are numbers, and a header to match.</summary>
    private double Score =>
        (FirstData < Rows.Count ? Rows.Skip(FirstData).Count(Fits) / (double)(Rows.Count - FirstData) : 1)
        + (NumericShare > 0 ? 1 + NumericShare : 0)
        + (FirstData == 0 || Rows.Take(FirstData).Any(row => Fits(AsHeader(row))) ? 1 : 0);

    /// <summary>The reading with the separator that explains the file best.</summary>
    public static Head Of(IReadOnlyList<NumberedLine> records, bool byFirstRules = false)
    {
        if (records is [(_, ['s', 'e', 'p', '=', var declared]), ..])
            return new Head(declared, [.. records.Skip(1)], byFirstRules);

        // Bars among the numbers, as in Markdown, are never data. In a header they may be: |u|.
        if (!byFirstRules && records.Count(record => Bars().IsMatch(record.Text)) is > 0 and var barred
            && new Head('|', records, byFirstRules) is { Width: > 1, NumericShare: > 0 } markdown
            && 2 * barred >= records.Count(record => Words.AreMostlyNumbers(record.Text)))
        {
            return markdown;
        }

        // Under a heading with no comma, 1,5 is one number. Without a heading it is two, unless some row is like 1,05.
        var single = new Head(Splitter.None, records, byFirstRules);
        if (single.Rows.TrueForAll(row => row.Numbers == 1) && single.Rows.Exists(row => PaddedFraction().IsMatch(row.Text)))
            return single;
        var mayBeSingle = single.FirstData > 0 && single.Rows.Take(single.FirstData).All(row => !row.Text.AsSpan().ContainsAny(",;\t"));
        var heads = new[] { Cut('\t'), Cut(';'), Cut(','), Cut(Splitter.Spaces) }.Where(head => head.Width > 1);
        return heads.Concat(mayBeSingle ? [single] : []).MaxBy(head => head.Score) ?? single;

        Head Cut(char separator) => new(separator, records, byFirstRules);
    }

    public HeadRow Row(int line, string text, string[] cells) => new(line, text, cells, ByFirstRules);

    public bool Fits(HeadRow row) => row.Cells.Length >= Filled && row.Filled <= Width;

    public bool IsNumeric(int column) => column < Width && isNumeric[column];

    /// <summary>Whether a row has the table's width, and no word where the others have numbers.</summary>
    public bool IsData(HeadRow row)
    {
        var hasNumbers = false;
        for (var column = 0; column < Width; column++)
        {
            if (isNumeric[column] && row.IsWord(column))
                return false;
            hasNumbers |= isNumeric[column];
        }

        return hasNumbers && Fits(row);
    }

    /// <summary>A row cut as a header, whose names may hold single spaces or lack one for the row labels, as in R and pandas.</summary>
    public HeadRow AsHeader(HeadRow row)
    {
        if (Fits(row))
            return row;
        var isSpaced = Splitter.Separator == Splitter.Spaces;
        if (isSpaced && WideGap().Split(row.Text.Trim()) is var names && names.Length == Width)
            return Row(row.Line, row.Text, names);
        if (!ByFirstRules && (NamesOverRates(row) ?? (isSpaced ? NamesWithBrackets(row) : null)) is { } spread)
            return Row(row.Line, row.Text, spread);
        var hasRowLabels = Rows[^1].Text.StartsWith('"') || (isSpaced && row.Text.StartsWith(' ') && !Rows[^1].Text.StartsWith(' '));
        return hasRowLabels && row.Cells.Length == Width - 1 ? Row(row.Line, row.Text, ["", .. row.Cells]) : row;
    }

    /// <summary>
    /// How many rows at the top hold only a few words, above a header. A spreadsheet pads such a title to the table's width, and beside
    /// a column of labels it then looks like a row whose numbers are missing.
    /// </summary>
    private int PaddedTitles()
    {
        var count = Rows.FindIndex(row => row.Numbers > 0 || row.Filled >= Filled);
        return count > 0 && !IsData(Rows[count]) ? count : 0;
    }

    /// <summary>Where a name stands over an error and its rates, whose first cells are dashes: L2, L2.2, L2.3.</summary>
    private string[]? NamesOverRates(HeadRow row)
    {
        if (row.Numbers > 0 || Rows.ElementAtOrDefault(FirstData)?.Cells is not [var corner, ..] first || NumberText.IsDash(corner)
            || first.Count(cell => !NumberText.IsDash(cell)) != row.Cells.Length)
        {
            return null;
        }

        var (names, name, place) = (new List<string>(), -1, 0);
        foreach (var cell in first)
        {
            (name, place) = NumberText.IsDash(cell) ? (name, place + 1) : (name + 1, 1);
            names.Add(place == 1 ? row.Cells[name] : Invariant($"{row.Cells[name]}.{place}"));
        }

        return [.. names];
    }

    /// <summary>Where what stands in brackets belongs to the name before it: "Time (s) force(pressure viscous)".</summary>
    private string[]? NamesWithBrackets(HeadRow row) =>
        NameWithBrackets().Matches(row.Text) is var names && names.Count == Width ? [.. names.Select(name => name.Value)] : null;

    [GeneratedRegex(@"[^\s(\[]+( ?[(\[][^()\[\]]*[)\]])?")]
    private static partial Regex NameWithBrackets();

    /// <summary>A line with a cell that is a bare number, or nearly so, between bars or between a bar and the line's end.</summary>
    [GeneratedRegex(@"^(?!\s*[#%!])(.*\|\s*[-+.]?[0-9][^\s|,;]*\s*(\||$))")]
    private static partial Regex Bars();

    [GeneratedRegex("^[^.]*,0[0-9]")]
    private static partial Regex PaddedFraction();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();
}
