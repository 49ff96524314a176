using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Gathers the records of a known layout into columns.</summary>
internal sealed class TableBuilder(Layout layout, string source, int expectedRows)
{
    private readonly Cells[] columns = Array.ConvertAll(layout.Names, _ => new Cells(expectedRows));
    private readonly DecimalMarks marks = new();
    private readonly double[] row = new double[layout.Names.Length];

    public void Add(ReadOnlySpan<char> record, int line)
    {
        if (line < layout.DataLine || record.IsWhiteSpace() || (Records.IsComment(record) && !IsRowWithCommentSign(record)))
            return;
        if (!TryAddPlainNumbers(record))
            AddCells(record, line);
        if (columns[0].Count > Limits.Cells / columns.Length)
            throw new InputException(Invariant($"{source}, line {line}: the table is larger than the limit of {Limits.Cells:n0} cells."));
    }

    public Table Build(IEnumerable<string> notes)
    {
        var doubts = marks.Check(layout.Splitter.Separator, source);
        var built = columns
            .Select((cells, index) => cells.ToColumn(Wording.Composed(layout.Names[index]), layout.Units.ElementAtOrDefault(index)))
            .Where((column, index) => layout.IsExact || column.Name.Length > 0 || !columns[index].IsBlank);
        return new Table(built) { Notes = [.. notes, .. layout.Notes, .. doubts] };
    }

    /// <summary>
    /// The commonest record, plain decimals and nothing else, is read in one sweep, by code that is optimised from the start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddPlainNumbers(ReadOnlySpan<char> record)
    {
        var separator = layout.Splitter.Separator;
        for (var column = 0; column < row.Length; column++)
        {
            if (record is [' ', ..])
                record = record.TrimStart(' ');
            var length = QuickDecimal.Read(record, out row[column]);
            if (length == 0 || NumberText.IsHugeInteger(record[..length], row[column])
                || (!marks.IsPointCertain && record[..length].Contains('.')))
            {
                return false;
            }

            if (column == row.Length - 1 ? !record[length..].IsWhiteSpace() : length == record.Length || record[length] != separator)
                return false;
            record = record[Math.Min(record.Length, length + 1)..];
        }

        for (var column = 0; column < row.Length; column++)
            columns[column].AddNumber(row[column], digits: null);
        return true;
    }

    private void AddCells(ReadOnlySpan<char> record, int line)
    {
        var splitter = layout.Splitter;
        var count = splitter.Split(record);
        var filled = count;
        while (filled > 0 && splitter.Cell(record, filled - 1).IsEmpty)
            filled--;
        if (filled == 0 && !layout.IsExact)
            return;
        if (count < columns.Length || filled > columns.Length)
        {
            var cause = $"{Wording.Quote(record.ToString())} has {Wording.Count(count, "cell")}";
            throw new InputException(
                Invariant($"{source}, line {line}: {cause}, but the table has {Wording.Count(columns.Length, "column")}."));
        }

        for (var column = 0; column < columns.Length; column++)
        {
            var cell = splitter.Cell(record, column);
            var number = cell.Trim();
            if (NumberText.TryParse(number, out var value) && !(layout.IsExact && number.Contains(',')))
            {
                marks.See(number, line);
                columns[column].AddNumber(value, NumberText.IsHugeInteger(number, value) ? number.ToString() : null);
            }
            else
            {
                columns[column].AddText(cell);
            }
        }
    }

    /// <summary>Whether a record such as "#ff0000,3" is a row whose label starts with a comment sign.</summary>
    private bool IsRowWithCommentSign(ReadOnlySpan<char> record) =>
        layout.StartsWithText && record.TrimStart().TrimStart("#%!/") is [not ' ', ..] && layout.Splitter.Split(record) == columns.Length;

    private sealed class Cells(int capacity)
    {
        private const int MostSharedTexts = 1000;

        // A column of labels repeats a few texts, so one copy of each is kept.
        private HashSet<string>? shared;
        private double[] numbers = GC.AllocateUninitializedArray<double>(capacity);
        private List<string?>? texts;
        private int count;
        private bool hasNumbers, hasWords;

        public int Count => count;

        public bool IsBlank => !hasNumbers && !hasWords;

        public void AddNumber(double value, string? digits)
        {
            hasNumbers = true;
            Add(value, digits);
        }

        public void AddText(ReadOnlySpan<char> cell)
        {
            hasWords |= !cell.IsEmpty;
            shared ??= [];
            if (!shared.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var text))
                text = Wording.Composed(cell.ToString());
            if (shared.Count < MostSharedTexts)
                shared.Add(text);
            Add(double.NaN, text);
        }

        public Column ToColumn(string name, string? unit) =>
            new(name, new ArraySegment<double>(numbers, 0, count), texts, !hasWords && (hasNumbers || count == 0)) { Unit = unit };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(double value, string? text)
        {
            if (text is not null)
                texts ??= [.. new string?[count]];
            texts?.Add(text);
            if (count == numbers.Length)
                Array.Resize(ref numbers, Math.Max(4, 2 * count));
            numbers[count++] = value;
        }
    }
}
