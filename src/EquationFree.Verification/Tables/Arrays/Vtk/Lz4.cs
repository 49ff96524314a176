namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>Unpacks a block of LZ4, in which runs of literal bytes take turns with copies of what came before.</summary>
internal static class Lz4
{
    private const int ShortestCopy = 4;

    /// <summary>Returns how many bytes of the room were filled.</summary>
    public static int Inflate(ReadOnlyMemory<byte> block, Span<byte> room)
    {
        var (reader, filled) = (new ByteReader(block), 0);
        while (true)
        {
            var token = reader.Byte();
            filled = Unpacking.Literals(reader.Take(Length(reader, token >> 4)).Span, room, filled);
            if (reader.Rest.IsEmpty)
                return filled;
            var (distance, length) = (reader.UInt16(), ShortestCopy + Length(reader, token & 15));
            filled = Unpacking.Copy(distance, length, room, filled);
        }
    }

    /// <summary>Four bits that are all set go on in further bytes, up to the first that is not.</summary>
    private static long Length(ByteReader reader, long length)
    {
        var goesOn = length == 15;
        while (goesOn)
        {
            var more = reader.Byte();
            (length, goesOn) = (length + more, more == byte.MaxValue);
        }

        return length;
    }
}
