using System.Text;
using EquationFree.Verification.Tables.Arrays;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Opens a file, tells its format and its encoding by what it holds, and hands it to the reader for that.</summary>
internal static class TableFile
{
    private const int BufferSize = 1 << 16;

    public static Table Read(string path, ReadOptions options)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder, not a table.");
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferSize);
            return file.CanSeek ? Read(file, path, options, again => Read(path, again)) : Read(Drain(file), path, options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new InputException($"{path}: cannot be read: {cause}", error);
        }
    }

    public static Table Read(byte[] bytes, string source, ReadOptions options) =>
        Read(new MemoryStream(bytes), source, options, again => Read(bytes, source, again));

    private static Table Read(Stream stream, string source, ReadOptions options, Func<ReadOptions, Table> readAgain)
    {
        options.Check();
        if (stream.Length > Limits.Bytes)
            throw new InputException(Invariant($"{source}: the file is larger than the limit of {Limits.Bytes >> 30} GiB."));
        if (Gzip.StartsSo(stream))
            stream = Gzip.Unpack(stream, source);
        Table ByFirstRules() => readAgain(options with { ByFirstRules = true });
        if (!options.AsText && ArrayFile.TryRead(stream, source, options.ByFirstRules) is { } arrays)
            return OfArrays(arrays with { ByFirstRules = arrays.IsMesh ? null : ByFirstRules }, source, options);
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
            TextReader Open()
            {
                stream.Position = 0;
                return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferSize, leaveOpen: true);
            }

            var origin = new Origin { ByFirstRules = options.Block is null ? ByFirstRules : null };
            if (options is { AsText: false, Block: null, ByFirstRules: false }
                && JsonFile.TryRead(Open, source, Gzip.InnerName(source)) is { } values)
            {
                return OfArrays(values with { ByFirstRules = ByFirstRules }, source, options);
            }

            using var text = Open();
            var records = new Records(text, source, options.Skipper(origin.Skipped, source));
            return options.AsText
                ? ReadText(records, new TextTable(source, options.ByFirstRules), origin, notes)
                : new TableReader(source, options, origin).Read(records, stream.Length, notes);
        }
    }

    /// <summary>In a file of arrays, only a title or a comment is a line that can be skipped.</summary>
    private static Table OfArrays(Origin origin, string source, ReadOptions options)
    {
        if (options.Skipper(origin.Skipped, source) is not { } skips)
            return ArrayTable.Of(origin);
        var kept = new Asides();
        foreach (var (line, text) in origin.Asides.Lines)
        {
            var isSkipped = skips(text, line);
            if (!isSkipped)
                kept.Add(line, text);
        }

        return ArrayTable.Of(origin with { Asides = kept });
    }

    private static Table ReadText(Records records, TextTable text, Origin origin, string[] notes)
    {
        while (records.TryReadLine(out var line))
            text.Add(line, records.Line);
        return text.Build(origin, notes);
    }

    /// <summary>The encoding by the byte-order mark or, for UTF-16 without one, by the zero halves of its digits.</summary>
    private static Encoding Sniff(Stream stream)
    {
        stream.Position = 0;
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
    private static byte[] Drain(Stream pipe)
    {
        var (copy, block) = (new MemoryStream(), new byte[BufferSize]);
        while (copy.Length <= Limits.Bytes && pipe.Read(block) is > 0 and var count)
            copy.Write(block, 0, count);
        return copy.ToArray();
    }
}
