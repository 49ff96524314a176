using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables;

/// <summary>
/// The comments in which a golden keeps values and arrays: <c># value "u" [2 3] = 1 2 3 4 5 6</c>, continued behind <c>#   </c>.
/// A strict one also keeps the lines outside the table: <c># line 7 "Total: 3"</c>.
/// </summary>
internal sealed partial class StoredArrays(string source, Asides asides)
{
    private const string Mark = "# value ", Continuation = "#   ", LineMark = "# line ";
    private const int CellsInLine = 8;

    private readonly List<(string Name, int[] Shape, ColumnBuilder Cells, int Line)> arrays = [];

    public static string Write(IEnumerable<Column> arrays)
    {
        var text = new StringBuilder();
        foreach (var array in arrays)
        {
            text.Append(CultureInfo.InvariantCulture, $"{Mark}{Quoted(array.Name)} [{string.Join(' ', array.Shape!)}] =");
            for (var cell = 0; cell < array.Count; cell++)
            {
                text.Append(cell > 0 && cell % CellsInLine == 0 ? $"\n{Continuation}" : " ")
                    .Append(array.Literal(cell) is { } literal && double.IsNaN(array.Values[cell]) ? Quoted(literal) : array.Text(cell));
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    public static string Write(Asides lines) =>
        string.Concat(lines.Lines.Select(aside => Invariant($"{LineMark}{aside.Line} {Quoted(aside.Text)}\n")));

    /// <summary>Takes in a comment of a golden, if it is one of these.</summary>
    public void Read(string comment, int line)
    {
        if (comment.StartsWith(Mark, StringComparison.Ordinal))
        {
            var start = Start().Match(comment) is { Success: true } match ? match : throw Damaged(line);
            int[] shape = [.. start.Groups["length"].Captures.Select(length => int.Parse(length.Value, CultureInfo.InvariantCulture))];
            arrays.Add((Unquoted(start.Groups["name"].Value, line), shape, new ColumnBuilder(), line));
            AddCells(comment[start.Length..], line);
        }
        else if (comment.StartsWith(Continuation, StringComparison.Ordinal) && arrays.Count > 0)
        {
            AddCells(comment[Continuation.Length..], line);
        }
        else if (comment.StartsWith(LineMark, StringComparison.Ordinal) && Aside().Match(comment) is { Success: true } aside)
        {
            asides.Add(int.Parse(aside.Groups["line"].Value, CultureInfo.InvariantCulture), Unquoted(aside.Groups["text"].Value, line));
        }
    }

    public List<Column> Build() => arrays.ConvertAll(array =>
        array.Cells.Count == ArrayTable.SizeOf(array.Shape) ? array.Cells.ToArray(array.Name, array.Shape) : throw Damaged(array.Line));

    // JSON spells out what is not printable. Spelling out the separators too keeps a spreadsheet from seeing a cell start.
    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"".Replace(",", @"\u002C").Replace(";", @"\u003B");

    [GeneratedRegex("""^# value (?<name>"[^"]*") \[((?<length>[0-9]{1,9})\b ?)*\] =""")]
    private static partial Regex Start();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Cells();

    [GeneratedRegex("^# line (?<line>[0-9]{1,9}) (?<text>\".*)$")]
    private static partial Regex Aside();

    private void AddCells(string text, int line)
    {
        foreach (var cell in Cells().Matches(text).Select(match => match.Value))
        {
            if (cell[0] == '"')
                arrays[^1].Cells.AddText(Unquoted(cell, line));
            else
                arrays[^1].Cells.AddCell(cell);
        }
    }

    private string Unquoted(string text, int line)
    {
        try
        {
            return JsonSerializer.Deserialize<string>(text)!;
        }
        catch (JsonException)
        {
            throw Damaged(line);
        }
    }

    private InputException Damaged(int line) => new(Invariant($"{source}, line {line}: this value of the golden is damaged."));
}
