using System.Globalization;

namespace EquationFree.Verification.Tables;

/// <summary>Named columns of one length. A table from a file also keeps the values and arrays that stand beside them there.</summary>
public sealed partial class Table
{
    private readonly Lazy<IReadOnlyList<Column>> columns;

    /// <summary>Makes a table of the columns, in order.</summary>
    public Table(params IEnumerable<Column> columns)
    {
        // Each column is told from the others by its identity, so one that is given twice is copied.
        var seen = new HashSet<Column>();
        this.columns = new([.. columns.Select(column => seen.Add(column) && column.Shape is null ? column : column.As(column.Name, null))]);
        if (Columns.FirstOrDefault(column => column.Count != RowCount) is { } uneven)
            throw new ArgumentException($"Column '{uneven.Name}' has {uneven.Count} cells, but '{Columns[0].Name}' has {RowCount}.");
    }

    /// <summary>Makes a table whose columns are cut from an array only when they are asked for.</summary>
    internal Table(Lazy<IReadOnlyList<Column>> columns) => this.columns = columns;

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<Column> Columns => columns.Value;

    /// <summary>The number of rows.</summary>
    public int RowCount => Columns.Count == 0 ? 0 : Columns[0].Count;

    /// <summary>What the reader passed over or assumed, such as a title or a code page, each with the file's name.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What has a name and a shape but is no column: a value above the header, or an array.</summary>
    internal IReadOnlyList<Column> Arrays { get; init; } = [];

    /// <summary>How the table stood in its file.</summary>
    internal Origin Origin { get; init; } = new();

    internal bool IsEmpty => RowCount == 0 && Arrays.All(array => array.Count == 0);

    internal bool HasHeader => Columns.Any(column => column.Name.Length > 0);

    /// <summary>The column of that name, in any letter case, or else of that number, counted from 1.</summary>
    /// <exception cref="InputException">There is none, or more than one.</exception>
    /// <remarks>Failing both, it is the value or the array of that name, with its last axis running fastest.</remarks>
    public Column this[string name] =>
        Find(name) ?? throw new InputException($"The table has no column {Wording.Quote(name)}. Its columns are {Titles}.");

    internal IEnumerable<string> Names => Columns.Select((_, index) => Title(index)).Concat(Arrays.Select(array => array.Name));

    internal string Titles => Wording.List(Names.Select(Wording.Quote));

    /// <summary>The table as comma-separated text with a header, the same under any culture.</summary>
    public string ToCsv() => CsvWriter.Write(this);

    /// <summary>A column's name, or its number if it has none.</summary>
    internal string Title(int index) => Columns[index].Name is { Length: > 0 } name ? name : Invariant($"{index + 1}");

    internal Column? Find(string name) =>
        IndexOf(name) is { } index ? Columns[index]
        : Arrays.FirstOrDefault(array => array.Name == name.Trim()) ?? (MeshData(name.Trim()) is [var only] ? only : null);

    /// <summary>
    /// What an option means by a name: that column, value or array, or else all under it, as "U" is over "U.1" and "run" over "run/t".
    /// Failing those, it is a mesh's data of that name.
    /// </summary>
    internal List<Column> Under(string name)
    {
        var stem = name.Trim();
        List<Column> named = [.. IndexOf(stem) is { } index ? [Columns[index]] : Array.Empty<Column>()];
        named.AddRange(Arrays.Where(array => array.Name == stem));
        if (named.Count == 0)
            named.AddRange(Columns.Concat(Arrays).Where(column => IsUnder(column.Name, stem)));
        return named.Count > 0 ? named : MeshData(stem);
    }

    /// <summary>Whether a name is that of bookkeeping, which is left out in any case.</summary>
    internal bool IsBookkeeping(string name) => Origin.Bookkeeping.Any(each => each == name.Trim() || IsUnder(each, name.Trim()));

    internal int? IndexOf(string name)
    {
        name = name.Trim();
        foreach (var comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            var found = Enumerable.Range(0, Columns.Count).Where(index => Columns[index].Name.Equals(name, comparison)).ToList();
            if (found.Count == 1)
                return found[0];
            if (found.Count > 1)
            {
                var numbers = Wording.List(found.Select(index => Invariant($"{index + 1}")));
                throw new InputException($"Columns {numbers} are all called {Wording.Quote(name)}. Name the one you mean by its number.");
            }
        }

        return int.TryParse(name, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= Columns.Count
            ? number - 1
            : null;
    }

    private static bool IsUnder(string name, string stem) =>
        name.Length > stem.Length && name.StartsWith(stem, StringComparison.Ordinal) && name[stem.Length] is '.' or '/' or '@' or '[';

    private List<Column> MeshData(string name) =>
        Origin.IsMesh ? [.. Columns.Concat(Arrays).Where(array => Mesh.IsDataNamed(array.Name, name))] : [];
}
