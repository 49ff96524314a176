namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>The kinds of message that bear on what a file holds.</summary>
internal enum MessageType
{
    Dataspace = 1,
    LinkInfo = 2,
    Datatype = 3,
    OldFillValue = 4,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    Filters = 11,
    Attribute = 12,
    Continuation = 16,
    SymbolTable = 17,
    AttributeInfo = 21,
}

/// <summary>The messages that describe a group, a dataset or a named type.</summary>
internal sealed class ObjectHeader
{
    /// <summary>The greatest type of message that the format defines. A header of version 1 has no checksum to tell of damage.</summary>
    private const int LastType = 24;

    private readonly List<Message> messages = [];

    public ObjectHeader(Hdf5Storage file, long address)
    {
        File = file;
        var isOld = !file.At(address).Rest.StartsWith("OHDR"u8);
        var (first, hasOrder) = isOld ? (OldFirstBlock(file.At(address)), false) : FirstBlock(file.At(address, "OHDR"));
        AddMessages(first, isOld, hasOrder);
        var blocks = new HashSet<long>();
        for (var index = 0; index < messages.Count; index++)
        {
            if (messages[index].Type != MessageType.Continuation)
                continue;
            var continuation = new ByteReader(messages[index].Body);
            var (start, length) = (file.Address(continuation), file.Length(continuation));
            var isNew = blocks.Add(start);
            Damage.Unless(isNew, "a header continues in a circle");
            AddMessages(isOld ? file.At(start).Part(length) : Checked(file.At(start, "OCHK"), length - 8), isOld, hasOrder);
        }
    }

    public Hdf5Storage File { get; }

    /// <summary>The message that a shared one points to.</summary>
    public static ByteReader Shared(Hdf5Storage file, ByteReader pointer, MessageType type)
    {
        var (version, place) = (pointer.Byte(), pointer.Byte());
        if (version == 3 && place == 1)
            throw new InvalidDataException("messages that are shared through a table cannot be read. Write the file without that option");
        var header = new ObjectHeader(file, file.Address(pointer.Skip(version == 1 ? 6 + file.LengthSize : 0)));
        var message = header.messages.Find(each => each.Type == type && !each.IsShared);
        return new ByteReader(message?.Body ?? throw Damage.Of("a shared message is missing"));
    }

    public IEnumerable<ByteReader> All(MessageType type) => messages.Where(message => message.Type == type)
        .Select(message => message.IsShared ? Shared(File, new ByteReader(message.Body), type) : new ByteReader(message.Body));

    public ByteReader? Find(MessageType type) => All(type).FirstOrDefault();

    public ByteReader Get(MessageType type) => Find(type) ?? throw Damage.Of($"a header lacks its message {type}");

    private static ByteReader OldFirstBlock(ByteReader header)
    {
        var version = header.Byte();
        Damage.Unless(version == 1, "an object has no header");
        var length = header.Skip(7).UInt32();
        return header.Skip(4).Part(length);
    }

    private static (ByteReader Block, bool HasOrder) FirstBlock(ByteReader header)
    {
        var flags = header.Skip(1).Byte();
        var (hasOrder, hasThresholds, hasTimes) = ((flags & 4) != 0, (flags & 16) != 0, (flags & 32) != 0);
        header.Skip((hasTimes ? 16 : 0) + (hasThresholds ? 4 : 0));
        return (Checked(header, header.Number(1 << (flags & 3))), hasOrder);
    }

    private static ByteReader Checked(ByteReader structure, long length)
    {
        var block = structure.Part(length);
        Checksums.Verify(structure);
        return block;
    }

    private void AddMessages(ByteReader block, bool isOld, bool hasOrder)
    {
        var (typeSize, unused) = isOld ? (2, 3) : (1, hasOrder ? 2 : 0);
        while (block.Rest.Length >= typeSize + 3 + unused)
        {
            var (type, size, flags) = (block.Number(typeSize), block.UInt16(), block.Byte());
            Damage.Unless(type <= LastType || !isOld, "a header holds a message of no known type");
            messages.Add(new Message((MessageType)type, IsShared: (flags & 2) != 0, block.Skip(unused).Take(size)));
        }
    }

    private sealed record Message(MessageType Type, bool IsShared, ReadOnlyMemory<byte> Body);
}
