using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>What the bytes of a cell stand for.</summary>
internal enum CellKind
{
    Real,

    /// <summary>The upper half of a real of 32 bits.</summary>
    BFloat16,
    Complex,
    Signed,
    Unsigned,
    Text,
}

/// <summary>Gives the text that a cell holds, or points to.</summary>
internal delegate string CellText(ReadOnlyMemory<byte> cell);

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

    /// <summary>The lowest bit of an integer within its cell.</summary>
    public int FirstBit { get; init; }

    /// <summary>How many bits an integer has, if it does not fill its cell.</summary>
    public int? Precision { get; init; }

    /// <summary>What each integer stands for, if they are an enumeration.</summary>
    public string? Labels { get; init; }

    public bool IsReadable => Kind switch
    {
        CellKind.Real => Size is 2 or 4 or 8,
        CellKind.Complex => Size is 8 or 16,
        CellKind.Signed or CellKind.Unsigned => Size is 1 or 2 or 4 or 8,
        _ => true,
    };

    private CellText? ToText { get; init; }

    public static Field OfText(int size, CellText read) => new(CellKind.Text, size, IsBigEndian: false) { ToText = read };

    /// <summary>Bytes as UTF-8 or else as Latin-1, which keeps apart those that are no UTF-8.</summary>
    public static string Text(ReadOnlySpan<byte> bytes) =>
        (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>A string that NULs fill up to its size.</summary>
    public static string PaddedText(ReadOnlyMemory<byte> cell) => Text(cell.Span.TrimEnd((byte)0));

    /// <summary>A string as C has it, which ends at the first NUL.</summary>
    public static string TerminatedText(ReadOnlyMemory<byte> cell) =>
        Text(cell.Span.IndexOf((byte)0) is >= 0 and var end ? cell.Span[..end] : cell.Span);

    /// <summary>The field as a member of a record.</summary>
    public Field Within(string member, int offset) =>
        this with { Name = Name == "" ? member : $"{member}.{Name}", Offset = Offset + offset };

    /// <summary>This part of every element, as an array.</summary>
    public Column Decode(string array, int[] shape, ReadOnlyMemory<byte> bytes, int elementSize)
    {
        var name = Name == "" ? array : array == ArrayTable.Nameless ? Name : $"{array}.{Name}";
        var inElement = (int)ArrayTable.SizeOf(Shape);
        var count = (int)ArrayTable.SizeOf(shape) * inElement;
        var cells = elementSize == inElement * Size ? bytes[..(count * Size)] : Gather(bytes.Span, count, inElement, elementSize);
        var column = Kind == CellKind.Text ? Texts(name, cells, count)
            : Kind == CellKind.Complex ? Complexes(name, cells.Span)
            : Numbers(name, cells.Span);
        return column.As(name, [.. shape, .. Shape]);
    }

    /// <summary>The cells of a member, without the rest of each record.</summary>
    private byte[] Gather(ReadOnlySpan<byte> records, int count, int inElement, int elementSize)
    {
        var (cells, length) = (new byte[count * Size], inElement * Size);
        for (var element = 0; element * length < cells.Length; element++)
            records.Slice(element * elementSize + Offset, length).CopyTo(cells.AsSpan(element * length));
        return cells;
    }

    private Column Texts(string name, ReadOnlyMemory<byte> cells, int count)
    {
        var texts = new ColumnBuilder(count);
        for (var index = 0; index < count; index++)
            texts.AddString(ToText!(cells.Slice(index * Size, Size)));
        return texts.ToColumn(name);
    }

    private Column Complexes(string name, ReadOnlySpan<byte> cells)
    {
        var parts = (this with { Kind = CellKind.Real, Size = Size / 2 }).Values(cells);
        var (real, imaginary) = (new double[parts.Length / 2], new double[parts.Length / 2]);
        for (var index = 0; index < real.Length; index++)
            (real[index], imaginary[index]) = (parts[2 * index], parts[2 * index + 1]);
        return new Column(name, real, texts: null, isNumeric: false) { Imaginary = imaginary };
    }

    private Column Numbers(string name, ReadOnlySpan<byte> cells)
    {
        var values = Values(cells);
        var mayBeHuge = Size == sizeof(long) && Kind != CellKind.Real;
        return new Column(name, values, mayBeHuge ? HugeIntegers(cells, values) : null, isNumeric: true) { StoredAs = this };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Values(ReadOnlySpan<byte> cells)
    {
        var values = GC.AllocateUninitializedArray<double>(cells.Length / Size);
        if (this is { Kind: CellKind.Real, Size: sizeof(double) } && IsBigEndian != BitConverter.IsLittleEndian)
        {
            cells.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }

        for (var index = 0; index < values.Length; index++)
        {
            var bits = Bits(cells.Slice(index * Size, Size));
            values[index] = Kind switch
            {
                CellKind.Real when Size == sizeof(double) => BitConverter.UInt64BitsToDouble(bits),
                CellKind.Real when Size == sizeof(float) => BitConverter.UInt32BitsToSingle((uint)bits),
                CellKind.Real => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
                CellKind.BFloat16 => BitConverter.UInt32BitsToSingle((uint)bits << 16),
                CellKind.Signed => (double)Signed(bits),
                _ => (double)Unsigned(bits),
            };
        }

        return values;
    }

    /// <summary>The digits of the integers that their doubles may have rounded; null if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string?[]? HugeIntegers(ReadOnlySpan<byte> cells, double[] values)
    {
        string?[]? digits = null;
        for (var index = 0; index < values.Length; index++)
        {
            if (Math.Abs(values[index]) < NumberText.HugeInteger)
                continue;
            var bits = Bits(cells.Slice(index * Size, Size));
            digits ??= new string?[values.Length];
            digits[index] = Kind == CellKind.Signed
                ? Signed(bits).ToString(CultureInfo.InvariantCulture)
                : Unsigned(bits).ToString(CultureInfo.InvariantCulture);
        }

        return digits;
    }

    private long Signed(ulong bits) => (long)(bits >> FirstBit << UnusedBits()) >> UnusedBits();

    private ulong Unsigned(ulong bits) => bits >> FirstBit << UnusedBits() >> UnusedBits();

    private int UnusedBits() => 64 - (Precision ?? 8 * Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
