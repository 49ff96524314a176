using System.Text;

namespace EquationFree.Verification.Tables;

/// <summary>Writes tables as RFC 4180 text with Unix line ends.</summary>
internal static class CsvWriter
{
    public static string Write(Table table)
    {
        var csv = new StringBuilder().AppendJoin(',', table.Columns.Select(column => Quote(column.Name))).Append('\n');
        for (var row = 0; row < table.RowCount; row++)
            csv.AppendJoin(',', table.Columns.Select(column => Quote(column.Text(row)))).Append('\n');
        return csv.ToString();
    }

    private static string Quote(string cell) => cell.AsSpan().ContainsAny(",\"\r\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
}
