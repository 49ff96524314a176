using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Verification.Tables;

/// <summary>Whether two tables are the same within tolerance and, if not, where they differ and by how much.</summary>
public sealed class TableComparison
{
    /// <summary>What is left of a vacuous tolerance when a golden is tried without it: a share of that, or of the column's span.</summary>
    private const double Narrowing = 1e-4;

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

    /// <summary>All that was left out: the names of columns and arrays, and then, in words, the other lines of the files.</summary>
    public IReadOnlyList<string> NotCompared => [.. tally.NotCompared, .. tally.Omissions];

    /// <summary>What else weakens a pass, such as a column that is smaller than its tolerance.</summary>
    public IReadOnlyList<string> Warnings => tally.Cautions;

    /// <summary>A tolerance that would pass, as options of <c>eqfree compare</c>; null if none is needed, or none would do.</summary>
    public string? Suggestion => Problems.Count > 0 ? null : tally.Suggestion;

    /// <summary>The outcome in one line, with the worst difference.</summary>
    public string Summary => Lines(mostDifferences: 1).Select(line => line.Trim())
        .Aggregate((before, line) => $"{before}{(before.EndsWith('.') ? "" : ".")} {line}");

    /// <summary>What was not compared and the warnings, a sentence each.</summary>
    internal IEnumerable<string> Caveats =>
        (tally.NotCompared.Count == 0 ? [] : new[] { ColumnsNotCompared })
        .Concat(tally.Omissions.Select(what => $"Not compared: {what}.")).Concat(Warnings);

    /// <summary>The names of the columns and arrays that were left out, and differ.</summary>
    internal IReadOnlyList<string> Differing => tally.Differing ?? [];

    private string ColumnsNotCompared => $"Not compared: {Wording.List(tally.NotCompared.Select(Wording.Quote))}." + tally.Differing switch
    {
        null => "",
        [] => " The files agree there.",
        var names when names.Count == tally.NotCompared.Count => " The files differ there.",
        var names => $" The files differ in {Wording.List(names.Select(Wording.Quote))}.",
    };

    /// <summary>Compares two tables.</summary>
    /// <exception cref="InputException">
    /// A tolerance is negative or not finite, or so wide that a pass would mean nothing; or an option names a column of neither table.
    /// </exception>
    public static TableComparison Of(Table expected, Table actual, CompareOptions? options = null)
    {
        options ??= new CompareOptions();
        options = options with { Strict = options.Strict ?? (options.ExpectedIsGolden && expected.Origin.IsStrict) };
        TableComparison comparison;
        try
        {
            comparison = Judge(expected, actual, options);
        }
        catch (InputException)
        {
            if (AsFirstRead(expected, actual, options) is { } passed)
                return passed;
            throw;
        }

        return comparison.Matches ? comparison : AsFirstRead(expected, actual, options) ?? comparison;
    }

    /// <summary>Reads two files side by side and compares them. Returns the readers' notes too.</summary>
    internal static (TableComparison Comparison, IEnumerable<string> Notes) OfFiles(
        string expected, string actual, CompareOptions options, ReadOptions reading)
    {
        var second = Task.Run(() => TableFile.Read(actual, reading));
        var (left, right) = (TableFile.Read(expected, reading), second.GetAwaiter().GetResult());
        string[] pairing = left.Origin.Arrays is not null || right.Origin.Arrays is not null || left.HasHeader == right.HasHeader
            ? []
            : [$"{(left.HasHeader ? actual : expected)}: there is no header, so columns pair by place."];
        return (Of(left, right, options), left.Notes.Union(right.Notes).Concat(pairing));
    }

    /// <summary>The expected values against the actual ones: the curves, or the column that differs most. Null without numbers.</summary>
    public Figure? ToFigure(string name, string caption) =>
        tally.Panels().ToList() is { Count: > 0 } panels ? new(name, caption, panels) : null;

    /// <summary>The outcome, the worst differences, the tolerance that would pass and what was not compared, a line each.</summary>
    public override string ToString() => string.Join('\n', Lines(Tally.MostListed));

