namespace EquationFree.Verification.Tables;

/// <summary>Compares shapes: every point of each table must lie within tolerance of the other's polyline.</summary>
internal record CurvePairing(string X, IReadOnlyList<string> Ys) : Pairing
{
    private const int PointsInBlock = 256;

    // The segments that may be tried. A curve needs a few for each point; a cloud of points joined at random needs thousands.
    private const long LeastWork = 20_000_000, WorkForEachPoint = 50;

    internal override IReadOnlyList<string> Names => [X, .. Ys];

    /// <summary>Whether the other columns are diagnostics, and an ordinate may well be zero throughout.</summary>
    protected virtual bool IsAlwaysOwnCurve => false;

    /// <summary>The column that has error bars in eqfree's own tables only if the simulator is random.</summary>
    protected virtual string MarkOfNoise => Ys[0];

    internal override void Compare(ColumnPairs columns, Tally tally)
    {
        if (Ys.Count == 0)
            throw new InputException("A curve needs two columns.");
        if (columns.Options.Sigma.Count > 0)
            throw new InputException("Standard errors belong to rows, so they do not go with a curve. Pair the rows by a key.");
        var named = Ys.Prepend(X).Select(name => Numeric(columns.Require(name, tally), tally)).ToList();
        if (named.Contains(null))
            return;
        var (x, ys) = (named[0]!, named[1..].OfType<ColumnPair>().ToList());
        if (ys.Contains(x))
            throw new InputException($"A curve needs two columns, but {Wording.Quote(x.Title)} is given twice.");
        if (columns.All.Except(named).FirstOrDefault(column => columns.Adjusted.Contains(column!)) is { } idle)
            throw new InputException($"Column {Wording.Quote(idle.Title)} has a tolerance, but is not part of the curve.");

        named.ForEach(column => column!.CompareUnits(tally));
        tally.OfCurve.AddRange(named.Select(column => column!.Title));
        var others = columns.All.Except([x, .. ys]).ToList();
        tally.NotCompared.AddRange([.. others.Select(column => column.Title), .. columns.OnlyExpected, .. columns.OnlyActual]);
        var isOwn = IsAlwaysOwnCurve || columns.Options.IsOwnCurve;
        if (!isOwn)
            CheckSoundness(others.Except(columns.LeftOut), columns, tally);
        Vacuity.CheckCurve(x, ys, mayBeZero: isOwn, tally);
        var isNoisy = columns.Options.IsOwnCurve && CurveNoise.HasBars(columns.Actual, MarkOfNoise);
        if (isNoisy && x.Expected.Count > 0 && x.Actual.Count > 0)
        {
            var widened = new CurveNoise(columns, [x, .. ys]).Widened(tally);
            (x, ys) = (widened[0], widened[1..]);
        }

        foreach (var y in ys)
            Compare(x, y, tally);
        CompareMore(columns, x, ys, tally);
        tally.Panels = () => ys.Take(4).Select(y => ComparisonPanels.OfCurve(x, y, tally.Worst));
        if (tally.ShareUsed > 1 && tally.Problems.Count == 0)
            tally.Suggestion = Suggest(columns, x, ys);
    }

    /// <summary>Compares what a kind of curve has besides its shape.</summary>
    protected virtual void CompareMore(ColumnPairs columns, ColumnPair x, List<ColumnPair> ys, Tally tally)
    {
    }

    /// <summary>Holds the chosen rows of one table to the chosen segments of the other.</summary>
    protected static void Hold(
        ColumnPair x, ColumnPair y, bool expected, Tally tally, Func<int, bool>? rows = null, Func<int, bool>? segments = null)
    {
        var (xs, ys) = expected ? (x.Expected.Values, y.Expected.Values) : (x.Actual.Values, y.Actual.Values);
        var (line, length) = expected
            ? (new Polyline(x.Actual, y.Actual, segments), x.Actual.Count)
            : (new Polyline(x.Expected, y.Expected, segments), x.Expected.Count);

        // A search stops as soon as its point cannot be among the worst. With blocks of rows in a scattered order that is soon known,
        // and within a block each point's nearest segment is a good guess for the next.
        var blocks = Enumerable.Range(0, (xs.Count + PointsInBlock - 1) / PointsInBlock).OrderBy(block => (uint)block * 2654435769u);
        foreach (var first in blocks.Select(block => block * PointsInBlock))
        {
            var guess = (int)((long)first * length / xs.Count);
            var mirrored = length - 1 - guess;
            for (var row = first; row < Math.Min(xs.Count, first + PointsInBlock); row++)
            {
                if (!double.IsFinite(xs[row]) || !double.IsFinite(ys[row]) || rows?.Invoke(row) == false)
                    continue;
                var probe = new Probe(xs[row], ys[row], x.ToleranceOf(expected, row), y.ToleranceOf(expected, row), expected);
                var foot = line.Nearest(probe, guess, mirrored, (tally.Negligible, Math.Max(tally.Negligible, tally.Passable)));
                guess = foot.Segment;
                tally.Compared += 2;
                if (tally.Counts(foot.Share))
                    tally.List(Describe(x, y, row, probe, foot));
                if (tally.Passable == 1 && line.Work > LeastWork + WorkForEachPoint * xs.Count)
                {
                    if (tally.Worst.Count > 0)
                        return;
                    throw new InputException(
                        "The curves cross themselves too often to be compared as curves. Compare by key or by position.");
                }
            }
        }
    }

