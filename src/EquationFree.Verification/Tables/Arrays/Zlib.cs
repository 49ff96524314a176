using System.IO.Compression;
using System.Runtime.InteropServices;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>Unpacks a block whose size is known beforehand, and never more than that.</summary>
internal static class Zlib
{
    /// <summary>Returns how many bytes of the room were filled.</summary>
    /// <exception cref="InvalidDataException">The block is damaged, or holds more than fits.</exception>
    public static int Inflate(ReadOnlyMemory<byte> block, Span<byte> room)
    {
        var bytes = MemoryMarshal.TryGetArray(block, out var segment) ? segment : block.ToArray();
        using var stream = new ZLibStream(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), CompressionMode.Decompress);
        int count, next;
        try
        {
            count = stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);

            // Only a read at the end tests the checksum.
            next = stream.ReadByte();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InvalidDataException("its compressed data are damaged", error);
        }

        return next < 0 ? count : throw new InvalidDataException("its compressed data unpack to more than their stated size");
    }
}
