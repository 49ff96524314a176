using System.IO.Compression;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Unpacks a file that gzip compressed, in one member or in several.</summary>
internal static class Gzip
{
    /// <summary>So much is kept before the whole is known to be within the limit. A larger file is unpacked twice.</summary>
    private const int KeptUnmeasured = 64 << 20;

    private const int BlockSize = 1 << 16;

    public static bool StartsSo(Stream stream)
    {
        stream.Position = 0;
        return (stream.ReadByte(), stream.ReadByte()) == (0x1F, 0x8B);
    }

    /// <summary>A file's name without its ".gz".</summary>
    public static string InnerName(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <exception cref="InputException">The file is cut short or damaged, or unpacks to more than the limit.</exception>
    public static MemoryStream Unpack(Stream stream, string source)
    {
        // .NET takes the end of a file for the end of its data. So a member of our own is put behind the file's. It comes out only if
        // those are whole, and their checksums have been tested.
        var seal = Guid.NewGuid().ToByteArray();
        var packed = new MemoryStream((int)stream.Length + BlockSize);
        stream.Position = 0;
        stream.CopyTo(packed);
        using (var member = new GZipStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
            member.Write(seal);

        var fault = $"{source}: this gzip file is cut short or damaged.";
        try
        {
            var content = new MemoryStream();
            var size = Inflate(packed, content, KeptUnmeasured);
            if (size > Limits.Bytes + seal.Length)
                throw new InputException(Invariant($"{source}: the file would unpack to more than the limit of {Limits.Bytes >> 30} GiB."));
            if (size > content.Length)
            {
                content = new MemoryStream((int)size);
                Inflate(packed, content, size);
            }

            if (!content.GetBuffer().AsSpan(0, (int)size).EndsWith(seal))
                throw new InputException(fault);
            content.SetLength(size - seal.Length);
            return content;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(fault, error);
        }
    }

    /// <summary>Counts the bytes up to just past the limit, and keeps at most so many.</summary>
    private static long Inflate(MemoryStream packed, MemoryStream content, long kept)
    {
        packed.Position = 0;
        using var members = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        var (block, size) = (new byte[BlockSize], 0L);
        for (var count = members.Read(block); count > 0 && size <= Limits.Bytes + BlockSize; count = members.Read(block))
        {
            size += count;
            if (size <= kept)
                content.Write(block, 0, count);
        }

        return size;
    }
}
