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

    /// <summary>The column of that name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public Column this[string name] =>
        Columns.FirstOrDefault(column => column.Name == name) ?? throw new InputException($"The table has no column '{name}'.");

    /// <summary>The table as comma-separated text with a header, the same under any culture.</summary>
    public string ToCsv() => CsvWriter.Write(this);
}
