namespace EquationFree.Verification.Tables.Reading;

/// <summary>Tells the column names from the titles, units and comments around them, or says that it cannot.</summary>
internal sealed class HeaderFinder(Head head, string source)
{
    private const string Remedy = "Give the line of the column names with --header-row N, or 0 if there is none.";

    /// <summary>The layout; null where <see cref="Find"/> would refuse the file.</summary>
    public static Layout? TryFind(Head head, string source, int? headerRow)
    {
        try
        {
            return new HeaderFinder(head, source).Find(headerRow);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public Layout Find(int? headerRow)
    {
        if (head.Rows.Count == 0)
            throw new InputException($"{source}: there is no table: the file is empty, or all comments. {ReadOptions.OtherWays}");
        if (headerRow is not { } line)
            return Detect();
        if (line == 0)
            return Arrange(null, null, FirstRowOfNumbers());

        var given = head.Rows.Where(row => row.Line == line).Select(head.AsHeader).Concat(CommentedHeaders(line, line)).FirstOrDefault()
            ?? throw new InputException(Invariant($"{source}: line {line} holds no column names. {Remedy}"));

        // One option serves both files of a comparison. In the plainer one its line may be data, which must not be lost.
        if (head.FirstData > 0 && head.Rows.ElementAtOrDefault(head.FirstData)?.Line <= line && given.Numbers > 0 && head.IsData(given))
            return Detect();
        if (!head.Fits(given))
            throw Uneven(given);
        var next = head.Rows.Count(row => row.Line <= line);
        var units = head.Rows.ElementAtOrDefault(next) is { } below && next < head.FirstData && MayBeUnits(below) ? below : null;
        return Arrange(given, units, units is null ? next : next + 1);
    }

    private int FirstRowOfNumbers() => Math.Max(0, head.Rows.FindIndex(row => head.Fits(row) || row.Numbers == row.Filled));

    private bool MayBeUnits(HeadRow row) => head.Fits(row) && !row.IsRule
        && (row.IsUnits
            || row.Cells.Index().All(cell => head.IsNumeric(cell.Index) ? !row.IsNumber[cell.Index] : HeadRow.IsUnit(cell.Item)));

    private Layout Detect()
    {
        var above = head.Rows.Take(head.FirstData).Where(row => !row.IsRule).Select(head.AsHeader).ToList();
        var fitting = above.Where(head.Fits).ToList();

        // Below a row of words, a row that mixes words and numbers is data. With no such row above, it is the header: t,0.1,0.2.
        var worded = fitting.Where(row => row.Numbers == 0 || row.IsUnits).ToList();
        var candidates = Prefer(worded, row => !IsTitle(row));
        if (candidates.All(IsTitle) && fitting.Except(worded).FirstOrDefault() is { } mixed)
            candidates = [mixed];
        if (candidates.Count == 0 || (candidates.All(IsTitle) && head.Width > 2))
            return Headless(above.Except(candidates).LastOrDefault());

        var names = Prefer(Prefer(candidates, row => !row.IsBracketed), row => !row.IsUnits);
        names = Prefer(names, row => !IsSetApart(row, names[^1]));
        if (names.Count > 1)
        {
            throw new InputException(
                Invariant($"{source}: the header is ambiguous: line {names[0].Line} and line {names[1].Line} could each name the columns. ")
                + $"{Remedy} {ReadOptions.OtherWays}");
        }

        var units = candidates.LastOrDefault(row => row != names[0] && row.IsUnits);
        var last = Math.Max(names[0].Line, units?.Line ?? 0);
        if (head.Rows.Find(row => row.Line > names[0].Line && row.Line < last && !row.IsRule) is { } between)
            last = between.Line - 1;
        return Arrange(names[0], units?.Line <= last ? units : null, head.Rows.Count(row => row.Line <= last));
    }

    private Layout Headless(HeadRow? above)
    {
        if (above is not null && (above.Filled > 1 || above.Numbers > 0))
            throw Uneven(above);
        var first = head.Rows.ElementAtOrDefault(head.FirstData)
            ?? throw new InputException($"{source}: there is no table: no line holds data. {ReadOptions.OtherWays}");

        // pandas numbers the columns that have no names, and leaves the corner above its index blank.
        if (first.Cells.Length > 1
            && first.Cells.SequenceEqual(["", .. Enumerable.Range(0, head.Width - 1).Select(i => Invariant($"{i}"))]))
        {
            return Arrange(first, null, head.FirstData + 1);
        }

        if (!head.ByFirstRules && Legend.Find(head.Comments.Where(comment => comment.Line < first.Line), head.Filled) is { } legend)
        {
            return Arrange(null, null, head.FirstData) with
            {
                Names = [.. legend.Select(entry => entry.Name)],
                HeaderLines = legend.Select(entry => entry.Line).ToHashSet(),
            };
        }

        var commented = CommentedHeaders(0, first.Line).Where(row => head.Fits(row) && row.Numbers == 0 && !row.IsRule && !IsTitle(row));
        var names = Prefer(Prefer([.. commented], row => !row.IsBracketed), row => !row.IsUnits).LastOrDefault();
        return Arrange(names is { Cells: [var only] } && only.Contains(' ') ? null : names, null, head.FirstData);
    }

    private IEnumerable<HeadRow> CommentedHeaders(int firstLine, int lastLine) =>
        from comment in head.Comments
        where comment.Line >= firstLine && comment.Line <= lastLine
        let text = Comments.WithoutSign(comment.Text)
        let splitter = head.Splitter.Separator == Splitter.Spaces && text.Contains(',') ? new Splitter(',') : head.Splitter
        select head.AsHeader(head.Row(comment.Line, text, splitter.Cells(text)));

    /// <summary>Whether a row is a title that a spreadsheet has padded to the table's width.</summary>
    private bool IsTitle(HeadRow row) => row.Filled == 1 && head.Filled > 1;

    /// <summary>Whether a row above another is prose: an empty line parts them, or only it has a space after each comma.</summary>
    private bool IsSetApart(HeadRow row, HeadRow lower) =>
        head.Rows.Count(other => other.Line >= row.Line && other.Line < lower.Line && !other.IsRule) < lower.Line - row.Line
        || (head.Splitter.Separator == ',' && row.Text.Contains(", ") && !lower.Text.Contains(", "));

    private static bool IsNumberWithComma(HeadRow row) => NumberText.TryParse(row.Text.AsSpan().Trim(), out _);

    private static List<HeadRow> Prefer(List<HeadRow> rows, Predicate<HeadRow> better) => rows.Exists(better) ? rows.FindAll(better) : rows;

    private InputException Uneven(HeadRow row) => new(
        Invariant($"{source}, line {row.Line}: it has {Wording.Count(row.Cells.Length, "cell")}, but the rows of data have {head.Width}. ")
        + $"{Remedy} {ReadOptions.OtherWays}");

    private Layout Arrange(HeadRow? names, HeadRow? units, int firstData)
    {
        while (firstData < head.Rows.Count && head.Rows[firstData].IsRule)
            firstData++;
        var titles = head.Rows.Take(firstData).Where(row => row.Line != names?.Line && row.Line != units?.Line && !row.IsRule).ToList();
        var notes = new List<string>();
        if (titles.Count > 0)
            notes.Add($"{source}: passed over as a title: line {Wording.List(titles.Select(row => Invariant($"{row.Line}")))}.");
        if (units is not null)
            notes.Add(Invariant($"{source}: line {units.Line} is read as units."));
        if (names is not null && head.Comments.Exists(comment => comment.Line == names.Line))
            notes.Add(Invariant($"{source}: the comment on line {names.Line} is read as the header. If it is none, give --header-row 0."));
        else if (names is { Numbers: > 0 })
            notes.Add(Invariant($"{source}: line {names.Line} is read as the header, although it holds numbers."));
        if (names is null && head.Splitter.Separator == ',' && head.Rows.Skip(firstData).All(IsNumberWithComma))
            notes.Add($"{source}: lines like 1,5 are read as two columns. If they are one, put a heading above them.");

        var columns = Enumerable.Range(0, Math.Max(head.Filled, names?.Filled ?? 0));
        var dataLine = firstData == 0 ? head.Rows[0].Line : Math.Max(head.Rows[firstData - 1].Line, names?.Line ?? 0) + 1;
        return new Layout(head.Splitter, [.. columns.Select(i => names?.Cells.ElementAtOrDefault(i)?.Trim() ?? "")], dataLine)
        {
            Units = units?.Cells ?? [],
            Notes = notes,
            HeaderLines = new[] { names, units }.OfType<HeadRow>().Select(row => row.Line).ToHashSet(),
            IsNumeric = [.. columns.Select(head.IsNumeric)],
            ByFirstRules = head.ByFirstRules,
        };
    }
}
