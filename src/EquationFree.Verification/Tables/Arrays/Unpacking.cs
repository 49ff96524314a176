namespace EquationFree.Verification.Tables.Arrays;

/// <summary>The two steps of which LZ4 and LZF are made. Each returns how many bytes of the room are filled after it.</summary>
internal static class Unpacking
{
    public static int Literals(ReadOnlySpan<byte> bytes, Span<byte> room, int filled)
    {
        if (bytes.Length > room.Length - filled)
            throw Damaged();
        bytes.CopyTo(room[filled..]);
        return filled + bytes.Length;
    }

    /// <summary>Repeats what came before. A copy may overlap what it writes.</summary>
    public static int Copy(int distance, long length, Span<byte> room, int filled)
    {
        if (distance == 0 || distance > filled || length > room.Length - filled)
            throw Damaged();
        for (var end = filled + length; filled < end; filled++)
            room[filled] = room[filled - distance];
        return filled;
    }

    private static InvalidDataException Damaged() => new("its compressed data are damaged");
}
