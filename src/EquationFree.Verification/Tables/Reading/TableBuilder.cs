using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Gathers the records of a known layout into columns, and hands what is no row to the surroundings.</summary>
internal sealed partial class TableBuilder(Layout layout, string source, int expectedRows, Surroundings surroundings)
{
    private readonly ColumnBuilder[] columns = Array.ConvertAll(layout.Names, _ => new ColumnBuilder(expectedRows));
    private readonly DecimalMarks marks = new();
    private readonly Footer footer = new(layout);
    private readonly double[] row = new double[layout.Names.Length];
    private int lastRowLine;
    private string? numberAsText;

    // The latest row that has no number, although the first column is one of numbers.
    private NumberedLine? rowOfWords;

    public void Add(ReadOnlySpan<char> record, int line)
    {
        if (record.IsWhiteSpace())
            return;
        var opened = layout.HasBrackets ? Brackets.Open(record.ToString(), layout.Splitter.Separator) : record;
        if (line < layout.DataLine || (Comments.IsComment(record) && !IsRowWithCommentSign(opened)))
        {
            surroundings.Add(record, line);
            return;
        }

        if (!footer.HasBegun && TryAddPlainNumbers(opened))
            lastRowLine = line;
        else
            AddOther(opened, line);
        if (columns[0].Count > Limits.Cells / columns.Length)
            throw new InputException(Invariant($"{source}, line {line}: the table is larger than the limit of {Limits.Cells:n0} cells."));
    }

    /// <summary>The columns, and notes on what was assumed in reading them.</summary>
    public (List<Column> Columns, List<string> Notes) Build()
    {
        List<string> notes = [.. marks.Check(layout.Splitter.Separator, source), .. numberAsText is null ? [] : new[] { numberAsText }];
        foreach (var (line, text) in footer.Lines)
            surroundings.Add(text, line);
        if (footer.HasBegun)
            notes.Add(Invariant($"{source}: passed over as a footer: from line {footer.Lines[0].Line} on. Only --strict compares it."));
        var built = columns
            .Select((cells, index) => cells.ToColumn(Name(layout.Names[index]), layout.Units.Select(Name).ElementAtOrDefault(index)))
            .Where((column, index) => layout.IsExact || column.Name.Length > 0 || !columns[index].IsBlank);
        return ([.. built], notes);
    }

    /// <summary>The lines after the last row, and that row itself if it may be prose that happens to have the table's width.</summary>
    public IEnumerable<NumberedLine> Ending(Asides asides)
    {
        var after = asides.Count == 0 ? [] : asides.Lines.Where(aside => aside.Line > lastRowLine);
        return rowOfWords?.Line == lastRowLine ? after.Prepend(rowOfWords) : after;
    }

    private static string Name(string cell) => Wording.Composed(CellGuard.Remove(cell));

