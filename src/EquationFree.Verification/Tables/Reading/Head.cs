using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>A file's first records as one separator cuts them: how wide the table is, and where its data begin.</summary>
internal sealed partial class Head
{
    private readonly bool[] isNumeric;

    private Head(char separator, IReadOnlyList<(int Line, string Text)> records)
    {
        Splitter = new Splitter(separator);
        Comments = [.. records.Where(record => Records.IsComment(record.Text))];
        Rows = [.. records.Except(Comments).Select(record => new HeadRow(record.Line, record.Text, Splitter.Cells(record.Text)))];
        Rows.RemoveAll(row => row.Filled == 0);

        // The commonest width among rows with numbers; of two as common, the later, since titles come first.
        var body = Rows.Where(row => row.Numbers > 0).ToList() is { Count: > 0 } numbered ? numbered : Rows;
        body = body.GroupBy(row => row.Cells.Length).MaxBy(rows => (rows.Count(), rows.Last().Line))?.ToList() ?? [];
        Width = body.Count == 0 ? 0 : body[0].Cells.Length;
        Filled = body.Count == 0 ? 0 : body.Max(row => row.Filled);
        NumericShare = body.Sum(row => row.Numbers) / Math.Max(1.0, body.Sum(row => row.Cells.Count(cell => cell.Length > 0)));

        var late = body[(body.Count / 2)..];
        isNumeric = [.. Enumerable.Range(0, Width).Select(i => late.Count(row => row.IsNumber[i]) > late.Count(row => row.IsWord(i)))];
        FirstData = Rows.FindIndex(IsData) is >= 0 and var first ? first : Math.Min(Rows.Count, Rows.FindIndex(Fits) + 1);
    }

    public Splitter Splitter { get; }

    public List<(int Line, string Text)> Comments { get; }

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
        Rows.Skip(FirstData).Select(row => Fits(row) ? 1.0 : 0).DefaultIfEmpty(1).Average()
        + (NumericShare > 0 ? 1 + NumericShare : 0)
        + (FirstData == 0 || Rows.Take(FirstData).Any(row => Fits(AsHeader(row))) ? 1 : 0);

    /// <summary>The reading with the separator that explains the file best.</summary>
    public static Head Of(IReadOnlyList<(int Line, string Text)> records)
    {
        if (records is [(_, ['s', 'e', 'p', '=', var declared]), ..])
            return new Head(declared, [.. records.Skip(1)]);

        // Under a heading with no comma, 1,5 is one number. Without a heading it is two, unless some row is like 1,05.
        var single = new Head(Splitter.None, records);
        if (single.Rows.TrueForAll(row => row.Numbers == 1) && single.Rows.Exists(row => PaddedFraction().IsMatch(row.Text)))
            return single;
        var mayBeSingle = single.FirstData > 0 && single.Rows.Take(single.FirstData).All(row => !row.Text.AsSpan().ContainsAny(",;\t"));
        var heads = "\t;, ".Select(separator => new Head(separator, records)).Where(head => head.Width > 1);
        return heads.Concat(mayBeSingle ? [single] : []).MaxBy(head => head.Score) ?? single;
    }

    public bool Fits(HeadRow row) => row.Cells.Length >= Filled && row.Filled <= Width;

    public bool IsNumeric(int column) => column < Width && isNumeric[column];

    /// <summary>Whether a row has the table's width, and no word where the others have numbers.</summary>
    public bool IsData(HeadRow row) =>
        Fits(row) && isNumeric.Contains(true) && !Enumerable.Range(0, Width).Any(column => isNumeric[column] && row.IsWord(column));

    /// <summary>A row cut as a header, whose names may hold single spaces or lack one for the row labels, as in R and pandas.</summary>
    public HeadRow AsHeader(HeadRow row)
    {
        if (Fits(row))
            return row;
        var isSpaced = Splitter.Separator == Splitter.Spaces;
        if (isSpaced && WideGap().Split(row.Text.Trim()) is var names && names.Length == Width)
            return new HeadRow(row.Line, row.Text, names);
        var hasRowLabels = Rows[^1].Text.StartsWith('"') || (isSpaced && row.Text.StartsWith(' ') && !Rows[^1].Text.StartsWith(' '));
        return hasRowLabels && row.Cells.Length == Width - 1 ? new HeadRow(row.Line, row.Text, ["", .. row.Cells]) : row;
    }

    [GeneratedRegex("^[^.]*,0[0-9]")]
    private static partial Regex PaddedFraction();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();
}
