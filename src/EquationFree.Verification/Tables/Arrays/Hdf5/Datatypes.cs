using System.Security.Cryptography;

namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>The type of an element: its bytes, and the fields that they hold.</summary>
internal sealed record Datatype(int Size, List<Field> Fields)
{
    /// <summary>Whether some field points to another object of the file.</summary>
    public bool Refers { get; init; }
}

/// <summary>Reads datatype messages.</summary>
/// <param name="file">The file.</param>
/// <param name="arrays">What the strings of varying length are counted against.</param>
/// <param name="pathOf">Gives the path of the object at an address, as which a reference is read.</param>
/// <param name="byFirstRules">Whether to keep strings' padding, give a member that is an array one axis, and drop labels.</param>
internal sealed class Datatypes(Hdf5Storage file, ArraySet arrays, Func<long, string> pathOf, bool byFirstRules)
{
    /// <summary>HDF5 has no booleans, so h5py writes them as this enumeration.</summary>
    private const string Booleans = "0 = FALSE, 1 = TRUE";

    private enum Class
    {
        FixedPoint,
        FloatingPoint,
        Time,
        String,
        BitField,
        Opaque,
        Compound,
        Reference,
        Enumerated,
        VariableLength,
        Array,
        Complex,
    }

    public Datatype Read(ByteReader message, int depth = 0)
    {
        var (first, flags, length) = (message.Byte(), (int)message.Number(3), message.UInt32());
        var (kind, version, size) = ((Class)(first & 15), first >> 4, ArrayTable.Length(length));
        Damage.Unless(Enum.IsDefined(kind) && version is >= 1 and <= 5 && size > 0 && depth < Limits.Depth, "a type is not valid");
        var type = kind switch
        {
            Class.FixedPoint or Class.BitField => Plain(Integer(message, flags, size)),
            Class.FloatingPoint => Plain(Real(message, flags, size)),
            Class.String => Plain(Field.OfText(size, Unpadding(flags & 15))),
            Class.Compound => Compound(message, version, size, members: flags & 0xFFFF, depth),
            Class.Reference when (flags & 15) <= 1 => Reference(size, isOfRegion: (flags & 15) == 1),
            Class.Enumerated => Enumerated(message, version, members: flags & 0xFFFF, depth),
            Class.VariableLength => Varying(size, isString: (flags & 15) == 1, Read(message, depth + 1)),
            Class.Array => Repeated(Axes(message, version), Read(message, depth + 1)),
            Class.Complex when Read(message, depth + 1).Fields is [{ Kind: CellKind.Real } part] => Plain(ComplexOf(part)),
            _ => null,
        };
        if (type is null || !type.Fields.TrueForAll(field => field.IsReadable))
            throw new InvalidDataException(Invariant($"cells of the HDF5 class {kind}, of {size} bytes, cannot be read"));
        var fits = type.Size == size && type.Fields.TrueForAll(field => field.Offset + field.Size * ArrayTable.SizeOf(field.Shape) <= size);
        return fits ? type : throw Damage.Of("a type is not of the size of its parts");
    }

    private static Datatype? Plain(Field? field) => field is null ? null : new Datatype(field.Size, [field]);

    private static Field ComplexOf(Field part) => part with { Kind = CellKind.Complex, Size = 2 * part.Size, Name = "" };

    private static Field Integer(ByteReader message, int flags, int size)
    {
        var (firstBit, precision) = (message.UInt16(), message.UInt16());
        Damage.Unless(precision > 0 && firstBit + precision <= 8L * size, "an integer has bits outside its bytes");
        var kind = (flags & 8) != 0 ? CellKind.Signed : CellKind.Unsigned;
        return new Field(kind, size, IsBigEndian: (flags & 1) != 0) { FirstBit = firstBit, Precision = precision };
    }

    /// <summary>Null unless its bits lie as in IEEE 754 or bfloat16. HDF5 allows any other arrangement too.</summary>
    private static Field? Real(ByteReader message, int flags, int size)
    {
        var (firstBit, precision) = (message.UInt16(), message.UInt16());
        var (exponentPlace, exponentBits) = (message.Byte(), message.Byte());
        var (mantissaPlace, mantissaBits, bias) = (message.Byte(), message.Byte(), message.UInt32());
        var (isVax, hasImpliedOne, signPlace) = ((flags & 64) != 0, (flags & 48) == 32, flags >> 8);
        var isUsual = !isVax && hasImpliedOne && firstBit + mantissaPlace == 0 && exponentPlace == mantissaBits
            && signPlace == mantissaBits + exponentBits && precision == signPlace + 1 && precision == 8 * size;
        CellKind? kind = (size, exponentBits, bias) switch
        {
            (2, 5, 15) or (4, 8, 127) or (8, 11, 1023) => CellKind.Real,
            (2, 8, 127) => CellKind.BFloat16,
            _ => null,
        };
        return isUsual && kind is not null ? new Field(kind.Value, size, IsBigEndian: (flags & 1) != 0) : null;
    }

    /// <summary>A member's name. Before version 3, it is filled up to a multiple of eight bytes.</summary>
    private static string MemberName(ByteReader message, int version)
    {
        var name = message.Until(0);
        message.Skip(version < 3 ? -(name.Length + 1) & 7 : 0);
        return Field.Text(name);
    }

    private static int[] Lengths(ByteReader message, int count)
    {
        var lengths = new int[count];
        for (var axis = 0; axis < count; axis++)
            lengths[axis] = ArrayTable.Length(message.UInt32());
        return lengths;
    }

