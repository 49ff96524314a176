using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables;

/// <summary>Compares cell by cell, with rows paired by their place or by a key.</summary>
internal sealed record RowPairing(string? Key) : Pairing
{
    internal override void Compare(ColumnPairs columns, Tally tally)
    {
        if (columns.OnlyExpected.Any())
            tally.Problem($"Columns missing from the actual table: {Wording.List(columns.OnlyExpected)}.");
        if (columns.OnlyActual.Any())
            tally.Problem($"Columns only in the actual table: {Wording.List(columns.OnlyActual)}.");
        var key = Key is null ? null : columns.Find(Key);
        if (Key is not null && key is null)
        {
            tally.Problem($"The rows cannot be paired, since only one table has the key {Wording.Quote(Key)}.");
            return;
        }

        var rows = key is null ? PairByPlace(columns.Expected.RowCount, columns.Actual.RowCount, tally) : PairByKey(key, tally);
        tally.NotCompared.AddRange(columns.Ignored.Select(column => column.Title));
        var needs = columns.All.Except(columns.Ignored).Select(column => Compare(column, rows, key, tally)).ToList();
        tally.Suggestion = Suggest([.. needs.Where(need => need.Share > 1)], byColumn: columns.Adjusted.Count > 0);
        var worst = needs.Where(need => need.Column.Expected.IsNumeric && need.Column.Actual.IsNumeric && need.Column != key);
        tally.Panels = () => worst.Reverse().MaxBy(need => need.Share) is { } need ? ComparisonPanels.OfRows(need.Column, key, rows) : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Need Compare(ColumnPair column, List<(int Expected, int Actual)> rows, ColumnPair? key, Tally tally)
    {
        column.CompareUnits(tally);
        var (tolerance, most, rtol, atol) = (column.Tolerance, 0.0, 0.0, 0.0);
        foreach (var (left, right) in rows)
        {
            var (gap, expected) = column.Gap(left, right);
            var share = tolerance.Share(gap, expected);
            most = Math.Max(most, share);
            if (share > 1)
                (rtol, atol) = (Math.Max(rtol, gap / Math.Abs(expected)), Math.Max(atol, gap));
            if (tally.Counts(share))
            {
                var place = key is null ? null : $"{Wording.Clip(key.Title)} = {Wording.Clip(key.Actual.Text(right))}";
                tally.List(column.Differ(left, right) with { Place = place });
            }
        }

        tally.Compared += rows.Count;
        return new Need(column, most, rtol, atol);
    }

    private static string? Suggest(List<Need> needs, bool byColumn)
    {
        string? Option(string name, Func<Need, double> needed) =>
            needs.Count == 0 || !needs.All(need => double.IsFinite(needed(need))) ? null
            : byColumn ? string.Join(' ', needs.Select(need => $"{name} {Word($"{need.Column.Title}={Tolerance.Print(needed(need))}")}"))
            : $"{name} {Tolerance.Print(needs.Max(needed))}";
        static string Word(string text) =>
            text.All(c => char.IsLetterOrDigit(c) || "=.+-_".Contains(c)) ? text : $"'{text.Replace("'", @"'\''")}'";

        var options = new[] { Option("--rtol", need => need.Rtol), Option("--atol", need => need.Atol) }.OfType<string>().ToList();
        return options.Count == 0 ? null : string.Join(" or ", options);
    }

    private static List<(int, int)> PairByPlace(int expected, int actual, Tally tally)
    {
        if (expected != actual)
        {
            tally.Problem(
                $"The actual table has {Wording.Count(actual, "row")}, but the expected one has {Wording.Count(expected, "row")}.");
        }

        return [.. Enumerable.Range(0, Math.Min(expected, actual)).Select(row => (row, row))];
    }

    /// <summary>Walks both tables in the order of their keys, so that each row is used once.</summary>
    private static List<(int, int)> PairByKey(ColumnPair key, Tally tally)
    {
        var (expected, actual) = (Sorted(key.Expected), Sorted(key.Actual));
        var (pairs, missing, extra) = (new List<(int, int)>(), new List<int>(), new List<int>());
        var (left, right) = (0, 0);
        while (left < expected.Length && right < actual.Length)
        {
            if (key.Share(expected[left], actual[right]) <= 1)
                pairs.Add((expected[left++], actual[right++]));
            else if (Order(key.Expected, expected[left], key.Actual, actual[right]) < 0)
                missing.Add(expected[left++]);
            else
                extra.Add(actual[right++]);
        }

        Report("missing from the actual table", key.Expected, [.. missing, .. expected[left..]]);
        Report("only in the actual table", key.Actual, [.. extra, .. actual[right..]]);
        return pairs;

        void Report(string where, Column column, int[] rows)
        {
            var keys = Wording.List(rows.Select(row => Wording.Clip(column.Text(row))));
            if (rows.Length > 0)
                tally.Problem($"{Wording.Count(rows.Length, "row")} {where}: {Wording.Clip(key.Title)} = {keys}.");
        }
    }

    private static int[] Sorted(Column keys)
    {
        var rows = Enumerable.Range(0, keys.Count).ToArray();
        rows.AsSpan().Sort((a, b) => Order(keys, a, keys, b) is not 0 and var order ? order : a - b);
        return rows;
    }

    private static int Order(Column first, int a, Column second, int b) =>
        first.Values[a].CompareTo(second.Values[b]) is not 0 and var order
            ? order
            : string.CompareOrdinal(first.Literal(a), second.Literal(b));

    /// <summary>A column's greatest share, and the relative or the absolute tolerance under which it would pass.</summary>
    private sealed record Need(ColumnPair Column, double Share, double Rtol, double Atol);
}
