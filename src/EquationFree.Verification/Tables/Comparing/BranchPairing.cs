namespace EquationFree.Verification.Tables;

/// <summary>Compares branches: their shapes, their special points and their stability, however each is sampled.</summary>
internal sealed record BranchPairing(string X, IReadOnlyList<string> Ys) : CurvePairing(X, Ys)
{
    protected override bool IsAlwaysOwnCurve => true;

    protected override string MarkOfNoise => X;

    public static bool IsBifurcation(string? label) => label is "LP" or "HB" or "BP" or "PD" or "TR";

    protected override void CompareMore(ColumnPairs columns, ColumnPair x, List<ColumnPair> ys, Tally tally)
    {
        var (label, stable) = (Optional("label"), Optional("stable"));
        tally.NotCompared.RemoveAll(title => title == label?.Title || title == stable?.Title);
        var shapesMatch = tally.ShareUsed <= 1;
        if (label is not null)
            CompareSpecialPoints(label, [x, .. ys], tally);
        if (stable is null || !shapesMatch)
            return;

        var (expected, actual) = (Stability(stable.Expected, columns.Expected), Stability(stable.Actual, columns.Actual));
        foreach (var y in ys)
        {
            if ((FirstChange(x, y, expected: false, actual, expected) ?? FirstChange(x, y, expected: true, expected, actual)) is { } change)
            {
                tally.Problem(change);
                return;
            }
        }

        ColumnPair? Optional(string name) =>
            (columns.Expected.IndexOf(name) ?? columns.Actual.IndexOf(name)) is null ? null : columns.Require(name, tally);
    }

    private static void CompareSpecialPoints(ColumnPair label, ColumnPair[] coordinates, Tally tally)
    {
        static int[] Labelled(Column labels) => [.. Enumerable.Range(0, labels.Count).Where(row => labels.Text(row).Length > 0)];
        static string Kinds(Column labels) => string.Join(' ', Labelled(labels).Select(labels.Text).DefaultIfEmpty("none"));
        if (Kinds(label.Expected) != Kinds(label.Actual))
        {
            tally.Problem(
                $"The special points are {Wording.Quote(Kinds(label.Actual))}, where {Wording.Quote(Kinds(label.Expected))} are expected.");
            return;
        }

        foreach (var (expected, actual) in Labelled(label.Expected).Zip(Labelled(label.Actual)))
        {
            foreach (var coordinate in coordinates)
                tally.Compare(coordinate, expected, actual, place: Wording.Clip(label.Actual.Text(actual)));
        }
    }

    /// <summary>Each row's stability; null at a bifurcation, where rounding decides it, and where noise does.</summary>
    private static string?[] Stability(Column stable, Table table)
    {
        string? Cell(string column, int row) => table.IndexOf(column) is { } index ? table.Columns[index].Text(row) : null;
        return [.. Enumerable.Range(0, stable.Count).Select(row =>
            IsBifurcation(Cell("label", row)) || Cell("decided", row) == "false" ? null : stable.Text(row).ToLowerInvariant())];
    }

    /// <summary>Holds the points of each stability to the other table's segments that have an end of that stability.</summary>
    private static string? FirstChange(ColumnPair x, ColumnPair y, bool expected, string?[] own, string?[] other)
    {
        foreach (var flag in own.OfType<string>().Distinct())
        {
            var strays = new Tally();
            Hold(x, y, expected, strays, row => own[row] == flag,
                segment => Joins(other[segment], other.ElementAtOrDefault(segment + 1), flag));
            if (strays.Worst is [var worst, ..])
            {
                return Invariant(
                    $"The stability differs in row {worst.Row} ({worst.Place}): stable is {Wording.Quote(flag)} only in that table.");
            }
        }

        return null;
    }

    private static bool Joins(string? start, string? end, string flag) => start == flag || end == flag || (start ?? end) is null;
}
