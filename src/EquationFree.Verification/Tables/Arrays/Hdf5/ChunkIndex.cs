namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>A chunk as it is stored, with its cell in the grid of chunks and a bit for each filter that was not applied to it.</summary>
internal sealed record Chunk(int[] Cell, long Address, long Size, long SkippedFilters);

/// <summary>The grid into which a dataset is cut, and where each chunk of it lies, for all six kinds of index.</summary>
internal sealed class ChunkIndex
{
    private const long AllFilters = uint.MaxValue;

    private readonly Hdf5Storage file;
    private readonly Dataspace space;
    private readonly Kind kind;
    private readonly long address;
    private readonly bool edgesAreUnfiltered;

    // The size and the skipped filters of a single chunk that is filtered.
    private readonly ByteReader? single;

    /// <summary>Reads the rest of a layout message, after its class.</summary>
    public ChunkIndex(Hdf5Storage file, Dataspace space, int elementSize, ByteReader layout, int version)
    {
        (this.file, this.space) = (file, space);
        var flags = version >= 4 ? layout.Byte() : 0;
        edgesAreUnfiltered = (flags & 1) != 0;

        // The bytes of an element count as one more axis.
        var rank = version >= 3 ? layout.Byte() - 1 : space.Shape.Length;
        var lengthSize = version >= 4 ? layout.Byte() : 4;
        if (version < 4)
            address = file.Address(layout);
        Damage.Unless(rank == space.Shape.Length && rank > 0, "the chunks have other axes than their dataset");
        (Shape, Grid) = (new int[rank], new int[rank]);
        for (var axis = 0; axis < rank; axis++)
        {
            Shape[axis] = ArrayTable.Length(layout.Number(lengthSize));
            Grid[axis] = (int)Count(space.Shape[axis], axis);
        }

        var statedElementSize = layout.Number(lengthSize);
        Damage.Unless(statedElementSize == elementSize, "the chunks have other elements than their dataset");
        ChunkSize = ArrayTable.SizeOf(Shape) * elementSize;
        if (version < 4)
            return;
        kind = (Kind)layout.Byte();
        if (kind == Kind.Single && (flags & 2) != 0)
            single = layout.Part(file.LengthSize + sizeof(uint));

        // The index repeats its parameters in its own header.
        address = file.Address(layout.Skip(kind switch { Kind.FixedArray => 1, Kind.ExtensibleArray => 5, Kind.BTree2 => 6, _ => 0 }));
    }

    private enum Kind
    {
        BTree1,
        Single,
        Implicit,
        FixedArray,
        ExtensibleArray,
        BTree2,
    }

    /// <summary>The shape of a chunk.</summary>
    public int[] Shape { get; }

    /// <summary>How many chunks there are along each axis.</summary>
    public int[] Grid { get; }

    /// <summary>The bytes of a chunk when it is unpacked.</summary>
    public double ChunkSize { get; }

    /// <summary>The chunks that have been written.</summary>
    public IEnumerable<Chunk> Stored()
    {
        var room = ArrayTable.SizeOf(Grid);
        foreach (var chunk in address == Hdf5Storage.Undefined ? [] : Listed())
        {
            if (chunk.Address == Hdf5Storage.Undefined)
                continue;
            room--;
            Damage.Unless(room >= 0 && IsWithin(chunk.Cell, Grid), "a chunk lies outside its dataset");
            yield return edgesAreUnfiltered && JutsOut(chunk.Cell) ? chunk with { SkippedFilters = AllFilters } : chunk;
        }
    }

    private static bool IsWithin(int[] cell, int[] grid)
    {
        for (var axis = 0; axis < cell.Length; axis++)
        {
            if (cell[axis] >= grid[axis])
                return false;
        }

        return true;
    }

    private bool JutsOut(int[] cell) => !IsWithin(cell, [.. space.Shape.Zip(Shape, (length, chunk) => length / chunk)]);

