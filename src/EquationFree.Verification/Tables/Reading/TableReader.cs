using System.Text;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Reads a table in one pass: the first records settle the layout, and the rest stream through it.</summary>
internal static class TableReader
{
    /// <summary>How the first line of a golden starts. Such a file is plain CSV with a header, and nothing about it is guessed.</summary>
    public const string GoldenMark = "# eqfree golden, format ";

    /// <summary>How the comment starts in which a golden keeps a row of units.</summary>
    public const string UnitsMark = "# units: ";

    public const int GoldenFormat = 1;

    private const int HeadCharacters = 1_000_000;

    public static Table Read(string path, int? headerRow)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder, not a table.");
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
            return Read(file.CanSeek ? file : Drain(file), path, headerRow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new InputException($"{path}: cannot be read: {cause}", error);
        }
    }

    public static Table Read(Stream stream, string source, int? headerRow)
    {
        if (headerRow < 0)
            throw new InputException(Invariant($"The header row is a line number from 1, or 0 for none, not {headerRow}."));
        if (stream.Length > Limits.Bytes)
            throw new InputException(Invariant($"{source}: the file is larger than the limit of {Limits.Bytes >> 30} GiB."));
        try
        {
            return Decode(Sniff(stream));
        }
        catch (DecoderFallbackException)
        {
            // Every byte has a character of its own in this code page, so texts that differ still differ.
            return Decode(CodePagesEncodingProvider.Instance.GetEncoding(1252)!, $"{source}: not UTF-8, so read as Windows-1252.");
        }

        Table Decode(Encoding encoding, params string[] notes)
        {
            stream.Position = 0;
            using var text = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true);
            return Read(new Records(text, source), source, stream.Length, headerRow, notes);
        }
    }

    /// <summary>Refuses a golden that a later release wrote.</summary>
    public static void CheckFormat(string firstLine, string source)
    {
        if (firstLine.StartsWith(GoldenMark, StringComparison.Ordinal) && firstLine[GoldenMark.Length..].Trim() is var format
            && format != Invariant($"{GoldenFormat}"))
        {
            throw new InputException($"{source}: this golden has format {Wording.Clip(format)}, which needs a later release of eqfree.");
        }
    }

    private static Table Read(Records records, string source, long bytes, int? headerRow, string[] notes)
    {
        var head = ReadHead(records);
        var layout = head.Count > 0 && head[0].Text.StartsWith(GoldenMark, StringComparison.Ordinal)
            ? GoldenLayout(head, source)
            : new HeaderFinder(Head.Of(head), source).Find(headerRow);
        if (layout.Names.Length > Limits.Columns)
            throw new InputException(Invariant($"{source}: the table is wider than the limit of {Limits.Columns:n0} columns."));

        // Room for a little more than the rows that the file's size suggests saves copying the columns as they grow.
        var rows = 1.1 * bytes / head.TakeLast(100).Average(record => record.Text.Length + 1);
        var builder = new TableBuilder(layout, source, (int)Math.Min(rows, Limits.Cells / Math.Max(1, layout.Names.Length)));
        foreach (var (line, text) in head)
            builder.Add(text, line);
        while (records.TryRead(out var record))
            builder.Add(record, records.Line);
        return builder.Build(notes);
    }

    private static List<(int Line, string Text)> ReadHead(Records records)
    {
        var head = new List<(int Line, string Text)>();
        var (rows, characters) = (0, 0);
        bool IsEnough() => rows == Limits.HeadLines || (characters > HeadCharacters && rows >= 4) || head.Count > 3 * Limits.HeadLines;
        while (!IsEnough() && records.TryRead(out var record))
        {
            if (record.IsWhiteSpace())
                continue;
            if (!Records.IsComment(record))
                (rows, characters) = (rows + 1, characters + record.Length);
            else if (rows == 0 && head.Count > Limits.HeadLines)
                head.RemoveAt(1);
            head.Add((records.Line, record.ToString()));
        }

        return head;
    }

    private static Layout GoldenLayout(List<(int Line, string Text)> head, string source)
    {
        CheckFormat(head[0].Text, source);
        var (line, text) = head.Find(record => !Records.IsComment(record.Text));
        var splitter = new Splitter(',');
        var units = head.Find(record => record.Line < line && record.Text.StartsWith(UnitsMark, StringComparison.Ordinal)).Text;
        return new Layout(splitter, text is null ? [] : splitter.Cells(text), text is null ? int.MaxValue : line + 1)
        {
            IsExact = true,
            Units = units is null ? [] : splitter.Cells(units[UnitsMark.Length..]),
        };
    }

    /// <summary>The encoding by the byte-order mark or, for UTF-16 without one, by the zero halves of its digits.</summary>
    private static Encoding Sniff(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
    }

    /// <summary>Copies a pipe, which cannot be read twice, up to just past the limit.</summary>
    private static MemoryStream Drain(Stream pipe)
    {
        var (copy, block) = (new MemoryStream(), new byte[1 << 16]);
        while (copy.Length <= Limits.Bytes && pipe.Read(block) is > 0 and var count)
            copy.Write(block, 0, count);
        copy.Position = 0;
        return copy;
    }
}
