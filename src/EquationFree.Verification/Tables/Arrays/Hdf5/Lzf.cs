namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>Unpacks a chunk of LZF, the quick compression that h5py has built in.</summary>
internal static class Lzf
{
    private const int ShortestCopy = 2;

    /// <summary>A length that fills its three bits goes on in the next byte.</summary>
    private const int LongCopy = 7;

    /// <summary>Returns how many bytes of the room were filled.</summary>
    public static int Inflate(ReadOnlyMemory<byte> chunk, Span<byte> room)
    {
        var (reader, filled) = (new ByteReader(chunk), 0);
        while (!reader.Rest.IsEmpty)
        {
            // The upper three bits give the length of a copy. If they are 0, the lower five count literal bytes instead.
            var (upper, lower) = Math.DivRem(reader.Byte(), 32);
            if (upper == 0)
            {
                filled = Unpacking.Literals(reader.Take(lower + 1).Span, room, filled);
                continue;
            }

            var length = ShortestCopy + upper + (upper == LongCopy ? reader.Byte() : 0);
            var distance = (lower << 8) + reader.Byte() + 1;
            filled = Unpacking.Copy(distance, length, room, filled);
        }

        return filled;
    }
}
