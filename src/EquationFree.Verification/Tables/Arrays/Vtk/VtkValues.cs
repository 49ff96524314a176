using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>What the legacy and the XML form of VTK share: numbers as text, bits, and the shapes of arrays and grids.</summary>
internal static class VtkValues
{
    private const int LongestNumber = 100;

    public static SearchValues<byte> Spaces { get; } = SearchValues.Create(" \t\r\n"u8);

    /// <summary>An array with one component is a vector, however it was declared.</summary>
    public static int[] Shape(int tuples, int components) => components == 1 ? [tuples] : [tuples, components];

    public static Column Array(string name, double[] values) => new Column(name, values, null, isNumeric: true).As(name, [values.Length]);

    /// <summary>The points and the cells of a grid with so many points along its axes.</summary>
    public static (int Points, int Cells) Counts(double[] dimensions) => dimensions.Any(length => length < 0 || !double.IsInteger(length))
        ? throw Damage.Of("a grid has no valid dimensions")
        : ((int)dimensions.Aggregate(1.0, (count, length) => count * length),
            (int)dimensions.Aggregate(1.0, (count, length) => count * (length > 1 ? length - 1 : length)));

    /// <summary>The dimensions of a grid and the index of its first point, from the least and the greatest along each axis.</summary>
    public static (double[] Dimensions, int[] First) OfExtent(double[] ends) =>
        ([ends[1] - ends[0] + 1, ends[3] - ends[2] + 1, ends[5] - ends[4] + 1], [(int)ends[0], (int)ends[2], (int)ends[4]]);

    /// <summary>The arrays of an image, whose origin is moved to its first point. Axes that are not turned need no matrix.</summary>
    public static IEnumerable<Column> Image(string piece, double[] origin, double[] spacing, double[] direction, int[] first)
    {
        yield return Array(piece + Mesh.Origin, Mesh.OnImage(origin, spacing, direction, first));
        yield return Array(piece + Mesh.Spacing, spacing);
        if (direction is not ([] or [1, 0, 0, 0, 1, 0, 0, 0, 1]))
            yield return Array(piece + Mesh.Direction, direction);
    }

    public static Column Bits(string name, ReadOnlySpan<byte> bytes, int count)
    {
        var bits = new double[count];
        for (var index = 0; index < count; index++)
            bits[index] = (bytes[index / 8] >> (7 - index % 8)) & 1;
        return Array(name, bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountWords(ReadOnlySpan<byte> text)
    {
        var (count, previous) = (0, (byte)' ');
        foreach (var character in text)
        {
            count += character > ' ' && previous <= ' ' ? 1 : 0;
            previous = character;
        }

        return count;
    }

    /// <summary>
    /// The next numbers of a text. Those that are declared as floats are rounded so, as VTK does, and then equal their binary form.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Column Numbers(string name, ByteReader reader, int count, Field? type = null)
    {
        var text = reader.Rest;
        if (count > text.Length)
            throw new EndOfStreamException();
        var (cells, isSingle, end) = (new ColumnBuilder(count), type is { Kind: CellKind.Real, Size: sizeof(float) }, 0);
        Span<char> room = stackalloc char[LongestNumber];
        while (cells.Count < count)
        {
            while (end < text.Length && text[end] <= ' ')
                end++;
            var length = 0;
            for (; end < text.Length && text[end] > ' ' && length < room.Length; end++)
                room[length++] = (char)text[end];
            var word = room[..length];
            if (length == room.Length || !NumberText.TryParse(word, out var value))
                throw Missing(word, cells.Count, count);
            var isHuge = type?.Kind != CellKind.Real && NumberText.IsHugeInteger(word, value);
            cells.AddNumber(isSingle && float.IsFinite((float)value) ? (float)value : value, isHuge ? word.ToString() : null);
        }

        reader.Skip(end);
        return cells.ToArray(name, [count]);
    }

    /// <summary>All the numbers of a short text, which must be so many.</summary>
    public static double[] Numbers(string text, int count)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        return CountWords(bytes) == count
            ? Numbers("", new ByteReader(bytes), count).Values.ToArray()
            : throw Damage.Of($"{Wording.Quote(text)} should be {Wording.Count(count, "number")}");
    }

    private static InvalidDataException Missing(ReadOnlySpan<char> word, int read, int count) => word.IsEmpty
        ? new(Invariant($"the file is cut short: it ends after {read} of {count} values"))
        : Damage.Of(Invariant($"value {read + 1} of {count} is {Wording.Quote(word.ToString())}, which is no number"));
}
