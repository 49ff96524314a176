namespace EquationFree.Verification.Tables;

/// <summary>Finds tolerances so wide that a pass would mean nothing.</summary>
internal static class Vacuity
{
    /// <summary>Smaller numbers may be residuals, which are rightly held only to a bound.</summary>
    private const double LargestResidual = 1e-6;

    /// <summary>Smaller numbers may be the round-off of a curve that is zero.</summary>
    private const double LargestRoundOff = 1e-12;

    /// <summary>A swing of the ordinate counts if it is this share of its span, and this many of its tolerances.</summary>
    private const double SwingOfSpan = 0.1, SwingOfTolerance = 4;

    /// <summary>Checks the tolerances of all that was compared cell by cell.</summary>
    public static void CheckCells(ColumnPairs columns, Tally tally)
    {
        var compared = tally.Needs.Select(need => need.Column).Where(column => !columns.IsTopology(column)).ToList();
        var options = columns.Options;
        if (Math.Max(options.Rtol, options.SpanTol) >= 1)
        {
            var (name, size) = options.Rtol >= 1 ? ("rtol", options.Rtol) : ("span-tol", options.SpanTol);
            tally.Vacuous(columns.All.Concat(columns.Arrays), Invariant($"The {name} is {size}, so an error of 100% would pass. ")
                + "It is a share, not a percentage: 1% is 0.01.");
        }

        var unseen = compared.FindAll(column => !IsSeen(column) && column.Extent.Largest > 0);
        if (unseen.Count == 0)
            return;
        var isAllUnseen = !compared.Any(column => IsSeen(column) && column.Extent.Largest > 0) && !tally.HasCurve;
        if (isAllUnseen && unseen.Max(column => column.Extent.Largest) > LargestResidual)
        {
            tally.Vacuous(unseen, $"The tolerance is larger than every number of {Names(unseen)}, so zeros would pass too. "
                + "Lower it or, to check only a bound, expect zeros.");
        }
        else
        {
            tally.Cautions.Add(OnlyABound(unseen));
        }
    }

    public static void CheckKey(ColumnPair key, Tally tally)
    {
        if (key.Expected.IsNumeric && SpansData(key))
            tally.Vacuous([key], $"{Describe(key)} spans all its values, so any row would pair with any other. {Remedy(key)}");
    }

    public static void CheckCurve(ColumnPair x, List<ColumnPair> ys, bool mayBeZero, Tally tally)
    {
        if (SpansData(x))
        {
            tally.Vacuous([x], $"{Describe(x)} spans all its values, so curves of any shape would pass. {Remedy(x)}");
        }
        else if (ys.Find(y => HidesSwings(x, y)) is { } blurred)
        {
            tally.Vacuous([x], $"{Describe(x)} spans whole swings of {Wording.Quote(blurred.Title)}, "
                + $"so curves of another shape would pass. {Remedy(x)}");
        }

        var unseen = ys.FindAll(y => !IsSeen(y) && y.Extent.Largest > LargestRoundOff);
        if (unseen.Count == ys.Count && !mayBeZero)
            tally.Vacuous(ys, $"{Describe(ys[0])} spans all its values, so curves of any shape would pass. {Remedy(ys[0])}");
        else if (unseen.Count > 0)
            tally.Cautions.Add(OnlyABound(unseen));
    }

    /// <summary>Whether zeros in place of the column, or the same numbers in another order, would fail.</summary>
    private static bool IsSeen(ColumnPair column) =>
        Widest(column) == 0 || Widest(column) < Math.Max(column.Extent.Largest, column.Extent.Span);

    private static bool SpansData(ColumnPair column) => column.Extent.Span > 0 && Widest(column) >= column.Extent.Span;

    private static double Widest(ColumnPair column) => column.Tolerance.At(column.Extent.Largest);

    private static string Names(List<ColumnPair> columns) => Wording.List(columns.Select(column => Wording.Quote(column.Title)));

    private static string OnlyABound(List<ColumnPair> columns) =>
        $"Only a bound is checked for {Names(columns)}: the tolerance is larger than every expected number there.";

    private static string Describe(ColumnPair column) => Invariant($"The tolerance of {Wording.Quote(column.Title)}, {Widest(column):g2},");

    private static string Remedy(ColumnPair column)
    {
        var (name, atol) = (Wording.Clip(column.Title), Invariant($"{Math.Min(column.Extent.Span, Widest(column)) / 1000:g1}"));
        return $"Give it its own, such as --rtol {name}=0 --atol {name}={atol}; "
            + $"in a golden, columns = {{ {name} = {{ rtol = 0, atol = {atol} }} }}.";
    }

    /// <summary>
    /// Whether, along most of the expected curve, y rises and falls again within the tolerance of x. A single spike or step does not
    /// count, since its place and its height are still checked.
    /// </summary>
    private static bool HidesSwings(ColumnPair x, ColumnPair y)
    {
        var (xs, ys) = (x.Expected.Values, y.Expected.Values);
        var swing = Math.Max(SwingOfSpan * y.Extent.Span, SwingOfTolerance * Widest(y));
        double Step(int to) => to < xs.Count && double.IsFinite(xs[to] - xs[to - 1]) ? Math.Abs(xs[to] - xs[to - 1]) : 0;

        var (hidden, whole) = (0.0, 0.0);
        for (var (start, end) = (0, 1); start < xs.Count; (start, end) = (end, end + 1))
        {
            var (low, high, rise, fall, length, width) = (ys[start], ys[start], 0.0, 0.0, 0.0, 2 * x.Tolerance.At(xs[start]));
            for (; end < xs.Count && Math.Abs(xs[end] - xs[start]) <= width && double.IsFinite(ys[end]); end++)
            {
                (low, high) = (Math.Min(low, ys[end]), Math.Max(high, ys[end]));
                (rise, fall, length) = (Math.Max(rise, ys[end] - low), Math.Max(fall, high - ys[end]), length + Step(end));
            }

            hidden += Math.Min(rise, fall) > swing ? length : 0;
            whole += length + Step(end);
        }

        return hidden > whole / 2;
    }
}
