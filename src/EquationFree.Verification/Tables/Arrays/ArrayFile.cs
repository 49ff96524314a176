namespace EquationFree.Verification.Tables.Arrays;

/// <summary>Tells a binary file of arrays by its signature, and reads it.</summary>
internal static class ArrayFile
{
    /// <summary>Where HDF5's signature stands, unless it is at the start, is this or a double of it. MATLAB puts it there.</summary>
    private const int LeastUserBlock = 512;

    private static ReadOnlySpan<byte> Hdf5Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>The arrays; null if the file is of no such format.</summary>
    /// <exception cref="InputException">It is damaged, too large, or holds what cannot be read.</exception>
    public static Origin? TryRead(Stream stream, string source)
    {
        var (start, arrays) = (BytesAt(stream, 0), new ArraySet(source));
        if (start is [0x80, >= 2 and <= 5, ..])
            throw arrays.Refusal(null, NumPyFile.Pickled);
        Action<Stream, ArraySet>? read = start.AsSpan().StartsWith(NumPyFile.Signature) ? NumPyFile.ReadOne
            : start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] ? NumPyFile.ReadArchive
            : IsHdf5(stream) ? Hdf5File.Read
            : null;
        if (read is null)
            return null;
        stream.Position = 0;
        read(stream, arrays);
        return arrays.ToOrigin();
    }

    private static bool IsHdf5(Stream stream)
    {
        for (var offset = 0L; offset < stream.Length; offset = Math.Max(LeastUserBlock, 2 * offset))
        {
            if (BytesAt(stream, offset).AsSpan().SequenceEqual(Hdf5Signature))
                return true;
        }

        return false;
    }

    private static byte[] BytesAt(Stream stream, long offset)
    {
        var bytes = new byte[Hdf5Signature.Length];
        stream.Position = offset;
        return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }
}
