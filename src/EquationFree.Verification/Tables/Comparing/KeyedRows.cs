namespace EquationFree.Verification.Tables;

/// <summary>Pairs rows by one key or several. It walks both tables in the order of their keys, so that each row is used once.</summary>
internal sealed class KeyedRows
{
    private readonly IReadOnlyList<ColumnPair> keys;
    private readonly ColumnPair last;

    // For each key but the last, the rank of each row's value among those of both tables. Values within tolerance share a rank, or
    // round-off in one key would upset the order of the next.
    private readonly (int[] Expected, int[] Actual)[] ranks;

    public KeyedRows(IReadOnlyList<ColumnPair> keys) => (this.keys, last, ranks) = (keys, keys[^1], [.. keys.SkipLast(1).Select(Ranks)]);

    public RowMap Pair(Tally tally)
    {
        var (expected, actual) = (Sorted(isExpected: true), Sorted(isExpected: false));
        var (pairs, missing, extra) = (new List<(int, int)>(), new List<Row>(), new List<Row>());
        var (left, right) = (0, 0);
        while (left < expected.Length && right < actual.Length)
        {
            if (OrderOfRanks(expected[left], actual[right]) == 0 && last.Share(expected[left].Index, actual[right].Index) <= 1)
                pairs.Add((expected[left++].Index, actual[right++].Index));
            else if (Order(expected[left], actual[right]) < 0)
                missing.Add(expected[left++]);
            else
                extra.Add(actual[right++]);
        }

        Report("missing from the actual table", [.. missing, .. expected[left..]]);
        Report("only in the actual table", [.. extra, .. actual[right..]]);
        return new RowMap(pairs.Count, [.. pairs]);

        void Report(string where, Row[] rows)
        {
            var values = Wording.List(rows.Select(Values));
            if (rows.Length > 0)
                tally.Problem($"{Wording.Count(rows.Length, "row")} {where}: {Tuple(key => key.Title)} = {values}.");
        }
    }

    /// <summary>The keys of a row of the actual table, such as "t = 2" or "(x, y) = (1, 2)".</summary>
    public string Place(int actualRow) => $"{Tuple(key => key.Title)} = {Values(new Row(IsExpected: false, actualRow))}";

    private static Column Side(ColumnPair key, Row row) => row.IsExpected ? key.Expected : key.Actual;

    private static int OrderOfCells(ColumnPair key, Row a, Row b) =>
        Side(key, a).Values[a.Index].CompareTo(Side(key, b).Values[b.Index]) is not 0 and var order
            ? order
            : string.CompareOrdinal(Side(key, a).Literal(a.Index), Side(key, b).Literal(b.Index));

    private static IEnumerable<Row> Rows(ColumnPair key, bool isExpected) =>
        Enumerable.Range(0, (isExpected ? key.Expected : key.Actual).Count).Select(index => new Row(isExpected, index));

    private static (int[] Expected, int[] Actual) Ranks(ColumnPair key)
    {
        Row[] rows = [.. Rows(key, isExpected: true), .. Rows(key, isExpected: false)];
        rows.AsSpan().Sort((a, b) => OrderOfCells(key, a, b));
        var (expected, actual, rank) = (new int[key.Expected.Count], new int[key.Actual.Count], 0);
        foreach (var (place, row) in rows.Index())
        {
            if (place > 0 && !AreAlike(key, rows[place - 1], row))
                rank++;
            (row.IsExpected ? expected : actual)[row.Index] = rank;
        }

        return (expected, actual);
    }

    private static bool AreAlike(ColumnPair key, Row a, Row b)
    {
        var (first, second) = (Side(key, a).Values[a.Index], Side(key, b).Values[b.Index]);
        var arePlain = Side(key, a).Literal(a.Index) is null && Side(key, b).Literal(b.Index) is null;
        return OrderOfCells(key, a, b) == 0 || (arePlain && key.Tolerance.Share(second - first, first) <= 1);
    }

    private string Tuple(Func<ColumnPair, string> part) =>
        keys.Count == 1 ? Wording.Clip(part(last)) : $"({string.Join(", ", keys.Select(part).Select(Wording.Clip))})";

    private string Values(Row row) => Tuple(key => Side(key, row).Text(row.Index));

    private Row[] Sorted(bool isExpected)
    {
        Row[] rows = [.. Rows(last, isExpected)];
        rows.AsSpan().Sort((a, b) => Order(a, b) is not 0 and var order ? order : a.Index - b.Index);
        return rows;
    }

    private int Order(Row a, Row b) => OrderOfRanks(a, b) is not 0 and var order ? order : OrderOfCells(last, a, b);

    private int OrderOfRanks(Row a, Row b)
    {
        foreach (var (expected, actual) in ranks)
        {
            var order = (a.IsExpected ? expected : actual)[a.Index] - (b.IsExpected ? expected : actual)[b.Index];
            if (order != 0)
                return order;
        }

        return 0;
    }

    private readonly record struct Row(bool IsExpected, int Index);
}