    /// <summary>How many chunks it takes to cover a length of an axis.</summary>
    private long Count(long length, int axis) => length / Shape[axis] + (length % Shape[axis] == 0 ? 0 : 1);

    private IEnumerable<Chunk> Listed() => kind switch
    {
        Kind.BTree1 => BTrees.OfVersion1(file, address, keySize: 8 + 8 * (Shape.Length + 1)).Select(OfOldEntry),
        Kind.Single =>
            [new Chunk(new int[Shape.Length], address, single?.Number(file.LengthSize) ?? (long)ChunkSize, single?.UInt32() ?? 0)],
        Kind.Implicit => InOrder(),
        Kind.FixedArray => ChunkArrays.Fixed(file, address).Select(entry => OfEntry(CellAt(entry.Index), entry.Bytes)),
        Kind.ExtensibleArray => ChunkArrays.Extensible(file, address).Select(entry => OfEntry(CellAt(entry.Index), entry.Bytes)),
        Kind.BTree2 => BTrees.OfVersion2(file, address).Select(OfRecord),
        _ => throw Hdf5Storage.Unsupported("an index of chunks of a later kind"),
    };

    /// <summary>An entry of a B-tree of version 1 gives the chunk's first element, and not its cell.</summary>
    private Chunk OfOldEntry(ByteReader entry)
    {
        var (size, skippedFilters, cell) = (entry.UInt32(), entry.UInt32(), Coordinates(entry));
        for (var axis = 0; axis < cell.Length; axis++)
        {
            Damage.Unless(cell[axis] % Shape[axis] == 0, "a chunk lies off its grid");
            cell[axis] /= Shape[axis];
        }

        return new Chunk(cell, file.Address(entry.Skip(8)), size, skippedFilters);
    }

    private Chunk OfRecord(ByteReader record)
    {
        var entry = record.Part(record.Rest.Length - 8 * Shape.Length);
        return OfEntry(Coordinates(record), entry);
    }

    /// <summary>An address and, if there are filters, a size of whatever width is left and the filters that were skipped.</summary>
    private Chunk OfEntry(int[] cell, ByteReader entry)
    {
        var start = file.Address(entry);
        return entry.Rest.IsEmpty
            ? new Chunk(cell, start, (long)ChunkSize, SkippedFilters: 0)
            : new Chunk(cell, start, entry.Number(entry.Rest.Length - sizeof(uint)), entry.UInt32());
    }

    private int[] Coordinates(ByteReader entry)
    {
        var coordinates = new int[Shape.Length];
        for (var axis = 0; axis < coordinates.Length; axis++)
            coordinates[axis] = ArrayTable.Length(entry.Number(8));
        return coordinates;
    }

    /// <summary>Without an index, the file has room for every chunk that the dataset may ever have, one after the other.</summary>
    private IEnumerable<Chunk> InOrder()
    {
        var count = space.Greatest.Select(Count).Aggregate((product, along) => checked(product * along));
        var size = (long)ChunkSize;
        file.At(address).Skip(checked(count * size));
        for (var index = 0L; index < count; index++)
        {
            var cell = CellAt(index);
            if (IsWithin(cell, Grid))
                yield return new Chunk(cell, address + index * size, size, SkippedFilters: 0);
        }
    }

    /// <summary>Chunks are numbered in the greatest grid that the dataset may take, and an unlimited axis runs slowest.</summary>
    private int[] CellAt(long index)
    {
        var cell = new int[Shape.Length];
        var slowest = Math.Max(0, Array.IndexOf(space.Greatest, Hdf5Storage.Undefined));
        for (var axis = cell.Length - 1; axis >= 0; axis--)
        {
            if (axis == slowest)
                continue;
            index = Math.DivRem(index, Count(space.Greatest[axis], axis), out var place);
            cell[axis] = ArrayTable.Length(place);
        }

        cell[slowest] = ArrayTable.Length(index);
        return cell;
    }
}
