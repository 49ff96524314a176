namespace EquationFree.Verification.Tables;

/// <summary>Compares cell by cell, with rows paired by their keys or, if there are none, by their place.</summary>
internal sealed record RowPairing(IReadOnlyList<string> Keys) : Pairing
{
    internal override IReadOnlyList<string> Names => Keys;

    public bool Equals(RowPairing? other) => other is not null && Keys.SequenceEqual(other.Keys);

    public override int GetHashCode() => Keys.Count;

    internal override void Compare(ColumnPairs columns, Tally tally)
    {
        if (columns.OnlyExpected.Any())
            tally.Problem($"Columns missing from the actual table: {Wording.List(columns.OnlyExpected.Select(Wording.Quote))}.");
        if (columns.OnlyActual.Any())
            tally.Problem($"Columns only in the actual table: {Wording.List(columns.OnlyActual.Select(Wording.Quote))}.");

        // A list of keys may have been cut from the name of one column that holds commas.
        var joined = string.Join(',', Keys);
        var names = Keys.Count > 1 && columns.Expected.IndexOf(joined) is not null ? [joined] : Keys;
        if (names.FirstOrDefault(name => columns.Find(name) is null) is { } lone)
        {
            tally.Problem($"The rows cannot be paired, since only one table has the key {Wording.Quote(lone)}.");
            return;
        }

        var keys = names.Select(name => columns.Find(name)!).ToList();
        var keyed = keys.Count == 0 ? null : new KeyedRows(keys);
        var rows = keyed?.Pair(tally) ?? PairByPlace(columns.Expected.RowCount, columns.Actual.RowCount, tally);
        keys.ForEach(key => Vacuity.CheckKey(key, tally));
        foreach (var column in columns.All.Except(columns.LeftOut))
            Cells.Compare(column, rows, tally, keyed is null ? Mesh.Places(columns.Actual, column.Actual) : keyed.Place);
        var abscissa = keys is [var only] ? only : null;
        tally.Panels = () => ComparisonPanels.OfWorst(tally.Needs.Where(need => !keys.Contains(need.Column)), abscissa);
    }

    private static RowMap PairByPlace(int expected, int actual, Tally tally)
    {
        if (expected != actual)
        {
            tally.Problem(
                $"The actual table has {Wording.Count(actual, "row")}, but the expected one has {Wording.Count(expected, "row")}.");
        }

        return new RowMap(Math.Min(expected, actual));
    }
}
