namespace EquationFree.Verification.Tables;

/// <summary>Sees a file of arrays as a table, so that keys, curves and rates work on it.</summary>
internal static class ArrayTable
{
    /// <summary>What messages call the one array of a file that gives it no name.</summary>
    public const string Nameless = "array";

    /// <summary>What follows an array's name in that of the value which names its axes. NetCDF reserves such names.</summary>
    public const string Dimensions = "@_Dimensions";

    /// <summary>The same for the value which says what the integers of an HDF5 enumeration stand for.</summary>
    public const string Labels = "@_Labels";

    /// <summary>A matrix with more columns is a field, not a table.</summary>
    private const int WidestTable = 1000;

    /// <summary>
    /// The columns are those of a lone vector or matrix, or else the vectors as long as <paramref name="along"/>, or as most are.
    /// </summary>
    public static Table Of(Origin origin, string? along = null)
    {
        var arrays = origin.Arrays!;
        if (arrays is [{ Name: Nameless, Shape: [_] } vector])
            return new Table(vector.As("", shape: null)) { Origin = origin };
        if (arrays is [{ Name: Nameless, Shape: [var rows, > 1 and <= WidestTable and var width] } matrix])
        {
            Column Cut(int column) => matrix.Pick(rows, row => row * width + column).As("", shape: null);
            return new Table(new Lazy<IReadOnlyList<Column>>(() => [.. Enumerable.Range(0, width).Select(Cut)])) { Origin = origin };
        }

        var vectors = arrays.Where(array => array.Shape is [> 0]).ToList();
        var length = vectors.Find(each => each.Name == along)?.Count
            ?? vectors.GroupBy(each => each.Count).MaxBy(same => (same.Count(), same.Key))?.Key;
        var columns = vectors.FindAll(each => each.Count == length);
        return new Table(columns.Select(column => column.As(column.Name, shape: null)))
        {
            Arrays = [.. arrays.Except(columns)],
            Origin = origin,
        };
    }

    /// <summary>The number of cells, as a double, since a file may claim more than any integer holds.</summary>
    public static double SizeOf(IEnumerable<int> shape) => shape.Aggregate(1.0, (size, length) => size * length);

    /// <summary>A length that a file states, unsigned. One beyond the range of an int is cut to that, still far past the limits.</summary>
    public static int Length(long stated) => (int)Math.Min((ulong)stated, int.MaxValue);

    /// <summary>A single value that is a string.</summary>
    public static Column OneText(string name, string text)
    {
        var cell = new ColumnBuilder();
        cell.AddString(text);
        return cell.ToArray(name, shape: []);
    }

    /// <summary>A cell's index as NumPy counts, such as "[1, 0]"; nothing for a single value.</summary>
    public static string Index(int[] shape, int cell)
    {
        var index = new int[shape.Length];
        for (var axis = shape.Length - 1; axis >= 0; axis--)
            (cell, index[axis]) = Math.DivRem(cell, shape[axis]);
        return shape.Length == 0 ? "" : $"[{string.Join(", ", index)}]";
    }

    /// <summary>The table with that vector among its columns, if it is a file of arrays.</summary>
    public static Table Along(this Table table, string? name) =>
        name is not null && table.Origin.Arrays is { Count: > 1 } ? Of(table.Origin, name) : table;
}
