using MathNet.Numerics.Distributions;

namespace EquationFree.Verification.Tables;

/// <summary>
/// The standard errors of a column of Monte Carlo results. Two tests share the rate of false alarms: each value against its own errors,
/// and the mean of all their deviations, which shows a bias too small for any one.
/// </summary>
/// <param name="Expected">The errors of the expected values; null if those are exact.</param>
/// <param name="Actual">The errors of the actual values.</param>
/// <param name="Values">How many values of the whole table are held to errors.</param>
/// <param name="Columns">How many columns those are in.</param>
internal sealed record StandardErrors(Column? Expected, Column Actual, long Values, int Columns)
{
    /// <summary>How often two sound runs are to differ, over the whole table.</summary>
    private const double FalseAlarms = 1e-3;

    /// <summary>The part of that which the test for bias gets. It is the keener test, so it needs less.</summary>
    private const double ShareOfBias = 0.2;

    /// <summary>A value this many of its own errors from zero is surely not zero.</summary>
    private const double Significant = 10;

    private readonly double mostForOne = TwoSidedLimit((1 - ShareOfBias) * FalseAlarms / Math.Max(1, Values));

    /// <summary>How far two values may be apart.</summary>
    public double Allowance(int expectedRow, int actualRow) => mostForOne * Combined(expectedRow, actualRow);

    /// <summary>Looks for what no single row shows: a common bias, and errors so large that anything would pass.</summary>
    public void CheckTogether(ColumnPair column, RowMap rows, Tally tally)
    {
        var (sum, count, largest) = (0.0, 0, column.Extent.Largest);
        foreach (var (left, right) in rows.All)
        {
            var (expected, actual, error) = (column.Expected.Values[left], column.Actual.Values[right], Actual.Values[right]);
            var own = Expected?.Values[left] ?? 0;
            if (!double.IsFinite(expected) || !double.IsFinite(actual) || !IsError(own))
                continue;
            if (!IsError(error) || (error > largest && largest > Significant * own))
            {
                tally.Problem(Invariant($"The standard error of {Wording.Quote(column.Title)} in row {right + 1} is {Actual.Text(right)}, ")
                    + (IsError(error) ? "larger than any expected value, so that anything would pass." : "which is no standard error."));
                return;
            }

            if (Combined(left, right) is > 0 and var combined)
            {
                var excess = Math.Max(0, Math.Abs(actual - expected) - column.Tolerance.At(expected));
                (sum, count) = (sum + Math.CopySign(excess, actual - expected) / combined, count + 1);
            }
        }

        var most = TwoSidedLimit(ShareOfBias * FalseAlarms / Columns) / Math.Sqrt(count);
        if (count > 1 && Math.Abs(sum / count) > most && tally.Outside == 0)
        {
            var (bias, side) = (Math.Abs(sum / count), sum > 0 ? "high" : "low");
            tally.Problem(Invariant($"The values of {Wording.Quote(column.Title)} are biased: on average they lie {bias:g2} ")
                + Invariant($"combined standard errors too {side}, where chance explains {most:g2} in {count} rows."));
        }
    }

    private static double TwoSidedLimit(double probability) => -Normal.InvCDF(0, 1, probability / 2);

    private static bool IsError(double value) => double.IsFinite(value) && value >= 0;

    /// <summary>The standard error of the difference; zero, which allows nothing, if either is no standard error.</summary>
    private double Combined(int expectedRow, int actualRow)
    {
        var (expected, actual) = (Expected?.Values[expectedRow] ?? 0, Actual.Values[actualRow]);
        return IsError(expected) && IsError(actual) ? double.Hypot(expected, actual) : 0;
    }
}
