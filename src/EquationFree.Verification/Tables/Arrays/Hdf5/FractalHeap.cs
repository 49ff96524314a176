namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>Where an object keeps its links or its attributes once they are too many for its header.</summary>
internal sealed class FractalHeap
{
    private readonly Hdf5Storage file;
    private readonly int idSize, width, offsetSize, lengthSize, rootRows;
    private readonly long hugeIndex, startSize, greatestDirectSize, root;
    private readonly bool hasChecksums;
    private readonly HashSet<long> verified = [];
    private Dictionary<long, (long Address, long Length)>? hugeObjects;

    private FractalHeap(Hdf5Storage file, long address)
    {
        this.file = file;
        var header = file.At(address, "FRHP").Skip(1);
        idSize = header.UInt16();
        var filtersSize = header.UInt16();
        if (filtersSize > 0)
            throw Hdf5Storage.Unsupported("a compressed group");
        hasChecksums = (header.Byte() & 2) != 0;
        var greatestManagedSize = header.UInt32();
        hugeIndex = file.Address(header.Skip(file.LengthSize));
        width = header.Skip(9 * file.LengthSize + file.AddressSize).UInt16();
        (startSize, greatestDirectSize) = (file.Length(header), file.Length(header));
        offsetSize = (header.UInt16() + 7) / 8;
        lengthSize = Math.Min((Hdf5Storage.Log2(greatestDirectSize) + 7) / 8, Hdf5Storage.BytesFor(greatestManagedSize));
        (root, rootRows) = (file.Address(header.Skip(2)), header.UInt16());
        Checksums.Verify(header);
    }

    /// <summary>The messages of the heap whose address, and then that of its index by name, come next.</summary>
    /// <param name="file">The file.</param>
    /// <param name="addresses">The rest of a message of link info or attribute info.</param>
    /// <param name="idOffset">Where the heap ID stands in a record of the index.</param>
    public static IEnumerable<ByteReader> Messages(Hdf5Storage file, ByteReader addresses, int idOffset)
    {
        var (address, index) = (file.Address(addresses), file.Address(addresses));
        if (address == Hdf5Storage.Undefined)
            return [];
        var heap = new FractalHeap(file, address);
        return BTrees.OfVersion2(file, index).Select(record => heap.Object(record.Skip(idOffset)));
    }

    private ByteReader Object(ByteReader id)
    {
        var first = id.Byte();
        return (first >> 4) switch
        {
            0 => Managed(id.Number(offsetSize), id.Number(lengthSize)),
            1 => Huge(id),
            2 => id.Part((first & 15) + 1),
            _ => throw Damage.Of("a heap ID is of no known type"),
        };
    }

    /// <summary>Descends the doubling table, whose first two rows have blocks of the starting size.</summary>
    private ByteReader Managed(long offset, long length)
    {
        var (address, size, rows) = (root, startSize, rootRows);
        while (rows > 0)
        {
            var block = file.At(address, "FHIB").Skip(1 + file.AddressSize + offsetSize);
            var children = block.Part((long)rows * width * file.AddressSize);
            Checksums.Verify(block);
            var row = offset < width * startSize ? 0 : Hdf5Storage.Log2(offset / (width * startSize)) + 1;
            size = startSize << Math.Max(0, row - 1);
            offset -= row == 0 ? 0 : width * size;
            address = file.Address(children.Skip((row * width + offset / size) * file.AddressSize));
            offset %= size;
            var childRows = size <= greatestDirectSize ? 0 : Hdf5Storage.Log2(size / (width * startSize)) + 1;
            Damage.Unless(childRows < rows, "a heap has no valid shape");
            rows = childRows;
        }

        VerifyDirectBlock(address, size);
        return file.At(address).Part(size).Skip(offset).Part(length);
    }

    /// <summary>The checksum stands in the block's header, and counts there as zero.</summary>
    private void VerifyDirectBlock(long address, long size)
    {
        var isNew = verified.Add(address);
        if (!isNew || !hasChecksums)
            return;
        var header = file.At(address, "FHDB").Skip(1 + file.AddressSize + offsetSize);
        var block = file.At(address).Take(size).ToArray();
        block.AsSpan(header.Position, sizeof(uint)).Clear();
        Checksums.Verify(Checksums.Lookup3(block), header.UInt32());
    }

    private ByteReader Huge(ByteReader id)
    {
        if (idSize > file.AddressSize + file.LengthSize)
            return file.At(file.Address(id)).Part(file.Length(id));
        hugeObjects ??= BTrees.OfVersion2(file, hugeIndex)
            .Select(record => (Place: (file.Address(record), file.Length(record)), Key: file.Length(record)))
            .ToDictionary(entry => entry.Key, entry => entry.Place);
        var key = id.Number(Math.Min(idSize - 1, sizeof(long)));
        return hugeObjects.TryGetValue(key, out var place)
            ? file.At(place.Address).Part(place.Length)
            : throw Damage.Of("a heap lacks an object");
    }
}
