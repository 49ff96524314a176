using System.Buffers.Text;
using System.IO.Compression;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>
/// The journal's form of a long reply. Each row is stored as the bits in which it differs from the row before, and the first from the
/// request. Near rest, most of those bits are zero. The bytes are sorted by their place in a number, compressed, and written in Base64
/// after an asterisk. The worker's state, if it gave one, follows after a space.
/// </summary>
internal static class PackedValues
{
    /// <summary>Replies with fewer variables stay as the worker wrote them, so that people can read them.</summary>
    public const int LeastVariables = 32;

    private const byte Mark = (byte)'*';

    public static bool IsPacked(byte[] line) => line is [Mark, ..];

    public static byte[] Pack(Burst burst, BurstResult result)
    {
        var (width, count) = (burst.X.Length, burst.X.Length * result.Values.Length);
        var planes = new byte[sizeof(double) * count];
        for (var k = 0; k < count; k++)
        {
            var (row, i) = Math.DivRem(k, width);
            var bits = Bits(result.Values[row][i]) ^ Bits((row == 0 ? burst.X : result.Values[row - 1])[i]);
            for (var plane = 0; plane < sizeof(double); plane++)
                planes[plane * count + k] = (byte)(bits >> (8 * plane));
        }

        using var packed = new MemoryStream();
        using (var compressor = new ZLibStream(packed, CompressionLevel.Optimal))
            compressor.Write(planes);
        byte[] state = result.State is OpaqueState opaque ? [(byte)' ', .. opaque.Json] : [];
        return [Mark, .. System.Text.Encoding.ASCII.GetBytes(Convert.ToBase64String(packed.ToArray())), .. state];
    }

    /// <exception cref="FormatException">The line is damaged, or is not this burst's.</exception>
    public static BurstResult Unpack(Burst burst, byte[] line)
    {
        var end = Array.IndexOf(line, (byte)' ') is >= 0 and var space ? space : line.Length;
        var (width, count) = (burst.X.Length, burst.X.Length * burst.Times.Length);
        var planes = Inflate(line[1..end], sizeof(double) * count);
        var values = Array.ConvertAll(burst.Times, _ => new double[width]);
        for (var k = 0; k < count; k++)
        {
            var (row, i) = Math.DivRem(k, width);
            var bits = Bits((row == 0 ? burst.X : values[row - 1])[i]);
            for (var plane = 0; plane < sizeof(double); plane++)
                bits ^= (ulong)planes[plane * count + k] << (8 * plane);
            values[row][i] = BitConverter.UInt64BitsToDouble(bits);
        }

        return new BurstResult(values, end < line.Length ? new OpaqueState(line[(end + 1)..]) : null);
    }

    private static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value);

    private static byte[] Inflate(byte[] text, int length)
    {
        if (Base64.DecodeFromUtf8InPlace(text, out var decoded) != System.Buffers.OperationStatus.Done)
            throw new FormatException("it is not Base64");
        try
        {
            // Asking for one byte more makes the stream check its sum.
            using var inflater = new ZLibStream(new MemoryStream(text, 0, decoded), CompressionMode.Decompress);
            var planes = new byte[length + 1];
            return inflater.ReadAtLeast(planes, planes.Length, throwOnEndOfStream: false) == length
                ? planes
                : throw new FormatException("it has another number of values");
        }
        catch (InvalidDataException error)
        {
            throw new FormatException("it is damaged", error);
        }
    }
}