    [GeneratedRegex(@"rate|order|e?oc\b|ratio|slope|conv|factor|^[pqr]$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RateName();

    /// <summary>Digits with marks and spaces, which dates, times and versions are not.</summary>
    [GeneratedRegex(@"^[+\-−]?\d[\d.,'\s]*[,'\s][\d.,]*\d$", RegexOptions.NonBacktracking)]
    private static partial Regex NearlyANumber();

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
            columns[column].AddNumber(row[column]);
        return true;
    }

    /// <summary>Tells a row from a rule, a value and a footer.</summary>
    private void AddOther(ReadOnlySpan<char> record, int line)
    {
        var (count, filled) = Split(record);
        if (count < columns.Length && layout.Touching is { } touching)
        {
            record = touching.Open(record.ToString());
            (count, filled) = Split(record);
        }

        if (filled == 0 && !layout.IsExact)
            return;
        var fits = count >= columns.Length && filled <= columns.Length;
        var isSetApart = line > lastRowLine + 1;
        if (layout.IsExact || layout.ByFirstRules || (fits && !footer.HasBegun && !isSetApart && !record.ContainsAny('=', '|')))
        {
            AddCells(record, line, count, filled);
            return;
        }

        var text = record.ToString();
        var isData = fits && HoldsNumbersWhereRowsDo(record);
        if (!isData && (Words.IsRule(text) || (!layout.StartsWithText && NamedValues.FillLine(text))))
        {
            surroundings.Add(record, line);
        }
        else if (!isData && IsOfFooter(text, fits, isSetApart))
        {
            footer.Lines.Add(new(line, text));
        }
        else
        {
            // What was held back stands among the rows after all.
            foreach (var held in footer.Lines.Append(new(line, lastRowLine == 0 && !fits ? WithBlankRates(text) : text)))
            {
                (count, filled) = Split(held.Text);
                AddCells(held.Text, held.Line, count, filled);
            }

            footer.Lines.Clear();
        }
    }

    private bool IsOfFooter(string text, bool fits, bool isSetApart) => footer.HasBegun
        ? footer.Lines.Count < Footer.MostLines && !Footer.IsRowLike(text)
        : lastRowLine > 0 && footer.MayStartWith(text, fits, isSetApart);

    /// <summary>A first row that lacks just the cells of the columns named as rates, with those as blanks.</summary>
    private string WithBlankRates(string record)
    {
        var cells = new Queue<string>(layout.Splitter.Cells(record));
        string Quoted(string name) => $"\"{(RateName().IsMatch(name) ? "" : cells.Dequeue())}\"";
        return cells.Count == layout.Names.Count(name => !RateName().IsMatch(name))
            ? string.Join(layout.Splitter.Separator, layout.Names.Select(Quoted))
            : record;
    }

    /// <summary>Splits a record, and counts its cells with and without the blank ones at the end.</summary>
    private (int Count, int Filled) Split(ReadOnlySpan<char> record)
    {
        var count = layout.Splitter.Split(record);
        var filled = count;
        while (filled > 0 && layout.Splitter.Cell(record, filled - 1).IsEmpty)
            filled--;
        return (count, filled);
    }

    /// <summary>Adds the record that was split last.</summary>
    private void AddCells(ReadOnlySpan<char> record, int line, int count, int filled)
    {
        if (count < columns.Length || filled > columns.Length)
        {
            var cause = $"{Wording.Quote(record.ToString())} has {Wording.Count(count, "cell")}";
            throw new InputException(Invariant(
                $"{source}, line {line}: {cause}, but the table has {Wording.Count(columns.Length, "column")}. {ReadOptions.OtherWays}"));
        }

        var hasNumber = false;
        for (var column = 0; column < columns.Length; column++)
            hasNumber |= AddCell(columns[column], layout.Splitter.Cell(record, column), line);
        if (!hasNumber && layout.HoldsNumbers(0))
            rowOfWords = new(line, record.ToString());
        if (layout.Splitter.RemarkStart < record.Length)
            surroundings.AddRemark(record[layout.Splitter.RemarkStart..], line);
        lastRowLine = line;
    }

    /// <summary>Returns whether the cell is a number.</summary>
    private bool AddCell(ColumnBuilder column, ReadOnlySpan<char> cell, int line)
    {
        var number = cell.Trim();
        if (NumberText.TryParse(number, out var value) && !(layout.IsExact && number.Contains(',')))
        {
            marks.See(number, line);
            column.AddNumber(value, NumberText.IsHugeInteger(number, value) ? number.ToString() : null);
            return true;
        }

        if (numberAsText is null && !layout.IsExact && NearlyANumber().IsMatch(number))
            numberAsText = Invariant($"{source}, line {line}: {Wording.Quote(cell.ToString())} is read as text, not as a number.");
        column.AddText(cell is ['\'', ..] ? CellGuard.Remove(cell.ToString()) : cell);
        return false;
    }

    /// <summary>Whether the record that was split last has a number, and no word in a column of numbers.</summary>
    private bool HoldsNumbersWhereRowsDo(ReadOnlySpan<char> record)
    {
        var hasNumber = false;
        for (var column = 0; column < columns.Length; column++)
        {
            var cell = layout.Splitter.Cell(record, column).Trim();
            var isNumber = NumberText.TryParse(cell, out _);
            if (!isNumber && layout.HoldsNumbers(column) && !cell.IsEmpty && !NumberText.IsDash(cell))
                return false;
            hasNumber |= isNumber;
        }

        return hasNumber;
    }

    /// <summary>Whether a record such as "#ff0000,3" or "% error,55" is a row whose label starts with a comment sign.</summary>
    private bool IsRowWithCommentSign(ReadOnlySpan<char> record) =>
        layout.StartsWithText && layout.Splitter.Split(record) == columns.Length
        && (record.TrimStart().TrimStart("#%!/") is [not ' ', ..] || (!layout.ByFirstRules && HoldsNumbersWhereRowsDo(record)));
}
