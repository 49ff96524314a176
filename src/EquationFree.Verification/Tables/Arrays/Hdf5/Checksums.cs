using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>HDF5's two checksums: Jenkins's lookup3 for its own structures, and Fletcher's for chunks.</summary>
internal static class Checksums
{
    private static ReadOnlySpan<byte> MixingTurns => [4, 6, 8, 16, 19, 4];

    private static ReadOnlySpan<byte> FinalTurns => [14, 11, 25, 16, 4, 14, 24];

    /// <summary>Reads the checksum that ends a structure, and holds to it all that the reader has passed.</summary>
    public static void Verify(ByteReader structure)
    {
        var computed = Lookup3(structure.Passed);
        Verify(computed, structure.UInt32());
    }

    public static void Verify(uint computed, long stored) => Damage.Unless(computed == stored, "a checksum is wrong");

    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        const int BlockSize = 12;
        var start = 0xDEADBEEF + (uint)bytes.Length;
        Span<uint> state = [start, start, start];
        for (; bytes.Length > BlockSize; bytes = bytes[BlockSize..])
        {
            Absorb(state, bytes);
            for (var step = 0; step < MixingTurns.Length; step++)
            {
                var (own, next, previous) = (step % 3, (step + 1) % 3, (step + 2) % 3);
                state[own] = (state[own] - state[previous]) ^ BitOperations.RotateLeft(state[previous], MixingTurns[step]);
                state[previous] += state[next];
            }
        }

        Span<byte> last = stackalloc byte[BlockSize];
        bytes.CopyTo(last);
        Absorb(state, last);
        for (var step = 0; step < FinalTurns.Length; step++)
        {
            var (own, previous) = ((step + 2) % 3, (step + 1) % 3);
            state[own] = (state[own] ^ state[previous]) - BitOperations.RotateLeft(state[previous], FinalTurns[step]);
        }

        return state[2];
    }

    /// <summary>The two sums over big-endian words, each in ones' complement, where a multiple of 65535 is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Fletcher32(ReadOnlySpan<byte> bytes)
    {
        static uint Folded(uint sum) => (sum & 0xFFFF) + (sum >> 16);
        var (sum, sumOfSums) = (0u, 0u);
        for (var index = 0; index < bytes.Length; index += 2)
        {
            sum = Folded(sum + (uint)(bytes[index] << 8) + (index + 1 < bytes.Length ? bytes[index + 1] : 0u));
            sumOfSums = Folded(sumOfSums + sum);
        }

        return (sumOfSums << 16) | sum;
    }

    private static void Absorb(Span<uint> state, ReadOnlySpan<byte> block)
    {
        for (var word = 0; word < state.Length; word++)
            state[word] += BinaryPrimitives.ReadUInt32LittleEndian(block[(sizeof(uint) * word)..]);
    }
}
