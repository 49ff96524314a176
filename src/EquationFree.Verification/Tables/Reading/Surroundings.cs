namespace EquationFree.Verification.Tables.Reading;

/// <summary>Takes each line of a file that is not a row. What is not kept as a name or a value is recorded as an aside.</summary>
internal sealed class Surroundings(Layout layout, string source, Asides asides)
{
    private const string BareNumbers = "preamble";

    private readonly List<Column> values = [];
    private readonly StoredArrays stored = new(source, asides);

    public List<Column> Values() => layout.IsExact ? stored.Build() : values;

    public void Add(ReadOnlySpan<char> record, int line)
    {
        if (layout.IsExact)
            stored.Read(record.ToString(), line);
        else if (layout.HeaderLines.Contains(line) || record is ['s', 'e', 'p', '=', _] || !record.ContainsAnyExcept(" \t,;\""))
            return;
        else if (Comments.IsComment(record) || layout.ByFirstRules)
            asides.Add(line, record);
        else if (!Words.IsRule(record.ToString()))
            AddProse(record.ToString(), line);
    }

    /// <summary>Takes the comment at the end of a row.</summary>
    public void AddRemark(ReadOnlySpan<char> remark, int line) => asides.Add(line, remark);

    private void AddProse(string text, int line)
    {
        // A line of nothing but numbers is data, whatever it stands above.
        if (Words.Of(text) is { Length: > 1 } words && words.All(Words.IsNumber))
        {
            AddValue(BareNumbers, words, shape: [words.Length], line);
            return;
        }

        var (found, rest) = NamedValues.Take(text, decimalComma: layout.Splitter.Separator != ',');
        foreach (var (name, number) in found)
            AddValue(Wording.Composed(name), [number], shape: [], line);
        if (found.Count == 0 || rest.Any(char.IsLetterOrDigit))
            asides.Add(line, rest.AsSpan().Trim(" \t,;"));
    }

    private void AddValue(string name, string[] numbers, int[] shape, int line)
    {
        if (values.Count == Limits.Arrays)
            throw new InputException(Invariant($"{source}, line {line}: there are more values than the limit of {Limits.Arrays:n0}."));
        var cells = new ColumnBuilder();
        Array.ForEach(numbers, number => cells.AddCell(number));
        values.Add(cells.ToArray(name, shape));
    }
}