    /// <summary>A column beside the curve is not compared, but one that has vanished or turned to NaN fails a golden.</summary>
    private static void CheckSoundness(IEnumerable<ColumnPair> others, ColumnPairs columns, Tally tally)
    {
        var faults = others.Where(HasLostItsNumbers).Select(column => $"{Wording.Quote(column.Title)} has turned to NaN, infinity or text");
        if (columns.Options.ExpectedIsGolden)
        {
            faults = faults.Concat(columns.OnlyExpected.Select(name => $"{Wording.Quote(name)} is missing"));
            tally.Problems.AddRange(faults.Select(fault => $"Column {fault}. If that does not matter, ignore it by name."));
        }
        else
        {
            tally.Cautions.AddRange(faults.Select(fault => $"Column {fault}."));
        }
    }

    /// <summary>Another sampling may add gaps to a column, or double their share, but seldom does both.</summary>
    private static bool HasLostItsNumbers(ColumnPair column)
    {
        static (int Count, double Share) Gaps(Column cells)
        {
            var count = cells.Values.Count(value => !double.IsFinite(value));
            return (count, (double)count / cells.Count);
        }

        var (before, now) = (Gaps(column.Expected), Gaps(column.Actual));
        return before.Share < 1 && (now.Share == 1 || (now.Count > before.Count && now.Share > 2 * before.Share));
    }

    private static ColumnPair? Numeric(ColumnPair? column, Tally tally)
    {
        if (column is null or { Expected.IsNumeric: true, Actual.IsNumeric: true })
            return column;
        var (side, text) = column.Actual.IsNumeric ? ("expected", column.Expected) : ("actual", column.Actual);
        tally.Problem($"Column {Wording.Quote(column.Title)} of the {side} table {text.WhyNotNumeric()}, so it makes no curve.");
        return null;
    }

    private static void Compare(ColumnPair x, ColumnPair y, Tally tally)
    {
        Hold(x, y, expected: false, tally);
        Hold(x, y, expected: true, tally);

        // A point that is not finite lies on no line. It breaks the curve, and must have its like in the other table.
        var (left, right) = (Breaks(x.Expected, y.Expected), Breaks(x.Actual, y.Actual));
        if (left.Count != right.Count)
        {
            var (side, rows) = right.Count > left.Count ? ("actual", right) : ("expected", left);
            tally.Problem(
                Invariant($"The points ({Wording.Clip(x.Title)}, {Wording.Clip(y.Title)}) that are not finite number {right.Count}, ")
                + Invariant($"where {left.Count} are expected; the first is in row {rows.Min() + 1} of the {side} table."));
            return;
        }

        foreach (var (expected, actual) in left.Zip(right))
        {
            tally.Compare(x, expected, actual, place: null);
            tally.Compare(y, expected, actual, place: null);
        }
    }

    private static List<int> Breaks(Column x, Column y) =>
    [
        .. Enumerable.Range(0, x.Count)
            .Where(row => !double.IsFinite(x.Values[row]) || !double.IsFinite(y.Values[row]))
            .OrderBy(row => (x.Values[row], y.Values[row])),
    ];

    private static Difference Describe(ColumnPair x, ColumnPair y, int row, Probe probe, Foot foot)
    {
        // Beside a curve both shares are equal; beyond its end, the greater one says what is missing.
        var (column, own, other) = foot.ShareX > 1.001 * foot.ShareY ? (x, probe.X, foot.X) : (y, probe.Y, foot.Y);
        var (expected, actual) = probe.IsExpected ? (own, other) : (other, own);
        var point = Invariant($"{Wording.Clip(x.Title)} = {probe.X:g7}, {Wording.Clip(y.Title)} = {probe.Y:g7}");
        return new Difference(row + 1, column.Title, Invariant($"{expected:g12}"), Invariant($"{actual:g12}"), foot.Share)
        {
            Place = $"{(probe.IsExpected ? "expected" : "actual")} point {point}",
            Point = (y, probe.X, probe.Y),
        };
    }

    /// <summary>The one absolute tolerance that would pass, if short of the span of x: the share used of a tolerance of 1.</summary>
    private string? Suggest(ColumnPairs columns, ColumnPair x, List<ColumnPair> ys)
    {
        var (unit, distances) = (new Tolerance(0, 1), new Tally { Passable = double.MaxValue });
        var (plainX, plainYs) = (x with { Tolerance = unit }, ys.ConvertAll(y => y with { Tolerance = unit }));
        foreach (var y in plainYs)
            Compare(plainX, y, distances);
        CompareMore(columns, plainX, plainYs, distances);
        return distances.ShareUsed < (x.Extent.Span > 0 ? x.Extent.Span : double.PositiveInfinity)
            ? $"--atol {Tolerance.Print(distances.ShareUsed)}{(columns.Adjusted.Count > 0 ? " for every column" : "")}"
            : null;
    }
}
