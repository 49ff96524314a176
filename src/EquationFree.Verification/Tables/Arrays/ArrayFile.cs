using EquationFree.Verification.Tables.Arrays.Hdf5;
using EquationFree.Verification.Tables.Arrays.NetCdf;
using EquationFree.Verification.Tables.Arrays.Vtk;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>Tells a file of arrays by its signature, and reads it.</summary>
internal static class ArrayFile
{
    /// <summary>How much is looked at. In XML, comments may stand before the first element.</summary>
    private const int StartLength = 4096;

    /// <summary>The arrays; null if the file is of no such format.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="byFirstRules">Whether to read HDF5 as release 0.2 did when it wrote a golden.</param>
    /// <exception cref="InputException">It is damaged, too large, or holds what cannot be read.</exception>
    public static Origin? TryRead(Stream stream, string source, bool byFirstRules)
    {
        var arrays = new ArraySet(source);
        try
        {
            return TryRead(stream, arrays, byFirstRules);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or OverflowException or ArgumentException
            or IndexOutOfRangeException or DivideByZeroException)
        {
            var cause = error switch
            {
                InvalidDataException => error.Message,
                EndOfStreamException => "the file is cut short or damaged: it holds less than it claims",
                _ => "the file is damaged: its sizes contradict each other",
            };
            throw arrays.Refusal(arrays.Current, cause, error);
        }
    }

    private static Origin? TryRead(Stream stream, ArraySet arrays, bool byFirstRules)
    {
        var start = Bytes(stream, 0, StartLength);
        if (start is [0x80, >= 2 and <= 5, ..])
            throw arrays.Refusal(null, NumPyFile.Pickled);
        if (start.AsSpan().StartsWith(NumPyFile.Signature))
            return NumPyFile.ReadOne(stream, arrays);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
            return NumPyFile.ReadArchive(stream, arrays);
        if (start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..])
            return ClassicNetCdf.Read(Whole(), arrays);
        if (LegacyVtk.StartsSo(start))
            return LegacyVtk.Read(Whole(), arrays);
        if (XmlVtk.StartsSo(start))
            return XmlVtk.Read(Whole(), arrays);
        if (!Hdf5Storage.Starts(stream.Length).Any(offset => Bytes(stream, offset, 8).AsSpan().SequenceEqual(Hdf5Storage.Signature)))
            return null;
        var origin = Hdf5File.Read(Whole(), arrays, byFirstRules);
        return !NetCdf4.IsOne(origin) ? origin
            : byFirstRules ? NetCdf4.AsStored(origin)
            : NetCdf4.Interpret(origin, arrays);

        byte[] Whole() => Bytes(stream, 0, stream.Length);
    }

    /// <summary>Up to so many bytes from there on. The stream is left at its start.</summary>
    private static byte[] Bytes(Stream stream, long offset, long count)
    {
        var bytes = GC.AllocateUninitializedArray<byte>((int)Math.Min(count, stream.Length - offset));
        stream.Position = offset;
        stream.ReadExactly(bytes);
        stream.Position = 0;
        return bytes;
    }
}
