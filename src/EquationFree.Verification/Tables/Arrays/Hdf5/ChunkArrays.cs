namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>An entry of an array of chunks, with its number.</summary>
internal sealed record ChunkEntry(long Index, ByteReader Bytes);

/// <summary>Lists the entries of a fixed or an extensible array. Blocks and pages that were never written have none.</summary>
internal sealed class ChunkArrays(Hdf5Storage file, int entrySize, long pageLength)
{
    private readonly HashSet<long> seen = [];

    public static IEnumerable<ChunkEntry> Fixed(Hdf5Storage file, long address)
    {
        var header = file.At(address, "FAHD").Skip(2);
        var (entrySize, pageBits, count, blockAddress) = (header.Byte(), header.Byte(), file.Length(header), file.Address(header));
        Checksums.Verify(header);
        if (blockAddress == Hdf5Storage.Undefined)
            return [];
        var array = new ChunkArrays(file, entrySize, 1L << pageBits);
        var block = array.Block(blockAddress, "FADB");
        var written = block.Take((array.Pages(count) + 7) / 8);
        return array.OfDataBlock(block, first: 0, count, written, firstPage: 0);
    }

    /// <summary>
    /// The index block holds the first entries. The rest are in rows of data blocks, and from row to row either the blocks' number or
    /// their length doubles. The index block points to those of the first rows, and for each later row to a secondary block that does.
    /// </summary>
    public static IEnumerable<ChunkEntry> Extensible(Hdf5Storage file, long address)
    {
        var header = file.At(address, "EAHD").Skip(2);
        var (entrySize, indexBits, inIndexBlock) = (header.Byte(), header.Byte(), header.Byte());
        var (leastEntries, leastPointers, pageBits) = (header.Byte(), header.Byte(), header.Byte());
        var indexAddress = file.Address(header.Skip(6 * file.LengthSize));
        Checksums.Verify(header);
        if (indexAddress == Hdf5Storage.Undefined)
            yield break;

        var array = new ChunkArrays(file, entrySize, 1L << pageBits);
        var (rows, directRows) = (1 + indexBits - Hdf5Storage.Log2(leastEntries), 2 * Hdf5Storage.Log2(leastPointers));
        var indexBlock = array.Block(indexAddress, "EAIB");
        var own = indexBlock.Part(inIndexBlock * entrySize);
        var pointers = indexBlock.Part((2 * (leastPointers - 1) + rows - directRows) * file.AddressSize);
        Checksums.Verify(indexBlock);
        foreach (var entry in array.Entries(own, first: 0))
            yield return entry;
        var (first, offsetSize) = ((long)inIndexBlock, (indexBits + 7) / 8);
        for (var row = 0; row < rows; row++)
        {
            var (blocks, length) = (1L << (row / 2), (long)leastEntries << ((row + 1) / 2));
            var entries = row < directRows
                ? array.OfRow(pointers.Part(blocks * file.AddressSize), first, length, written: default, offsetSize)
                : array.OfSecondaryBlock(file.Address(pointers), first, blocks, length, offsetSize);
            foreach (var entry in entries)
                yield return entry;
            first += blocks * length;
        }
    }

    /// <summary>A block, after its version, its kind of entry and its header's address.</summary>
    private ByteReader Block(long address, string signature) => BTrees.Node(file, address, signature, seen).Skip(2 + file.AddressSize);

    /// <summary>The pages of a data block of that length; none if it is short enough to be in one piece.</summary>
    private long Pages(long length) => length > pageLength ? (length + pageLength - 1) / pageLength : 0;

    private IEnumerable<ChunkEntry> OfSecondaryBlock(long address, long first, long blocks, long length, int offsetSize)
    {
        if (address == Hdf5Storage.Undefined)
            return [];
        var block = Block(address, "EASB").Skip(offsetSize);
        var written = block.Take(blocks * ((Pages(length) + 7) / 8));
        var pointers = block.Part(blocks * file.AddressSize);
        Checksums.Verify(block);
        return OfRow(pointers, first, length, written, offsetSize);
    }

    private IEnumerable<ChunkEntry> OfRow(ByteReader pointers, long first, long length, ReadOnlyMemory<byte> written, int offsetSize)
    {
        for (var index = 0; !pointers.Rest.IsEmpty; index++)
        {
            var address = file.Address(pointers);
            if (address == Hdf5Storage.Undefined)
                continue;
            var block = Block(address, "EADB").Skip(offsetSize);
            foreach (var entry in OfDataBlock(block, first + index * length, length, written, index * Pages(length)))
                yield return entry;
        }
    }

    /// <summary>Pages follow the block's checksum, each with its own. A bit for each, the highest first, says if it was written.</summary>
    private IEnumerable<ChunkEntry> OfDataBlock(ByteReader block, long first, long length, ReadOnlyMemory<byte> written, long firstPage)
    {
        var unpaged = block.Part(Pages(length) == 0 ? length * entrySize : 0);
        Checksums.Verify(block);
        foreach (var entry in Entries(unpaged, first))
            yield return entry;
        for (var index = 0L; index < Pages(length); index++)
        {
            var size = Math.Min(pageLength, length - index * pageLength) * entrySize;
            var page = block.Part(size + sizeof(uint));
            var (place, bit) = Math.DivRem(firstPage + index, 8);
            if ((written.Span[(int)place] & (0x80 >> (int)bit)) == 0)
                continue;
            var entries = page.Part(size);
            Checksums.Verify(page);
            foreach (var entry in Entries(entries, first + index * pageLength))
                yield return entry;
        }
    }

    private IEnumerable<ChunkEntry> Entries(ByteReader entries, long first)
    {
        for (var index = first; !entries.Rest.IsEmpty; index++)
            yield return new ChunkEntry(index, entries.Part(entrySize));
    }
}
