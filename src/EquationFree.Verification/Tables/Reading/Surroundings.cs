namespace EquationFree.Verification.Tables.Reading;

/// <summary>Takes each line of a file that is not a row. What is not kept as a name or a value is recorded as an aside.</summary>
internal sealed class Surroundings(Layout layout, string source, Asides asides)
{
    private readonly List<Column> values = [];
    private readonly StoredArrays stored = new(source);

    public List<Column> Values() => layout.IsExact ? stored.Build() : values;

    public void Add(ReadOnlySpan<char> record, int line)
    {
        if (layout.IsExact)
            stored.Read(record.ToString(), line);
        else if (layout.HeaderLines.Contains(line) || !record.ContainsAnyExcept(" \t,;\""))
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
        var (found, rest) = NamedValues.Take(text, decimalComma: layout.Splitter.Separator != ',');
        foreach (var (name, number) in found)
        {
            if (values.Count == Limits.Arrays)
                throw new InputException(Invariant($"{source}, line {line}: there are more values than the limit of {Limits.Arrays:n0}."));
            var cell = new ColumnBuilder();
            cell.AddCell(number);
            values.Add(cell.ToArray(Wording.Composed(name), shape: []));
        }

        if (found.Count == 0 || rest.Any(char.IsLetterOrDigit))
            asides.Add(line, rest.AsSpan().Trim(" \t,;"));
    }
}
