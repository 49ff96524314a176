namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>A member of a group. A hard link has an address, a soft one a path, and an external one a path in another file.</summary>
internal sealed record Link(string Name, long Address = Hdf5Storage.Undefined, string? Path = null, string? OtherFile = null);

/// <summary>Lists a group, in any of the three ways that it may be stored.</summary>
internal static class Links
{
    private const int Hard = 0, Soft = 1, External = 64;

    /// <summary>What a symbol's cache type is if it is a soft link.</summary>
    private const int CachedSoftLink = 2;

    /// <summary>The links; null if the object is no group.</summary>
    public static IEnumerable<Link>? Of(ObjectHeader header)
    {
        var file = header.File;
        if (header.Find(MessageType.SymbolTable) is { } table)
            return OfSymbolTable(file, tree: file.Address(table), heap: file.Address(table));
        if (header.Find(MessageType.LinkInfo) is not { } info)
            return null;
        var hasOrder = (info.Skip(1).Byte() & 1) != 0;
        var dense = FractalHeap.Messages(file, info.Skip(hasOrder ? 8 : 0), idOffset: 4);
        return header.All(MessageType.Link).Concat(dense).Select(message => OfMessage(file, message));
    }

    private static IEnumerable<Link> OfSymbolTable(Hdf5Storage file, long tree, long heap)
    {
        var names = file.Address(file.At(heap, "HEAP").Skip(4 + 2 * file.LengthSize));
        string Name(long offset) => Field.Text(file.At(names).Skip(offset).Until(0));
        var seen = new HashSet<long>();
        foreach (var entry in BTrees.OfVersion1(file, tree, keySize: file.LengthSize))
        {
            var node = BTrees.Node(file, file.Address(entry.Skip(file.LengthSize)), "SNOD", seen);
            for (var left = node.Skip(2).UInt16(); left > 0; left--)
            {
                var (name, address, cacheType) = (Name(file.Length(node)), file.Address(node), node.UInt32());
                var cache = node.Skip(4).Part(16);
                yield return cacheType == CachedSoftLink ? new Link(name, Path: Name(cache.UInt32())) : new Link(name, address);
            }
        }
    }

    private static Link OfMessage(Hdf5Storage file, ByteReader message)
    {
        var flags = message.Skip(1).Byte();
        var (hasOrder, hasType, hasEncoding) = ((flags & 4) != 0, (flags & 8) != 0, (flags & 16) != 0);
        var type = hasType ? message.Byte() : Hard;
        message.Skip((hasOrder ? 8 : 0) + (hasEncoding ? 1 : 0));
        var name = Field.Text(message.Take(message.Number(1 << (flags & 3))).Span);
        return type switch
        {
            Hard => new Link(name, file.Address(message)),
            Soft => new Link(name, Path: Field.Text(message.Take(message.UInt16()).Span)),
            External => new Link(name, OtherFile: Field.Text(message.Skip(3).Until(0)), Path: Field.Text(message.Until(0))),
            _ => new Link(name),
        };
    }
}
