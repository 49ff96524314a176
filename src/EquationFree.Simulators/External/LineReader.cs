namespace EquationFree.Simulators.External;

/// <summary>Splits a stream at line feeds and carriage returns without decoding it, and never waits for more than the next line.</summary>
internal sealed class LineReader(Stream stream, int limit = LineReader.Limit)
{
    /// <summary>The longest line, in bytes.</summary>
    public const int Limit = 64 << 20;

    private byte[] buffer = new byte[Math.Min(limit, 1 << 14)];
    private int start, end;

    /// <summary>Where in the stream the last line starts.</summary>
    public long Offset { get; private set; }

    /// <summary>Where in the stream the next line starts: just past the last line end that was read.</summary>
    public long Position { get; private set; }

    /// <summary>The bytes after the last line end, once <see cref="Read"/> has returned null.</summary>
    public byte[] Rest => buffer[start..end];

    /// <summary>The next line that is not empty, or null if no line end is left.</summary>
    /// <exception cref="InvalidDataException">The line is longer than the limit.</exception>
    public byte[]? Read()
    {
        for (var searched = 0; ;)
        {
            var found = buffer.AsSpan(start + searched, end - start - searched).IndexOfAny((byte)'\n', (byte)'\r');
            if (found < 0)
            {
                searched = end - start;
                if (!Fill())
                    return null;
                continue;
            }

            var line = buffer[start..(start + searched + found)];
            (start, Offset, Position) = (start + line.Length + 1, Position, Position + line.Length + 1);
            if (line.Length > 0)
                return line;
        }
    }

    private bool Fill()
    {
        if (start > 0)
            Array.Copy(buffer, start, buffer, 0, end - start);
        (start, end) = (0, end - start);
        if (end == limit)
            throw new InvalidDataException(Invariant($"a line is longer than the limit of {limit >> 20} MiB"));
        if (end == buffer.Length)
            Array.Resize(ref buffer, Math.Min(limit, 2 * end));
        var count = stream.Read(buffer, end, buffer.Length - end);
        end += count;
        return count > 0;
    }
}
