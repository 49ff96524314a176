using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables;

/// <summary>The same column, value or array in both tables.</summary>
internal sealed record ColumnPair(string Title, Column Expected, Column Actual)
{
    private static readonly (double Gap, double Expected) Same = (0, 0), BeyondAnyTolerance = (double.PositiveInfinity, 0);

    private readonly bool isComplex = Expected.Imaginary is not null || Actual.Imaginary is not null;
    private readonly Lazy<Extent> extent = new(() => Extent.Of(Expected));

    public Tolerance Tolerance { get; set; }

    /// <summary>The standard errors, if the values are random.</summary>
    public StandardErrors? Errors { get; set; }

    /// <summary>What a curve's error bars add to the tolerance of a row, of the expected table or of the actual one.</summary>
    public Func<bool, int, double>? Allowance { get; init; }

    /// <summary>Names a cell of the actual table, where its row and column would not do.</summary>
    public Func<int, string>? Where { get; init; }

    /// <summary>How far the expected numbers reach.</summary>
    public Extent Extent => extent.Value;

    /// <summary>How far two cells are apart, and the expected number. The gap is infinite where no tolerance would do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Gap, double Expected) Gap(int expectedRow, int actualRow)
    {
        if (isComplex || Expected.Literal(expectedRow) is not null || Actual.Literal(actualRow) is not null)
            return UnusualGap(expectedRow, actualRow);

        // Equals, unlike ==, holds between two NaNs.
        var (expected, actual) = (Expected.Values[expectedRow], Actual.Values[actualRow]);
        return expected.Equals(actual) ? Same
            : double.IsFinite(expected) && double.IsFinite(actual) ? (Math.Abs(actual - expected), expected)
            : BeyondAnyTolerance;
    }

    /// <summary>The first row from this one on that may use more than a share of its tolerance. Plain numbers are passed quickly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NextBeyond(double share, int row, int end)
    {
        if (isComplex || Errors is not null || Allowance is not null)
            return row;
        ReadOnlySpan<double> expected = Expected.Values, actual = Actual.Values;
        var tolerance = Tolerance;
        for (; row < end; row++)
        {
            // Text is NaN here, and so stops the search, as an integer does that a double may have rounded.
            var gap = Math.Abs(actual[row] - expected[row]);
            var isExact = Math.Abs(expected[row]) < NumberText.HugeInteger && Math.Abs(actual[row]) < NumberText.HugeInteger;
            if (!isExact || !(gap == 0 || gap / tolerance.At(expected[row]) <= share))
                break;
        }

        return row;
    }

    public Tolerance ToleranceAt(int expectedRow, int actualRow) =>
        Errors is null
            ? ToleranceOf(isExpected: true, expectedRow)
            : Tolerance with { Atol = Tolerance.Atol + Errors.Allowance(expectedRow, actualRow) };

    public Tolerance ToleranceOf(bool isExpected, int row) =>
        Allowance is null ? Tolerance : Tolerance with { Atol = Tolerance.Atol + Allowance(isExpected, row) };

    public double Share(int expectedRow, int actualRow)
    {
        var (gap, expected) = Gap(expectedRow, actualRow);
        return ToleranceAt(expectedRow, actualRow).Share(gap, expected);
    }

    public void CompareUnits(Tally tally)
    {
        if (Expected.Unit is { } unit && Actual.Unit is { } other && unit.Trim('[', ']', '(', ')') != other.Trim('[', ']', '(', ')'))
            tally.Problem($"Column {Wording.Quote(Title)} is in {Wording.Quote(other)}, where {Wording.Quote(unit)} is expected.");
    }

    public Difference Differ(int expectedRow, int actualRow) =>
        new(actualRow + 1, Title, Expected.Text(expectedRow), Actual.Text(actualRow), Share(expectedRow, actualRow))
        {
            Where = Actual.Shape is { } shape ? Wording.Clip(Title) + ArrayTable.Index(shape, actualRow) : Where?.Invoke(actualRow),
        };

    public bool Equals(ColumnPair? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    private static BigInteger Exact(string? digits, double value) =>
        BigInteger.TryParse(digits, CultureInfo.InvariantCulture, out var exact) ? exact : new BigInteger(value);

    /// <summary>The gap between cells of which one is text, a complex number, or an integer that a double does not hold.</summary>
    private (double Gap, double Expected) UnusualGap(int expectedRow, int actualRow)
    {
        var (left, right) = (Expected.Literal(expectedRow), Actual.Literal(actualRow));
        if (left is not null && left == right)
            return Same;
        if (Expected.Number(expectedRow) is not { } expected || Actual.Number(actualRow) is not { } actual)
            return BeyondAnyTolerance;
        if (Complex.IsInteger(expected) && Complex.IsInteger(actual))
            return ((double)BigInteger.Abs(Exact(left, expected.Real) - Exact(right, actual.Real)), expected.Real);
        return expected.Equals(actual) ? Same
            : Complex.IsFinite(expected) && Complex.IsFinite(actual) ? ((actual - expected).Magnitude, expected.Magnitude)
            : BeyondAnyTolerance;
    }
}
