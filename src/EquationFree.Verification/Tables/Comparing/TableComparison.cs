using EquationFree.Verification.Figures;

namespace EquationFree.Verification.Tables;

/// <summary>Whether two tables are the same within tolerance and, if not, where they differ and by how much.</summary>
public sealed class TableComparison
{
    private readonly Tally tally;

    private TableComparison(Tally tally) => this.tally = tally;

    /// <summary>Whether something was compared, the shapes agree, and every value is within its tolerance.</summary>
    public bool Matches => ShareUsed <= 1;

    /// <summary>How many values were compared.</summary>
    public long Compared => tally.Compared;

    /// <summary>The greatest share of its tolerance that a value uses; infinite for a difference that no tolerance covers.</summary>
    public double ShareUsed => Problems.Count > 0 ? double.PositiveInfinity : tally.ShareUsed;

    /// <summary>The differences in shape: missing rows and columns, other special points, nothing to compare.</summary>
    public IReadOnlyList<string> Problems => tally.Problems;

    /// <summary>Up to ten values outside their tolerance, the worst first.</summary>
    public IReadOnlyList<Difference> Worst => tally.Worst;

    /// <summary>The columns of both tables that were left out.</summary>
    public IReadOnlyList<string> NotCompared => tally.NotCompared;

    /// <summary>A tolerance that would pass, as options of <c>eqfree compare</c>; null if none is needed, or none would do.</summary>
    public string? Suggestion => Problems.Count > 0 ? null : tally.Suggestion;

    /// <summary>The outcome in one line, with the worst difference.</summary>
    public string Summary => string.Join(' ', Lines(mostDifferences: 1).Select(line => line.Trim()));

    /// <summary>Compares two tables.</summary>
    /// <exception cref="InputException">A tolerance is negative or not finite, or an option names a column of neither table.</exception>
    public static TableComparison Of(Table expected, Table actual, CompareOptions? options = null)
    {
        options ??= new CompareOptions();
        var tally = new Tally();
        var columns = new ColumnPairs(expected, actual, options);

        // Columns that pair by place leave the one header unchecked, and a first row such as "0,failed" passes for a header.
        if (expected.HasHeader != actual.HasHeader && (expected.HasHeader ? expected : actual) is var headed
            && headed.Columns.Any(column => Reading.NumberText.TryParse(column.Name, out _)))
        {
            tally.Problem($"Only the {(expected.HasHeader ? "expected" : "actual")} table has a header, and that may be a row of data: "
                + $"{headed.Titles}.");
        }

        if (expected.RowCount > 0 && actual.RowCount > 0)
            options.Pairing.Compare(columns, tally);
        else if (expected.RowCount + actual.RowCount > 0)
            tally.Problem($"The {(actual.RowCount == 0 ? "actual" : "expected")} table has no rows.");
        if (tally.Compared == 0)
            tally.Problem("Nothing was compared.");
        return new TableComparison(tally);
    }

    /// <summary>Reads two files side by side and compares them. Returns the readers' notes too.</summary>
    internal static (TableComparison Comparison, IEnumerable<string> Notes) OfFiles(
        string expected, string actual, CompareOptions options, int? headerRow)
    {
        var reading = Task.Run(() => Table.Read(actual, headerRow));
        var (left, right) = (Table.Read(expected, headerRow), reading.GetAwaiter().GetResult());
        string[] pairing = left.HasHeader == right.HasHeader
            ? []
            : [$"{(left.HasHeader ? actual : expected)}: there is no header, so columns pair by place."];
        return (Of(left, right, options), left.Notes.Union(right.Notes).Concat(pairing));
    }

    /// <summary>The expected values against the actual ones: the curves, or the column that differs most. Null without numbers.</summary>
    public Figure? ToFigure(string name, string caption) =>
        tally.Panels().ToList() is { Count: > 0 } panels ? new(name, caption, panels) : null;

    /// <summary>The outcome, the worst differences and the tolerance that would pass, a line each.</summary>
    public override string ToString() => string.Join('\n', Lines(Tally.MostListed));

    private IEnumerable<string> Lines(int mostDifferences)
    {
        var values = Wording.Count(Compared, "value");
        yield return Matches ? Invariant($"Same: {values} compared, using at most {ShareUsed:g3} of the tolerance.")
            : Worst.Count == 0 ? "The tables differ."
            : tally.Outside is { } outside ? Invariant($"The tables differ in {outside} of {values}.")
            : "The curves differ.";
        foreach (var problem in Problems)
            yield return $"  {problem}";
        foreach (var difference in Worst.Take(mostDifferences))
            yield return $"  At {difference}.";
        if (Suggestion is not null)
            yield return $"This would pass with {Suggestion}";
        if (NotCompared.Count > 0)
            yield return $"Not compared: {Wording.List(NotCompared.Select(Wording.Quote))}.";
    }
}
