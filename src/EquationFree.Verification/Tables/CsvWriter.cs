using System.Buffers;
using System.Text;

namespace EquationFree.Verification.Tables;

/// <summary>Writes tables as RFC 4180 text with Unix line ends.</summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> Special = SearchValues.Create(",;#\t\"\r\n");

    public static string Write(Table table)
    {
        var csv = new StringBuilder();
        WriteRow(table.Columns.Select(column => column.Name));
        for (var row = 0; row < table.RowCount; row++)
            WriteRow(table.Columns.Select(column => column.Text(row)));
        return csv.ToString();

        // A lone blank cell is quoted, or its row would be an empty line.
        void WriteRow(IEnumerable<string> cells) =>
            csv.AppendJoin(',', cells.Select(cell => cell.Length == 0 && table.Columns.Count == 1 ? "\"\"" : Quote(cell))).Append('\n');
    }

    public static string Row(IEnumerable<string> cells) => $"{string.Join(',', cells.Select(Quote))}\n";

    private static string Quote(string text)
    {
        var cell = CellGuard.Apply(text);
        return cell.AsSpan().ContainsAny(Special) || cell.AsSpan().Trim().Length < cell.Length || Comments.IsComment(cell)
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
    }
}
