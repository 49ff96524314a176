using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Rates;

/// <summary>The rows behind a rate, as lines of aligned text. A long table is shown by its ends.</summary>
internal static class RateListing
{
    private const int RowsAtEachEnd = 20;

    /// <summary>Each row with the rate from the row before, and whether the fit left it out.</summary>
    public static string Of(RateFit fit, string x, string error)
    {
        var (used, rates) = (fit.Used.ToHashSet(), fit.LocalRates);
        return Lines(x, error, fit.Points, row => row == 0 ? double.NaN : rates[row - 1], row =>
            fit.Problem is not null || used.Contains(row) ? "" : fit.Points[row].Error <= 10 * (fit.Floor ?? 0) ? "floor" : "left out");
    }

    /// <summary>Each row with the rate from it and the two next coarser rows.</summary>
    public static string Of(Richardson result, string x, string value)
    {
        var (used, rates) = (result.Used.ToHashSet(), result.LocalRates);
        return Lines(x, value, result.Points, row => rates[row], row => result.Rate.IsKnown && !used.Contains(row) ? "left out" : "");
    }

    private static string Lines(
        string x, string y, IReadOnlyList<(double X, double Y)> points, Func<int, double> rate, Func<int, string> remark)
    {
        static string Line(string x, string y, string rate, string remark = "") => $"{x,16}  {y,18}  {rate,10}  {remark}".TrimEnd() + "\n";
        string Row(int row) => Line(
            Invariant($"{points[row].X:g7}"), Invariant($"{points[row].Y:g10}"),
            double.IsFinite(rate(row)) ? Invariant($"{rate(row):f3}") : "", remark(row));

        var rows = Enumerable.Range(0, points.Count);
        var lines = points.Count <= 2 * RowsAtEachEnd + 1
            ? rows.Select(Row)
            : [.. rows.Take(RowsAtEachEnd).Select(Row), Line("...", "...", ""), .. rows.TakeLast(RowsAtEachEnd).Select(Row)];
        return Line(Wording.Clip(x), Wording.Clip(y), "local rate") + string.Concat(lines);
    }
}
