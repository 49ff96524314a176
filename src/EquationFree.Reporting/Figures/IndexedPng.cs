using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using SkiaSharp;

namespace EquationFree.Reporting.Figures;

/// <summary>Encodes a plot as a PNG of 256 colours, which Skia cannot write and which is a third of the size (ISO/IEC 15948).</summary>
internal static class IndexedPng
{
    // Five bits of each channel: finer shades occur only along the edges of lines.
    private const uint ShadeMask = 0xf8f8f8;

    /// <summary>Encodes an opaque bitmap of the colour type BGRA 8888.</summary>
    public static byte[] Encode(SKBitmap bitmap)
    {
        var pixels = MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan());
        var runs = Runs(pixels);
        var shades = new Dictionary<uint, (uint Colour, int Longest, int Count)>();
        foreach (var (colour, length) in runs)
        {
            ref var shade = ref CollectionsMarshal.GetValueRefOrAddDefault(shades, colour & ShadeMask, out _);
            shade = length > shade.Longest ? (colour, length, shade.Count + length) : shade with { Count = shade.Count + length };
        }

        var palette = shades.Values.OrderByDescending(shade => shade.Count).Take(256).Select(shade => shade.Colour).ToArray();
        var indexOf = shades.ToDictionary(shade => shade.Key, shade => Nearest(palette, shade.Value.Colour));
        var (indices, filled) = (new byte[pixels.Length], 0);
        foreach (var (colour, length) in runs)
        {
            indices.AsSpan(filled, length).Fill(indexOf[colour & ShadeMask]);
            filled += length;
        }

        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk("IHDR", [.. BigEndian((uint)bitmap.Width), .. BigEndian((uint)bitmap.Height), 8, 3, 0, 0, 0]),
            .. Chunk("PLTE", [.. palette.SelectMany(colour => BigEndian(colour)[1..])]),
            .. Chunk("IDAT", Deflate(indices, bitmap.Width)),
            .. Chunk("IEND", []),
        ];
    }

    private static List<(uint Colour, int Length)> Runs(ReadOnlySpan<uint> pixels)
    {
        var runs = new List<(uint, int)>();
        while (!pixels.IsEmpty)
        {
            var length = pixels.IndexOfAnyExcept(pixels[0]) is > 0 and var next ? next : pixels.Length;
            runs.Add((pixels[0], length));
            pixels = pixels[length..];
        }

        return runs;
    }

    private static byte Nearest(uint[] palette, uint colour)
    {
        var (best, least) = (0, int.MaxValue);
        for (var i = 0; i < palette.Length && least > 0; i++)
        {
            var distance = 0;
            for (var shift = 0; shift < 24; shift += 8)
                distance += Math.Abs((byte)(palette[i] >> shift) - (byte)(colour >> shift));
            if (distance < least)
                (best, least) = (i, distance);
        }

        return (byte)best;
    }

    private static byte[] Deflate(byte[] indices, int width)
    {
        // Each row starts with its filter type, and 0 is none.
        var rows = new byte[indices.Length / width * (width + 1)];
        for (var row = 0; row < indices.Length / width; row++)
            Array.Copy(indices, row * width, rows, row * (width + 1) + 1, width);
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
            zlib.Write(rows);
        return packed.ToArray();
    }

    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        var crc = uint.MaxValue;
        foreach (var value in body)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ (0xedb88320 * (crc & 1));
        }

        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