    private static int[] Axes(ByteReader message, int version)
    {
        var rank = message.Byte();
        var lengths = Lengths(message.Skip(version < 3 ? 3 : 0), rank);
        message.Skip(version < 3 ? 4 * rank : 0);
        return lengths;
    }

    /// <summary>The axes that a member of a record of version 1 may have, for which there is room for four.</summary>
    private static int[] OldAxes(ByteReader message)
    {
        var rank = message.Byte();
        return Lengths(message.Skip(11), 4)[..rank];
    }

    private CellText Unpadding(int padding) => padding switch
    {
        0 when !byFirstRules => Field.TerminatedText,
        2 when !byFirstRules => cell => Field.PaddedText(cell).TrimEnd(' '),
        _ => Field.PaddedText,
    };

    /// <summary>Null for an array of records.</summary>
    private Datatype? Repeated(int[] axes, Datatype element)
    {
        if (axes.Length == 0)
            return element;
        if (element.Fields is not [{ Name: "" } cell])
            return null;
        var count = checked((int)ArrayTable.SizeOf(axes));
        int[] shape = byFirstRules ? [count] : [.. axes, .. cell.Shape];
        return element with { Size = checked(count * element.Size), Fields = [cell with { Shape = shape }] };
    }

    private Datatype? Compound(ByteReader message, int version, int size, int members, int depth)
    {
        var (fields, refers) = (new List<Field>(), false);
        for (var index = 0; index < members; index++)
        {
            var name = MemberName(message, version);
            var offset = ArrayTable.Length(message.Number(version < 3 ? 4 : Hdf5Storage.BytesFor(size)));
            var member = Repeated(version == 1 ? OldAxes(message) : [], Read(message, depth + 1));
            if (member is null)
                return null;
            fields.AddRange(member.Fields.Select(field => field.Within(name, offset)));
            refers |= member.Refers;
        }

        // Before HDF5 2, complex numbers are by custom records of a real and an imaginary part.
        var isComplex = fields is [{ Kind: CellKind.Real, Shape: [] } real, { Kind: CellKind.Real, Shape: [] } imaginary]
            && (real.Name, imaginary.Name) is ("r", "i") or ("re", "im") or ("real", "imag")
            && imaginary.Size == real.Size && imaginary.Offset == real.Offset + real.Size && imaginary.IsBigEndian == real.IsBigEndian;
        return new Datatype(size, isComplex ? [ComplexOf(fields[0])] : fields) { Refers = refers };
    }

    /// <summary>An enumeration is read as its integers. They keep their labels, unless those only make them booleans.</summary>
    private Datatype Enumerated(ByteReader message, int version, int members, int depth)
    {
        var integer = Read(message, depth + 1);
        if (integer.Fields is not [{ Kind: CellKind.Signed or CellKind.Unsigned, Shape: [] } field])
            throw Damage.Of("an enumeration is not of integers");
        var names = new List<string>();
        while (names.Count < members)
            names.Add(MemberName(message, version));
        var values = field.Decode("", [members], message.Take((long)members * integer.Size), integer.Size);
        var inOrder = Enumerable.Range(0, members).OrderBy(index => values.Values[index]);
        var labels = string.Join(", ", inOrder.Select(index => $"{values.Text(index)} = {names[index]}"));
        return labels == Booleans || byFirstRules ? integer : integer with { Fields = [field with { Labels = labels }] };
    }

    /// <summary>A reference is read as the path that it leads to, and the part of a dataset that it selects as a hash.</summary>
    private Datatype Reference(int size, bool isOfRegion)
    {
        return new Datatype(size, [Field.OfText(size, isOfRegion ? Region : Target)]) { Refers = true };

        string Target(ReadOnlyMemory<byte> cell) => pathOf(file.Address(new ByteReader(cell)));
        string Region(ReadOnlyMemory<byte> cell) => InHeap(new ByteReader(cell)) is { IsEmpty: false } region
            ? $"{Target(region)}, region {Convert.ToHexStringLower(SHA256.HashData(region.Span[file.AddressSize..]), 0, 8)}"
            : "";
    }

    /// <summary>A string, or a list of references, such as the scales of an axis. Null for any other list.</summary>
    private Datatype? Varying(int size, bool isString, Datatype element)
    {
        if (isString)
            return Plain(Field.OfText(size, cell => Field.TerminatedText(Elements(cell).Bytes)));
        return element is { Refers: true, Fields: [{ Name: "" } reference] }
            ? new Datatype(size, [Field.OfText(size, List)]) { Refers = true }
            : null;

        (int Count, ReadOnlyMemory<byte> Bytes) Elements(ReadOnlyMemory<byte> cell)
        {
            var reader = new ByteReader(cell);
            var count = ArrayTable.Length(reader.UInt32());
            return (count, count == 0 ? default : new ByteReader(InHeap(reader)).Take((long)count * element.Size));
        }

        string List(ReadOnlyMemory<byte> cell)
        {
            var (count, bytes) = Elements(cell);
            var paths = reference.Decode("", [count], bytes, element.Size);
            return string.Join(", ", Enumerable.Range(0, paths.Count).Select(paths.Text));
        }
    }

    /// <summary>Many cells may point to one large object, so each counts anew.</summary>
    private ReadOnlyMemory<byte> InHeap(ByteReader id)
    {
        var bytes = file.GlobalObject(id);
        arrays.ClaimBytes(arrays.Current, bytes.Length);
        return bytes;
    }
}
