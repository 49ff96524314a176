namespace EquationFree.Verification.Tables.Reading;

/// <summary>Cuts records into cells, and holds those of the last one.</summary>
internal sealed class Splitter(char separator)
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>The separator of a table with one column.</summary>
    public const char None = '\0';

    private readonly List<Range> cells = [];

    public char Separator => separator;

    /// <summary>Where the comment starts that ends the record that was split last; that record's length if it has none.</summary>
    public int RemarkStart { get; private set; }

    /// <summary>Finds the cells of a record and returns their number.</summary>
    public int Split(ReadOnlySpan<char> record)
    {
        cells.Clear();
        record = WithoutRemark(record);
        RemarkStart = record.Length;
        for (var start = 0; start <= record.Length && cells.Count <= Limits.Columns;)
        {
            while (start < record.Length && (record[start] == ' ' || (record[start] == '\t' && separator != '\t')))
                start++;
            if (start == record.Length && separator == Spaces)
                break;
            var from = start < record.Length && record[start] == '"' ? AfterQuotes(record, start) : start;
            var length = separator == Spaces ? record[from..].IndexOfAny(' ', '\t') : record[from..].IndexOf(separator);
            var end = length < 0 ? record.Length : from + length;
            cells.Add(start..end);
            start = end + 1;
        }

        return cells.Count;
    }

    /// <summary>A cell of the record that was split last, without its padding and its quotation marks.</summary>
    public ReadOnlySpan<char> Cell(ReadOnlySpan<char> record, int index)
    {
        var cell = record[cells[index]].Trim();
        return cell is not ['"', .. var inner, '"'] ? cell : inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"") : inner;
    }

    public string[] Cells(string record)
    {
        var texts = new string[Split(record)];
        for (var index = 0; index < texts.Length; index++)
            texts[index] = Cell(record, index).ToString();
        return texts;
    }

    private static int AfterQuotes(ReadOnlySpan<char> record, int opening)
    {
        var at = opening;
        while (at < record.Length && record[at] == '"' && record[(at + 1)..].IndexOf('"') is >= 0 and var length)
            at += length + 2;
        return at;
    }

    /// <summary>Drops a comment that follows a number, as in "1,2 # coarse".</summary>
    private static ReadOnlySpan<char> WithoutRemark(ReadOnlySpan<char> record)
    {
        if (!record.Contains('#') || record.IndexOf(" # ") is not (> 0 and var at) || record[..at].Contains('"'))
            return record;
        var before = record[..at].TrimEnd();
        return NumberText.TryParse(before[(before.LastIndexOfAny(",;\t") + 1)..].Trim(), out _) || IsAllNumbers(before) ? before : record;
    }

    private static bool IsAllNumbers(ReadOnlySpan<char> text)
    {
        foreach (var word in text.Split(' '))
        {
            if (!text[word].IsEmpty && !NumberText.TryParse(text[word], out _))
                return false;
        }

        return true;
    }
}
