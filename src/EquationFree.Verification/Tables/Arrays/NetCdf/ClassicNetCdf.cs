namespace EquationFree.Verification.Tables.Arrays.NetCdf;

/// <summary>Reads the classic format of NetCDF, and its variants with offsets of 64 bits and with data of 64 bits.</summary>
internal sealed class ClassicNetCdf
{
    private const int DimensionTag = 10, VariableTag = 11, AttributeTag = 12;

    private readonly byte[] bytes;
    private readonly ArraySet arrays;
    private readonly ByteReader header;
    private readonly int countSize, offsetSize;

    private ClassicNetCdf(byte[] bytes, ArraySet arrays)
    {
        (this.bytes, this.arrays, header) = (bytes, arrays, new ByteReader(bytes, isBigEndian: true));
        var version = header.Skip(3).Byte();
        (countSize, offsetSize) = (version == 5 ? 8 : 4, version == 1 ? 4 : 8);
    }

    public static Origin Read(byte[] bytes, ArraySet arrays) => new ClassicNetCdf(bytes, arrays).Read();

    /// <summary>The bytes that fill a length up to a multiple of four.</summary>
    private static long Padding(long length) => -length & 3;

    private Origin Read()
    {
        var records = header.Number(countSize);
        var dimensions = List(DimensionTag, () => new Dimension(Name(), Count()));
        var global = Attributes(owner: "");
        var variables = List(VariableTag, () => Declare(dimensions));

        // A record holds a slab of each variable that can grow. Unless there is only one, each slab is padded.
        var growing = variables.FindAll(variable => variable.Grows);
        var recordSize = growing is [var only] ? only.SlabSize : growing.Sum(variable => variable.SlabSize + Padding(variable.SlabSize));

        // A file that was written as a stream has all bits set in place of its number of records.
        if (records is -1 or uint.MaxValue)
            records = recordSize == 0 ? 0 : (bytes.Length - growing[0].Start) / recordSize;
        foreach (var variable in growing)
            variable.Shape[0] = ArrayTable.Length(records);
        foreach (var variable in variables)
            arrays.Claim(variable.Name, ArrayTable.SizeOf(variable.Shape), ArrayTable.SizeOf(variable.Shape) * variable.Type.Size);

        var bookkeeping = new List<string>();
        foreach (var attribute in global.Values)
            arrays.Add(Variable.Attribute(attribute));
        foreach (var variable in variables)
        {
            arrays.Current = variable.Name;
            var stored = variable.Type.Decode(variable.Name, variable.Shape, Content(variable, recordSize), variable.Type.Size);
            foreach (var array in new Variable(stored, variable.Dimensions, variable.Attributes).Interpret(bookkeeping))
                arrays.Add(array);
        }

        return arrays.ToOrigin() with { Bookkeeping = bookkeeping };
    }

    private ReadOnlyMemory<byte> Content(Declaration variable, long recordSize)
    {
        if (variable.Start < header.Position)
            throw Damage.Of("its values would lie within the header");
        ReadOnlyMemory<byte> Slab(int record) => new ByteReader(bytes).Skip(variable.Start + record * recordSize).Take(variable.SlabSize);
        if (!variable.Grows)
            return Slab(0);

        // The last record is looked for before room is made for all.
        var records = variable.Shape[0];
        var content = new byte[records == 0 ? 0 : records * Slab(records - 1).Length];
        for (var record = 0; record < records; record++)
            Slab(record).CopyTo(content.AsMemory(record * (int)variable.SlabSize));
        return content;
    }

    private Declaration Declare(List<Dimension> dimensions)
    {
        var name = arrays.Current = Name();
        var (axes, rank) = (new List<Dimension>(), Count());
        while (axes.Count < rank)
            axes.Add(dimensions.ElementAtOrDefault(Count()) ?? throw Damage.Of("it has a dimension that the file lacks"));
        if (axes.Skip(1).Any(axis => axis.Length == 0))
            throw Damage.Of("only the first dimension may be unlimited");
        var (attributes, type) = (Attributes(name), Type());

        // The size that the header states is redundant, and wrong for large variables.
        var start = header.Skip(countSize).Number(offsetSize);
        return new Declaration(name, [.. axes.Select(axis => axis.Name)], [.. axes.Select(axis => axis.Length)], attributes, type, start);
    }

    private OrderedDictionary<string, Column> Attributes(string owner)
    {
        var attributes = new OrderedDictionary<string, Column>();
        foreach (var attribute in List(AttributeTag, () => Attribute(owner)))
        {
            var isNew = attributes.TryAdd(attribute.Name[(owner.Length + 1)..], attribute);
            if (!isNew)
                throw Damage.Of("two attributes have one name");
        }

        return attributes;
    }

    private Column Attribute(string owner)
    {
        var (name, type, count) = ($"{owner}@{Name()}", Type(), Count());
        var content = Padded((long)count * type.Size);
        var isText = type.Kind == CellKind.Text;
        arrays.Claim(name, isText ? 1 : count, content.Length);
        return isText
            ? Field.OfText(count, Field.TerminatedText).Decode(name, [], content, count)
            : type.Decode(name, [count], content, type.Size);
    }

    private List<T> List<T>(int tag, Func<T> read)
    {
        var (found, count) = (header.UInt32(), Count());
        if (found != tag && (found, count) != (0, 0))
            throw Damage.Of("its header lacks a list where one is due");
        if (count > Limits.Arrays)
            throw new InvalidDataException(Invariant($"its header lists more than the limit of {Limits.Arrays:n0} arrays"));
        var items = new List<T>();
        while (items.Count < count)
            items.Add(read());
        return items;
    }

    private Field Type() => header.UInt32() switch
    {
        1 => new(CellKind.Signed, 1, IsBigEndian: true),
        2 => Field.OfText(1, Field.PaddedText),
        3 => new(CellKind.Signed, 2, IsBigEndian: true),
        4 => new(CellKind.Signed, 4, IsBigEndian: true),
        5 => new(CellKind.Real, 4, IsBigEndian: true),
        6 => new(CellKind.Real, 8, IsBigEndian: true),
        7 => new(CellKind.Unsigned, 1, IsBigEndian: true),
        8 => new(CellKind.Unsigned, 2, IsBigEndian: true),
        9 => new(CellKind.Unsigned, 4, IsBigEndian: true),
        10 => new(CellKind.Signed, 8, IsBigEndian: true),
        11 => new(CellKind.Unsigned, 8, IsBigEndian: true),
        _ => throw Damage.Of("a type is not one of NetCDF's"),
    };

    private int Count() => ArrayTable.Length(header.Number(countSize));

    private string Name() => Field.Text(Padded(Count()).Span);

    private ReadOnlyMemory<byte> Padded(long length) => header.Take(length + Padding(length))[..(int)length];

    /// <summary>The unlimited dimension has the length 0 here.</summary>
    private sealed record Dimension(string Name, int Length);

    private sealed record Declaration(
        string Name, string[] Dimensions, int[] Shape, OrderedDictionary<string, Column> Attributes, Field Type, long Start)
    {
        public bool Grows { get; } = Shape is [0, ..];

        /// <summary>The bytes of the variable or, if it grows, of its part in one record. Far past the limits, it is cut.</summary>
        public long SlabSize => (long)Math.Min(uint.MaxValue, ArrayTable.SizeOf(Grows ? Shape[1..] : Shape) * Type.Size);
    }
}
