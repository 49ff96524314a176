namespace EquationFree.Verification.Tables.Arrays;

/// <summary>Reads on through some bytes. It checks each length that a file claims before anything is made of that size.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes, bool isBigEndian = false)
{
    public int Position { get; private set; }

    public ReadOnlySpan<byte> Rest => bytes.Span[Position..];

    /// <summary>All that has been read or skipped.</summary>
    public ReadOnlySpan<byte> Passed => bytes.Span[..Position];

    /// <exception cref="EndOfStreamException">There are not so many bytes.</exception>
    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > bytes.Length - Position)
            throw new EndOfStreamException();
        Position += (int)count;
        return bytes.Slice(Position - (int)count, (int)count);
    }

    public ByteReader Skip(long count)
    {
        Take(count);
        return this;
    }

    /// <summary>The next bytes, with a reader of their own.</summary>
    public ByteReader Part(long count) => new(Take(count), isBigEndian);

    public int Byte() => Take(1).Span[0];

    public int UInt16() => (int)Number(2);

    public long UInt32() => Number(4);

    /// <summary>An unsigned integer of up to eight bytes. With all 64 bits set it is -1.</summary>
    public long Number(int size)
    {
        var digits = Take(size).Span;
        var number = 0L;
        for (var index = 0; index < size; index++)
            number = (number << 8) | digits[isBigEndian ? index : size - 1 - index];
        return number;
    }

    /// <summary>The bytes before the next <paramref name="end"/>, which is passed too.</summary>
    public ReadOnlySpan<byte> Until(byte end)
    {
        var taken = Take(Rest.IndexOf(end));
        Skip(1);
        return taken.Span;
    }
}
