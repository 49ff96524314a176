namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>
/// The scale-offset filter keeps each number as its distance from the chunk's least, in as few bits as that needs. For reals, the
/// distance counts units of a decimal place.
/// </summary>
internal static class ScaleOffset
{
    private const int HeaderSize = 21;

    public static void Unpack(ByteReader parameters, ByteReader chunk, Span<byte> elements)
    {
        var decimals = (int)parameters.Skip(4).UInt32();
        var isReal = parameters.Skip(4).UInt32() == 1;
        var size = (int)parameters.UInt32();
        var isBigEndian = parameters.Skip(4).UInt32() == 1;
        var hasFill = parameters.UInt32() == 1;
        var header = chunk.Part(HeaderSize);
        var (bits, least) = (header.UInt32(), header.Skip(1).Number(8));
        Damage.Unless(size is 1 or 2 or 4 or 8 && bits <= 8 * size, "a chunk has more bits than its type");
        var fill = hasFill ? parameters.Number(size) : 0;
        var packed = chunk.Take((elements.Length / size * bits + 7) / 8).Span;
        for (var index = 0; index < elements.Length / size; index++)
        {
            var distance = Bits(packed, index * bits, bits);
            var number = bits == 8 * size ? new ByteReader(packed.Slice(index * size, size).ToArray()).Number(size)
                : hasFill && distance == (1L << (int)bits) - 1 ? fill
                : isReal ? Real(distance, decimals, least, size)
                : least + distance;
            for (var place = 0; place < size; place++)
                elements[index * size + (isBigEndian ? size - 1 - place : place)] = (byte)(number >> (8 * place));
        }
    }

    private static long Bits(ReadOnlySpan<byte> packed, long first, long count)
    {
        var number = 0L;
        for (var bit = first; bit < first + count; bit++)
            number = (number << 1) | (uint)((packed[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
        return number;
    }

    /// <summary>The bits of a real, which is worked out in its own precision.</summary>
    private static long Real(long distance, int decimals, long least, int size) => size == sizeof(float)
        ? BitConverter.SingleToInt32Bits(distance / MathF.Pow(10, decimals) + BitConverter.Int32BitsToSingle((int)least))
        : BitConverter.DoubleToInt64Bits(distance / Math.Pow(10, decimals) + BitConverter.Int64BitsToDouble(least));
}