    /// <summary>
    /// A golden of an earlier release holds what that made of the file. Null unless it matches the file read in that way.
    /// </summary>
    private static TableComparison? AsFirstRead(Table expected, Table actual, CompareOptions options)
    {
        var mayBeEarlier = (expected.Origin.IsGolden || options.ExpectedIsGolden) && !expected.Origin.IsStrict && options.Strict != true;
        if (!mayBeEarlier || actual.Origin.ByFirstRules is not { } read)
            return null;
        try
        {
            var comparison = Judge(expected, read(), options);
            comparison.tally.Cautions.Add(
                "The golden holds less than is now read from the file. Delete it and accept it anew to guard all.");
            return comparison.Matches ? comparison : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static TableComparison Judge(Table expected, Table actual, CompareOptions options)
    {
        var columns = new ColumnPairs(Arranged(expected, actual, options), Arranged(actual, expected, options), options);
        var comparison = Run(columns);
        if (comparison.tally.Vacuities is not [var (_, reason), ..] vacuities)
            return comparison;

        // A golden that was accepted under such a tolerance still passes, as long as it does not need it.
        if (comparison.Matches && !(options.ExpectedIsGolden && MatchesWithout(vacuities.SelectMany(vacuity => vacuity.Columns), columns)))
            throw new InputException(reason);
        comparison.tally.Cautions.Add(comparison.Matches ? $"{reason} This table passes without it." : reason);
        return comparison;
    }

    private static bool MatchesWithout(IEnumerable<ColumnPair> tooWide, ColumnPairs columns)
    {
        foreach (var column in tooWide.ToList())
        {
            var (span, largest) = column.Extent;
            column.Tolerance = new Tolerance(0, Narrowing * Math.Min(span > 0 ? span : largest, column.Tolerance.At(largest)));
        }

        return Run(columns).Matches;
    }

    /// <summary>Two files of arrays are compared array by array, unless the options speak of rows or columns.</summary>
    private static Table Arranged(Table table, Table other, CompareOptions options)
    {
        if (options.Pairing.Names is [var first, ..])
            return table.Along(first);
        var namesColumns = table.Origin.Arrays is [{ Name: ArrayTable.Nameless }] && options.ColumnNames.Any();
        return table.Origin.Arrays is { } arrays && other.Origin.Arrays is not null && !namesColumns
            ? new Table() { Arrays = arrays, Origin = table.Origin }
            : table;
    }

    private static TableComparison Run(ColumnPairs columns)
    {
        var (expected, actual, tally) = (columns.Expected, columns.Actual, new Tally());

        // Columns that pair by place leave the one header unchecked, and a first row such as "0,failed" passes for a header.
        if (expected.HasHeader != actual.HasHeader && (expected.HasHeader ? expected : actual) is var headed
            && headed.Columns.Any(column => NumberText.TryParse(column.Name, out _)))
        {
            tally.Problem($"Only the {(expected.HasHeader ? "expected" : "actual")} table has a header, and that may be a row of data: "
                + $"{headed.Titles}.");
        }

        var pairing = expected.Origin.IsText || actual.Origin.IsText ? new TextPairing() : columns.Options.Pairing;
        if (expected.RowCount == 0 != (actual.RowCount == 0))
            tally.Problem($"The {(actual.RowCount == 0 ? "actual" : "expected")} table has no rows.");
        else
            pairing.Compare(columns, tally);
        tally.CurvesDiffer = tally.HasCurve && tally.ShareUsed > 1;
        Cells.CompareArrays(columns, tally);
        Vacuity.CheckCells(columns, tally);
        if (tally.Compared + tally.LinesOfText == 0)
            tally.Problem("Nothing was compared.");

        var failing = tally.Needs.FindAll(need => need.Share > 1);
        var isPlain = !tally.CurvesDiffer && columns.Options.Sigma.Count == 0 && !failing.Exists(need => columns.IsTopology(need.Column));
        if (failing.Count > 0)
            tally.Suggestion = isPlain ? Cells.Suggest(failing, byColumn: columns.Adjusted.Count > 0) : null;
        tally.NotCompared.AddRange(columns.NamesLeftOut.Except(tally.NotCompared).Except(tally.OfCurve).ToList());
        Omissions.Account(columns, tally);
        return new TableComparison(tally);
    }

    private IEnumerable<string> Lines(int mostDifferences)
    {
        var values = Wording.Count(Compared, "value");
        var kind = tally.LinesOfText > 0 ? "texts" : "tables";
        var words = tally.LinesOfText > 0 ? $" and the words of {Wording.Count(tally.LinesOfText, "line")}" : "";
        yield return Matches ? Invariant($"Same: {values}{words} compared, using at most {ShareUsed:g3} of the tolerance.")
            : Worst.Count == 0 ? $"The {kind} differ."
            : tally.CurvesDiffer ? "The curves differ."
            : Invariant($"The {kind} differ in {tally.Outside} of {values}.");
        foreach (var problem in Problems)
            yield return $"  {problem}";
        foreach (var difference in Worst.Take(mostDifferences))
            yield return $"  At {difference}.";
        if (Suggestion is not null)
            yield return $"This would pass with {Suggestion}";
        if (Worst.Any(difference => difference.IsOfNumbersInText))
            yield return "Cells of text must be equal. To give the numbers in them a tolerance, compare with --text.";
        foreach (var caveat in Caveats)
            yield return caveat;
    }
}
