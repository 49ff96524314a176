using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>What the bytes of a cell stand for.</summary>
internal enum CellKind
{
    Real,
    Complex,
    Signed,
    Unsigned,
    Utf8,
    Utf32,
}

/// <summary>One part of each element of a binary array. A plain array has one, and an array of records one for each member.</summary>
/// <param name="Kind">What its bytes stand for.</param>
/// <param name="Size">The bytes of one cell.</param>
/// <param name="IsBigEndian">Whether the greatest byte comes first.</param>
internal sealed record Field(CellKind Kind, int Size, bool IsBigEndian)
{
    /// <summary>The member's name within its record; empty in a plain array.</summary>
    public string Name { get; init; } = "";

    /// <summary>Where it starts in the element.</summary>
    public int Offset { get; init; }

    /// <summary>Its own axes, if the member is itself an array.</summary>
    public int[] Shape { get; init; } = [];

    public bool IsReadable => Kind switch
    {
        CellKind.Real => Size is 2 or 4 or 8,
        CellKind.Complex => Size is 8 or 16,
        CellKind.Signed or CellKind.Unsigned => Size is 1 or 2 or 4 or 8,
        _ => true,
    };

    /// <summary>The field as a member of a record.</summary>
    public Field Within(string member, int offset) =>
        this with { Name = Name == "" ? member : $"{member}.{Name}", Offset = Offset + offset };

    /// <summary>This part of every element, as an array.</summary>
    public Column Decode(string array, int[] shape, ReadOnlySpan<byte> bytes, int elementSize)
    {
        var (elements, inElement) = ((int)ArrayTable.SizeOf(shape), (int)ArrayTable.SizeOf(Shape));
        var (cells, imaginary) = (new ColumnBuilder(elements * inElement), new double[Kind == CellKind.Complex ? elements * inElement : 0]);
        for (var index = 0; index < elements * inElement; index++)
        {
            var cell = bytes.Slice(index / inElement * elementSize + Offset + index % inElement * Size, Size);
            if (Kind == CellKind.Complex)
                imaginary[index] = Real(cell[(Size / 2)..]);
            Add(cells, cell);
        }

        var name = Name == "" ? array : array == ArrayTable.Nameless ? Name : $"{array}.{Name}";
        var column = Kind == CellKind.Complex
            ? new Column(name, cells.ToColumn(name).Values, texts: null, isNumeric: false) { Imaginary = imaginary }
            : cells.ToColumn(name);
        return column.As(name, [.. shape, .. Shape]);
    }

    private void Add(ColumnBuilder cells, ReadOnlySpan<byte> cell)
    {
        switch (Kind)
        {
            case CellKind.Real or CellKind.Complex:
                cells.AddNumber(Real(Kind == CellKind.Real ? cell : cell[..(Size / 2)]));
                break;
            case CellKind.Signed or CellKind.Unsigned:
                var unused = 64 - 8 * Size;
                var whole = Kind == CellKind.Signed ? (Int128)((long)(Bits(cell) << unused) >> unused) : Bits(cell);
                cells.AddNumber((double)whole, Int128.Abs(whole) >= 1L << 53 ? whole.ToString(CultureInfo.InvariantCulture) : null);
                break;
            default:
                // Latin-1 keeps bytes that are no UTF-8 apart.
                var encoding = Kind == CellKind.Utf32 ? new UTF32Encoding(IsBigEndian, byteOrderMark: false)
                    : System.Text.Unicode.Utf8.IsValid(cell) ? Encoding.UTF8
                    : Encoding.Latin1;
                cells.AddString(encoding.GetString(cell).TrimEnd('\0'));
                break;
        }
    }

    private double Real(ReadOnlySpan<byte> cell) => cell.Length switch
    {
        2 => (double)BitConverter.UInt16BitsToHalf((ushort)Bits(cell)),
        4 => BitConverter.UInt32BitsToSingle((uint)Bits(cell)),
        _ => BitConverter.UInt64BitsToDouble(Bits(cell)),
    };

    private ulong Bits(ReadOnlySpan<byte> cell)
    {
        var bits = cell.Length switch
        {
            1 => cell[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(cell),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(cell),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(cell),
        };
        return IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - 8 * cell.Length) : bits;
    }
}
