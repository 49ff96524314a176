namespace EquationFree.Verification.Tables;

/// <summary>Compares two texts line by line: the words exactly, and the numbers of lines with the same words within tolerance.</summary>
internal sealed record TextPairing : Pairing
{
    private const int MostLinesListed = 3;

    internal override IReadOnlyList<string> Names => [];

    internal override void Compare(ColumnPairs columns, Tally tally)
    {
        if (columns.Options.ColumnNames.Any() || columns.Options.SpanTol > 0)
            throw new InputException("A text has no columns, so it takes only --rtol, --atol and --skip.");
        if (!columns.Expected.Names.SequenceEqual([TextTable.Line, TextTable.Words, TextTable.Number]) || columns.OnlyActual.Any()
            || columns.OnlyExpected.Any())
        {
            tally.Problem("Only one of the two was read as a text.");
            return;
        }

        var (places, words, numbers) = (columns.Find(TextTable.Line)!, columns.Find(TextTable.Words)!, columns.Find(TextTable.Number)!);
        var (expected, actual) = (Lines(numbers.Expected), Lines(numbers.Actual));
        var (pairs, reworded) = (new List<(int, int)>(), 0);
        foreach (var (left, right) in expected.Zip(actual))
        {
            if (left.Select(words.Expected.Text).SequenceEqual(right.Select(words.Actual.Text)))
            {
                pairs.AddRange(left.Zip(right).SkipLast(1));
                continue;
            }

            reworded++;
            if (reworded <= MostLinesListed)
                tally.Problem($"The words differ in line {places.Actual.Text(right.First())}: {Contrast(words, numbers, left, right)}.");
        }

        if (reworded > MostLinesListed)
            tally.Problem($"The words differ in {Wording.Count(reworded - MostLinesListed, "more line")}.");
        var (expectedCount, actualCount) = (expected.Count(), actual.Count());
        if (expectedCount != actualCount)
            tally.Problem(Invariant($"The actual text has {Wording.Count(actualCount, "line")}, but the expected one {expectedCount}."));

        Cells.Compare(numbers with { Where = row => $"line {places.Actual.Text(row)}" }, new RowMap(pairs.Count, [.. pairs]), tally, row =>
            words.Actual.Text(row) is { Length: > 0 } before ? $"after {Wording.Quote(before)}" : null);
        tally.LinesOfText = Math.Min(expectedCount, actualCount);
        tally.Panels = () => ComparisonPanels.OfWorst(tally.Needs, key: null);
    }

    /// <summary>The rows of each line. The last of them has no number.</summary>
    private static IEnumerable<IEnumerable<int>> Lines(Column numbers)
    {
        for (var (first, row) = (0, 0); row < numbers.Count; row++)
        {
            if (numbers.Literal(row) != "" && row < numbers.Count - 1)
                continue;
            yield return Enumerable.Range(first, row + 1 - first);
            first = row + 1;
        }
    }

    /// <summary>Both lines, from just before the first words that differ.</summary>
    private static string Contrast(ColumnPair words, ColumnPair numbers, IEnumerable<int> left, IEnumerable<int> right)
    {
        var alike = left.Zip(right).TakeWhile(rows => words.Expected.Text(rows.First) == words.Actual.Text(rows.Second)).Count();
        string Show(IEnumerable<int> rows, Column before, Column number) => Wording.Quote(string.Join(
            ' ', rows.Skip(alike - 1).SelectMany(row => new[] { before.Text(row), number.Text(row) }).Where(piece => piece != "")));
        return $"expected {Show(left, words.Expected, numbers.Expected)}, actual {Show(right, words.Actual, numbers.Actual)}";
    }
}
