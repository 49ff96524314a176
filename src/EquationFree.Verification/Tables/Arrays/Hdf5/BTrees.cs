namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>Lists all that a B-tree holds. Nothing is searched for, so the keys' order does not matter.</summary>
internal static class BTrees
{
    /// <summary>The signature, version, type and checksum of a node of version 2.</summary>
    private const int NodeOverhead = 10;

    /// <summary>The entries of the leaves of a tree of version 1: each a key, and then an address.</summary>
    public static List<ByteReader> OfVersion1(Hdf5Storage file, long root, int keySize)
    {
        var (entries, seen) = (new List<ByteReader>(), new HashSet<long>());
        Visit(root, parentLevel: Limits.Depth);
        return entries;

        void Visit(long address, int parentLevel)
        {
            var node = Node(file, address, "TREE", seen);
            var (level, count) = (node.Skip(1).Byte(), node.UInt16());
            Damage.Unless(level < parentLevel, "a B-tree has its levels out of order");
            node.Skip(2 * file.AddressSize);
            for (var index = 0; index < count; index++)
            {
                var entry = node.Part(keySize + file.AddressSize);
                if (level == 0)
                    entries.Add(entry);
                else
                    Visit(file.Address(entry.Skip(keySize)), level);
            }
        }
    }

    /// <summary>The records of a tree of version 2, in their order.</summary>
    public static List<ByteReader> OfVersion2(Hdf5Storage file, long address)
    {
        var header = file.At(address, "BTHD").Skip(2);
        var (nodeSize, recordSize, depth) = (header.UInt32(), header.UInt16(), header.UInt16());
        var (root, rootCount) = (file.Address(header.Skip(2)), header.UInt16());
        Checksums.Verify(header.Skip(file.LengthSize));
        Damage.Unless(depth < Limits.Depth && recordSize > 0, "a B-tree has no valid shape");

        // A pointer to a child counts the child's records and, unless that is a leaf, all below it. Each count is just wide enough.
        var mostBelow = (nodeSize - NodeOverhead) / recordSize;
        var (countSize, totalSizes) = (Hdf5Storage.BytesFor(mostBelow), new int[depth + 1]);
        for (var level = 1; level <= depth; level++)
        {
            var pointerSize = file.AddressSize + countSize + totalSizes[level - 1];
            var most = (nodeSize - NodeOverhead - pointerSize) / (recordSize + pointerSize);
            mostBelow = (most + 1) * mostBelow + most;
            totalSizes[level] = Hdf5Storage.BytesFor(mostBelow);
        }

        var (records, seen) = (new List<ByteReader>(), new HashSet<long>());
        if (root != Hdf5Storage.Undefined)
            Visit(root, rootCount, depth);
        return records;

        void Visit(long nodeAddress, long count, int level)
        {
            var node = Node(file, nodeAddress, level == 0 ? "BTLF" : "BTIN", seen).Skip(2);
            var own = node.Part(count * recordSize);
            var pointers = node.Part(level == 0 ? 0 : (count + 1) * (file.AddressSize + countSize + totalSizes[level - 1]));
            Checksums.Verify(node);
            for (var index = 0; index <= count; index++)
            {
                if (level > 0)
                {
                    Visit(file.Address(pointers), pointers.Number(countSize), level - 1);
                    pointers.Skip(totalSizes[level - 1]);
                }

                if (index < count)
                    records.Add(own.Part(recordSize));
            }
        }
    }

    /// <summary>A node that has not been seen. One with two parents would let a small file take for ever.</summary>
    public static ByteReader Node(Hdf5Storage file, long address, string signature, HashSet<long> seen)
    {
        var isNew = seen.Add(address);
        return isNew ? file.At(address, signature) : throw Damage.Of("an index leads to one block twice");
    }
}
