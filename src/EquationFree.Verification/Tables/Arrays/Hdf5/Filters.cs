using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>Undoes the filters of a dataset's chunks.</summary>
internal sealed class Filters
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ScaleAndOffset = 6, LzfOfH5py = 32000;

    /// <summary>From here on, a filter is not HDF5's own, and always has a name.</summary>
    private const int FirstForeign = 256;

    /// <summary>The most that a checksum and the header of scale-offset add to a chunk before it is compressed.</summary>
    private const int Overhead = 32;

    private readonly List<Filter> pipeline = [];
    private readonly int chunkSize;

    /// <summary>Reads a message of filters, if the dataset has one.</summary>
    public Filters(ByteReader? message, int chunkSize)
    {
        this.chunkSize = chunkSize;
        if (message is null)
            return;
        var (isOld, count) = (message.Byte() == 1, message.Byte());
        message.Skip(isOld ? 6 : 0);
        for (var index = 0; index < count; index++)
        {
            var id = message.UInt16();
            var nameSize = isOld || id >= FirstForeign ? message.UInt16() : 0;
            var parameters = message.Skip(2).UInt16();
            pipeline.Add(new Filter(id, Field.TerminatedText(message.Take(nameSize)), message.Take(sizeof(uint) * parameters)));
            message.Skip(isOld ? sizeof(uint) * (parameters % 2) : 0);
        }
    }

    /// <summary>The elements of a chunk. They are valid until the next call.</summary>
    public ReadOnlyMemory<byte> Undo(ReadOnlyMemory<byte> chunk, long skipped)
    {
        for (var index = pipeline.Count - 1; index >= 0; index--)
        {
            if (((skipped >> index) & 1) == 0)
                chunk = Undo(pipeline[index], chunk);
        }

        return chunk.Length == chunkSize ? chunk : throw Damage.Of("a chunk is not of its stated size");
    }

    /// <summary>Shuffling puts the first bytes of all elements first, then the second ones, and leaves any remainder as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unshuffle(ReadOnlySpan<byte> shuffled, Span<byte> room, int elementSize)
    {
        var count = shuffled.Length / elementSize;
        shuffled[(count * elementSize)..].CopyTo(room[(count * elementSize)..]);
        for (var place = 0; place * count < count * elementSize; place++)
        {
            var plane = shuffled.Slice(place * count, count);
            for (var element = 0; element < plane.Length; element++)
                room[element * elementSize + place] = plane[element];
        }
    }

    private ReadOnlyMemory<byte> Undo(Filter filter, ReadOnlyMemory<byte> chunk)
    {
        if (filter.Id == Fletcher32)
        {
            var reader = new ByteReader(chunk);
            var content = reader.Take(chunk.Length - sizeof(uint));
            Checksums.Verify(Checksums.Fletcher32(content.Span), reader.UInt32());
            return content;
        }

        var room = filter.Room ??= GC.AllocateUninitializedArray<byte>(chunkSize + Overhead);
        switch (filter.Id)
        {
            case Deflate:
                return room.AsMemory(0, Zlib.Inflate(chunk, room));
            case LzfOfH5py:
                return room.AsMemory(0, Lzf.Inflate(chunk, room));
            case Shuffle:
                Unshuffle(chunk.Span, room, ArrayTable.Length(new ByteReader(filter.Parameters).UInt32()));
                return room.AsMemory(0, chunk.Length);
            case ScaleAndOffset:
                ScaleOffset.Unpack(new ByteReader(filter.Parameters), new ByteReader(chunk), room.AsSpan(0, chunkSize));
                return room.AsMemory(0, chunkSize);
            default:
                var name = filter.Name == "" ? Invariant($"number {filter.Id}") : Wording.Quote(filter.Name);
                throw new InvalidDataException($"the HDF5 filter {name} cannot be read. Write it with gzip compression, or with none");
        }
    }

    private sealed record Filter(int Id, string Name, ReadOnlyMemory<byte> Parameters)
    {
        /// <summary>Where it puts each chunk in turn.</summary>
        public byte[]? Room { get; set; }
    }
}
