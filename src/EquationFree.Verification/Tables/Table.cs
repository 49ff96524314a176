using System.Globalization;
using System.Text;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Verification.Tables;

/// <summary>Named columns of one length.</summary>
public sealed class Table
{
    /// <summary>Makes a table of the columns, in order.</summary>
    public Table(params IEnumerable<Column> columns)
    {
        Columns = [.. columns];
        if (Columns.FirstOrDefault(column => column.Count != RowCount) is { } uneven)
            throw new ArgumentException($"Column '{uneven.Name}' has {uneven.Count} cells, but '{Columns[0].Name}' has {RowCount}.");
    }

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount => Columns.Count == 0 ? 0 : Columns[0].Count;

    /// <summary>What the reader passed over or assumed, such as a title or a code page, each with the file's name.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal bool HasHeader => Columns.Any(column => column.Name.Length > 0);

    /// <summary>The column of that name, in any letter case, or else of that number, counted from 1.</summary>
    /// <exception cref="InputException">There is none, or more than one.</exception>
    public Column this[string name] => IndexOf(name) is { } index
        ? Columns[index]
        : throw new InputException($"The table has no column {Wording.Quote(name)}. Its columns are {Titles}.");

    internal string Titles => Wording.List(Columns.Select((_, index) => Wording.Quote(Title(index))));

    /// <summary>Reads a text table, and works out its encoding, its separator, its decimal mark and its header.</summary>
    /// <param name="path">The file.</param>
    /// <param name="headerRow">The line of the column names, from 1, or 0 for none; needed only where that is ambiguous.</param>
    /// <exception cref="InputException">The file cannot be read, is no table, is ambiguous, or is too large.</exception>
    public static Table Read(string path, int? headerRow = null) => TableReader.Read(path, headerRow);

    /// <summary>Reads a table from text, as <see cref="Read"/> does from a file.</summary>
    /// <param name="text">The text.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="headerRow">The line of the column names, from 1, or 0 for none; needed only where that is ambiguous.</param>
    /// <exception cref="InputException">The text is no table, is ambiguous, or is too large.</exception>
    public static Table Parse(string text, string source = "table", int? headerRow = null) =>
        Parse(Encoding.UTF8.GetBytes(text), source, headerRow);

    /// <summary>The table as comma-separated text with a header, the same under any culture.</summary>
    public string ToCsv() => CsvWriter.Write(this);

    /// <summary>Reads a table from bytes in any encoding, such as a command's output.</summary>
    internal static Table Parse(byte[] bytes, string source, int? headerRow = null) =>
        TableReader.Read(new MemoryStream(bytes), source, headerRow);

    /// <summary>A column's name, or its number if it has none.</summary>
    internal string Title(int index) => Columns[index].Name is { Length: > 0 } name ? name : Invariant($"{index + 1}");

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
}
