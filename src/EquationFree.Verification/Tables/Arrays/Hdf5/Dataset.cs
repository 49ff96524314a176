namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>Finds the bytes of a dataset's elements: in its header, in one piece, or in chunks.</summary>
internal sealed class Dataset
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2;

    private readonly ObjectHeader header;
    private readonly Dataspace space;
    private readonly int elementSize;
    private readonly ReadOnlyMemory<byte>? stored;
    private readonly ChunkIndex? chunks;

    public Dataset(ObjectHeader header, Dataspace space, int elementSize)
    {
        (this.header, this.space, this.elementSize) = (header, space, elementSize);
        var (file, layout) = (header.File, header.Get(MessageType.Layout));
        var version = layout.Byte();
        if (version is 0 or > 5)
            throw Hdf5Storage.Unsupported(Invariant($"a layout of version {version}"));

        // Before version 3, every layout gives its axes first.
        var oldRank = version < 3 ? layout.Byte() : 0;
        var kind = layout.Byte();
        layout.Skip(version < 3 ? 5 : 0);
        if (kind > Chunked || header.Find(MessageType.ExternalFiles) is not null)
            throw Hdf5Storage.Unsupported("values that are stored in other files");
        if (kind == Compact)
            stored = layout.Take(version < 3 ? layout.Skip(4 * oldRank).UInt32() : layout.UInt16());
        else if (kind == Contiguous)
            stored = InOnePiece(file.Address(layout));
        else
            chunks = new ChunkIndex(file, space, elementSize, layout, version);
    }

    /// <summary>The bytes that reading it unpacks. Chunks are unpacked whole, however little of them the dataset uses.</summary>
    public double UnpackedSize => chunks is null ? Size : ArrayTable.SizeOf(chunks.Grid) * chunks.ChunkSize;

    private double Size => ArrayTable.SizeOf(space.Shape) * elementSize;

    public ReadOnlyMemory<byte> Read()
    {
        if (stored is { } bytes)
            return new ByteReader(bytes).Take((long)Size);
        var whole = Filled();
        if (chunks is null || whole.Length == 0)
            return whole;
        var filters = new Filters(header.Find(MessageType.Filters), (int)chunks.ChunkSize);
        foreach (var chunk in chunks.Stored())
            Place(filters.Undo(header.File.At(chunk.Address).Take(chunk.Size), chunk.SkippedFilters).Span, chunk.Cell, whole);
        return whole;
    }

    /// <summary>Null if nothing was ever written.</summary>
    private ReadOnlyMemory<byte>? InOnePiece(long address)
    {
        if (address == Hdf5Storage.Undefined)
            return null;
        var rest = header.File.At(address);
        return rest.Take(rest.Rest.Length);
    }

    /// <summary>The elements as they are before any is written.</summary>
    private byte[] Filled()
    {
        var whole = new byte[(int)Size];
        var fill = FillValue().Span;
        Damage.Unless(fill.IsEmpty || fill.Length == elementSize, "a fill value is not of its dataset's type");
        if (whole.Length == 0 || fill.IsEmpty)
            return whole;
        fill.CopyTo(whole);
        for (var done = fill.Length; done < whole.Length; done *= 2)
            whole.AsSpan(0, Math.Min(done, whole.Length - done)).CopyTo(whole.AsSpan(done));
        return whole;
    }

    private ReadOnlyMemory<byte> FillValue()
    {
        if (header.Find(MessageType.FillValue) is not { } message)
            return header.Find(MessageType.OldFillValue) is { } old ? old.Take(old.UInt32()) : default;
        var isDefined = message.Byte() < 3 ? message.Skip(2).Byte() != 0 : (message.Byte() & 32) != 0;
        return isDefined ? message.Take(message.UInt32()) : default;
    }

    /// <summary>Copies a chunk to its cell of the grid, a run along the last axis at a time, without what juts out.</summary>
    private void Place(ReadOnlySpan<byte> chunk, int[] cell, byte[] whole)
    {
        Copy(chunk, whole, axis: 0);

        void Copy(ReadOnlySpan<byte> from, Span<byte> to, int axis)
        {
            var (length, chunkLength) = (space.Shape[axis], chunks!.Shape[axis]);
            var first = cell[axis] * chunkLength;
            var count = Math.Min(chunkLength, length - first);
            var (fromStep, toStep) = (from.Length / chunkLength, to.Length / length);
            if (axis == cell.Length - 1)
            {
                from[..(count * fromStep)].CopyTo(to[(first * toStep)..]);
                return;
            }

            for (var index = 0; index < count; index++)
                Copy(from.Slice(index * fromStep, fromStep), to.Slice((first + index) * toStep, toStep), axis + 1);
        }
    }
}
