namespace EquationFree.Verification.Tables.Reading;

/// <summary>Watches a file's numbers for a mark that might separate thousands: 1,234 is read as 1.234 only on other evidence.</summary>
internal sealed class DecimalMarks
{
    private readonly Evidence point = new(), comma = new();

    public bool IsPointCertain => point.IsCertain;

    public void See(ReadOnlySpan<char> number, int line)
    {
        if (point.IsCertain && !number.Contains(','))
            return;
        var mark = number.LastIndexOfAny('.', ',');
        if (mark < 0 || (number[mark] == '.' ? point : comma) is not { IsCertain: false } evidence)
            return;
        if (NumberText.CouldBeGrouped().IsMatch(number))
            evidence.Doubt ??= Invariant($"line {line}: '{number.ToString()}'");
        else
            evidence.IsCertain = true;
    }

    /// <summary>Refuses a file whose marks are in doubt, and returns a note on one that is only open to it.</summary>
    public string[] Check(char separator, string source)
    {
        var commaIsDecimal = comma.IsCertain || (separator == ';' && !point.IsCertain && point.Doubt is null);
        if ((!commaIsDecimal ? comma.Doubt : comma.IsCertain && !point.IsCertain ? point.Doubt : null) is { } doubt)
        {
            throw new InputException(
                $"{source}, {doubt} is ambiguous: its mark may be a decimal mark or a thousands separator. "
                + "Save the file with decimal points and no thousands separators.");
        }

        return separator == ';' && point is { IsCertain: false, Doubt: { } open }
            ? [$"{source}, {open} is read with a decimal point, not a thousands separator."]
            : [];
    }

    private sealed class Evidence
    {
        public bool IsCertain { get; set; }

        public string? Doubt { get; set; }
    }
}
