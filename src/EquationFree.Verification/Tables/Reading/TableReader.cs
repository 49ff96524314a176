namespace EquationFree.Verification.Tables.Reading;

/// <summary>Reads a text table in one pass: the first records settle the layout, and the rest stream through it.</summary>
internal sealed class TableReader(string source, ReadOptions options, Origin origin)
{
    /// <summary>How the first line of a golden starts. Such a file is plain CSV with a header, and nothing about it is guessed.</summary>
    public const string GoldenMark = "# eqfree golden, format ";

    /// <summary>How the comment starts in which a golden keeps a row of units.</summary>
    public const string UnitsMark = "# units: ";

    /// <summary>The comment above the header that marks a golden as strict.</summary>
    public const string StrictMark = "# strict: the lines outside the table are kept below it";

    public const int GoldenFormat = 1;

    private const int HeadCharacters = 1_000_000;

    /// <summary>Refuses a golden that a later release wrote.</summary>
    public static void CheckFormat(string firstLine, string source)
    {
        if (firstLine.StartsWith(GoldenMark, StringComparison.Ordinal) && firstLine[GoldenMark.Length..].Trim() is var format
            && format != Invariant($"{GoldenFormat}"))
        {
            throw new InputException($"{source}: this golden has format {Wording.Clip(format)}, which needs a later release of eqfree.");
        }
    }

    public Table Read(Records records, long bytes, string[] notes)
    {
        var headerRow = options.HeaderRow;
        if (options.Block is { } word)
        {
            var block = new LogBlock(word, source, origin.Asides);
            var text = block.Cut(records);
            (records, bytes, headerRow) = (new Records(new StringReader(text), source), text.Length, block.HeaderLine);
        }

        var head = ReadHead(records);
        if (!options.ByFirstRules)
            head = Legend.WithDirectivesAsComments(head);
        var layout = IsGolden(head) ? GoldenLayout(head) : Find(head, headerRow);
        if (layout.Names.Length > Limits.Columns)
            throw new InputException(Invariant($"{source}: the table is wider than the limit of {Limits.Columns:n0} columns."));

        // Room for a little more than the rows that the file's size suggests saves copying the columns as they grow.
        var sample = head.TakeLast(100).ToList();
        var rows = 1.1 * bytes * sample.Count / sample.Sum(record => record.Text.Length + 1);
        var surroundings = new Surroundings(layout, source, origin.Asides);
        var builder = new TableBuilder(layout, source, (int)Math.Min(rows, Limits.Cells / Math.Max(1, layout.Names.Length)), surroundings);
        foreach (var (line, text) in head)
            builder.Add(text, line);
        while (records.TryRead(out var record))
            builder.Add(record, records.Line);
        var (columns, doubts) = builder.Build();
        if (!layout.IsExact)
            Crash.Refuse(builder.Ending(origin.Asides), source);
        var isStrict = layout.IsExact && head.Exists(record => record.Text == StrictMark);
        return new Table(columns)
        {
            Arrays = surroundings.Values(),
            Notes = [.. notes, .. layout.Notes, .. doubts],
            Origin = origin with { IsGolden = layout.IsExact, IsStrict = isStrict },
        };
    }

    private static bool IsGolden(List<NumberedLine> head) =>
        head.Count > 0 && head[0].Text.StartsWith(GoldenMark, StringComparison.Ordinal);

    private Layout Find(List<NumberedLine> head, int? headerRow)
    {
        if (options.ByFirstRules)
            return new HeaderFinder(Head.Of(head, byFirstRules: true), source).Find(headerRow);

        // A line such as "keff = 1.0021" has three cells between spaces, but is neither a header nor a row.
        if (head.Exists(record => Words.AreMostlyNumbers(record.Text) && !Comments.IsComment(record.Text)))
            head = head.FindAll(record => record.Line == headerRow || !NamedValues.FillLine(record.Text));
        var touching = new TouchingColumns(head);
        var layout = Brackets.FindLayout(head, source, headerRow) ?? Parted(head, touching, headerRow)
            ?? new HeaderFinder(Head.Of(head), source).Find(headerRow);
        return layout.Splitter.Separator == Splitter.Spaces ? layout with { Touching = touching } : layout;
    }

    /// <summary>The layout once numbers that touch are parted. Null if none do, or if the header shows that 0.5-1.5 is one cell.</summary>
    private Layout? Parted(List<NumberedLine> head, TouchingColumns touching, int? headerRow)
    {
        var parted = head.ConvertAll(
            record => TouchingColumns.MayTouch(record.Text) ? record with { Text = touching.Open(record.Text) } : record);
        if (parted.SequenceEqual(head))
            return null;
        var layout = HeaderFinder.TryFind(Head.Of(parted), source, headerRow);
        var asItStands = HeaderFinder.TryFind(Head.Of(head), source, headerRow);
        return layout is { HasNames: false } && asItStands is { HasNames: true } && asItStands.IsNumeric.Contains(true) ? null : layout;
    }

    private List<NumberedLine> ReadHead(Records records)
    {
        var head = new List<NumberedLine>();
        var (rows, characters) = (0, 0);
        bool IsEnough() => rows == Limits.HeadLines || (characters > HeadCharacters && rows >= 4) || head.Count > 3 * Limits.HeadLines;
        while (!IsEnough() && records.TryRead(out var record))
        {
            if (record.IsWhiteSpace())
                continue;
            if (!Comments.IsComment(record))
            {
                (rows, characters) = (rows + 1, characters + record.Length);
            }
            else if (rows == 0 && head.Count > Limits.HeadLines && !IsGolden(head))
            {
                origin.Asides.Add(head[1].Line, head[1].Text);
                head.RemoveAt(1);
            }

            head.Add(new(records.Line, record.ToString()));
        }

        return head;
    }

    private Layout GoldenLayout(List<NumberedLine> head)
    {
        CheckFormat(head[0].Text, source);
        var splitter = new Splitter(',');
        if (head.Find(record => !Comments.IsComment(record.Text)) is not var (line, text))
            return new Layout(splitter, [], int.MaxValue) { IsExact = true };
        var units = head.Find(record => record.Line < line && record.Text.StartsWith(UnitsMark, StringComparison.Ordinal))?.Text;
        return new Layout(splitter, splitter.Cells(text), line + 1)
        {
            IsExact = true,
            Units = units is null ? [] : splitter.Cells(units[UnitsMark.Length..]),
        };
    }
}
