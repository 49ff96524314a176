using System.Text;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Takes a line for itself, or else returns false.</summary>
internal delegate bool LineFilter(ReadOnlySpan<char> text, int line);

/// <summary>The lines of a text, whatever ends them. A quoted cell may span lines, which then make one record.</summary>
internal sealed class Records(TextReader reader, string source, LineFilter? skips = null)
{
    private char[] buffer = new char[1 << 16];
    private int start, end, linesRead;
    private bool exhausted;

    /// <summary>The line, from 1, on which the last record began.</summary>
    public int Line { get; private set; }

    /// <summary>Reads a line, whatever quotation marks it holds. It is valid until the next call.</summary>
    public bool TryReadLine(out ReadOnlySpan<char> line)
    {
        bool isRead, isSkipped;
        do
        {
            Line = linesRead + 1;
            isRead = TryReadOn(out line);
            isSkipped = isRead && skips is not null && skips(line, Line);
        }
        while (isSkipped);
        return isRead;
    }

    /// <summary>Reads a record, which is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> record)
    {
        if (!TryReadLine(out record))
            return false;
        if (!record.Contains('"') || Comments.IsComment(record) || !EndsInQuotes(record, quoted: false))
            return true;

        var joined = new StringBuilder().Append(record);
        do
        {
            if (joined.Length > Limits.LineLength || !TryReadOn(out record))
                throw Error($"a quotation mark opens a cell and is never closed. {ReadOptions.OtherWays.TrimEnd('.')}");
            joined.Append('\n').Append(record);
        }
        while (EndsInQuotes(record, quoted: true));
        record = joined.ToString();
        return true;
    }

    private static bool EndsInQuotes(ReadOnlySpan<char> line, bool quoted)
    {
        var mayOpen = true;
        foreach (var character in line)
        {
            if (character == '"' && (quoted || mayOpen))
                (quoted, mayOpen) = (!quoted, true);
            else if (character != ' ')
                mayOpen = character is ',' or ';' or '\t';
        }

        return quoted;
    }

    private bool TryReadOn(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            var rest = buffer.AsSpan(start, end - start);
            var length = rest.IndexOfAny('\n', '\r', '\0') is >= 0 and var found ? found : rest.Length;
            if (length > Limits.LineLength)
                throw Error(Invariant($"the line is longer than the limit of {Limits.LineLength:n0} characters"));
            if (length < rest.Length && rest[length] == '\0')
                throw Error("this is binary data, not a text table. Save it as CSV");

            // The character after a line's end must be in view, since it may belong to that end.
            if (length + 1 < rest.Length || exhausted)
            {
                start += Math.Min(rest.Length, length + (rest[length..].StartsWith("\r\n") ? 2 : 1));
                linesRead++;
                line = rest[..length].Trim("\uFEFF\u001A");
                return !rest.IsEmpty;
            }

            Refill();
        }
    }

    private void Refill()
    {
        var kept = buffer.AsSpan(start, end - start);
        if (kept.Length > buffer.Length / 2)
            buffer = new char[2 * buffer.Length];
        kept.CopyTo(buffer);
        var count = reader.ReadBlock(buffer.AsSpan(kept.Length));
        (start, end, exhausted) = (0, kept.Length + count, count == 0);
    }

    private InputException Error(string cause) => new(Invariant($"{source}, line {Line}: {cause}."));
}
