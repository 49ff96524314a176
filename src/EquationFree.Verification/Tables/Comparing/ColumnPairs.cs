using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Verification.Tables;

/// <summary>The same column in both tables.</summary>
internal sealed record ColumnPair(string Title, Column Expected, Column Actual)
{
    public Tolerance Tolerance { get; set; }

    /// <summary>How far two cells are apart, and the expected number. The gap is infinite where no tolerance would do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Gap, double Expected) Gap(int expectedRow, int actualRow)
    {
        var (expected, actual) = (Expected.Values[expectedRow], Actual.Values[actualRow]);
        var (left, right) = (Expected.Literal(expectedRow), Actual.Literal(actualRow));
        if (left is not null || right is not null)
        {
            if (left == right)
                return (0, 0);
            if ((left is not null && !NumberText.TryParse(left, out expected))
                || (right is not null && !NumberText.TryParse(right, out actual)))
            {
                return (double.PositiveInfinity, 0);
            }

            if (double.IsInteger(expected) && double.IsInteger(actual))
                return ((double)BigInteger.Abs(Exact(left, expected) - Exact(right, actual)), expected);
        }

        // Equals, unlike ==, holds between two NaNs.
        return expected.Equals(actual) ? (0, 0)
            : double.IsFinite(expected) && double.IsFinite(actual) ? (Math.Abs(actual - expected), expected)
            : (double.PositiveInfinity, 0);
    }

    public double Share(int expectedRow, int actualRow)
    {
        var (gap, expected) = Gap(expectedRow, actualRow);
        return Tolerance.Share(gap, expected);
    }

    public void CompareUnits(Tally tally)
    {
        if (Expected.Unit is { } unit && Actual.Unit is { } other && unit.Trim('[', ']', '(', ')') != other.Trim('[', ']', '(', ')'))
            tally.Problem($"Column {Wording.Quote(Title)} is in {Wording.Quote(other)}, where {Wording.Quote(unit)} is expected.");
    }

    public Difference Differ(int expectedRow, int actualRow) =>
        new(actualRow + 1, Title, Expected.Text(expectedRow), Actual.Text(actualRow), Share(expectedRow, actualRow));

    private static BigInteger Exact(string? digits, double value) =>
        BigInteger.TryParse(digits, CultureInfo.InvariantCulture, out var exact) ? exact : new BigInteger(value);
}

/// <summary>The columns of two tables, paired by name, or by place if a table has no header, each with its tolerance.</summary>
internal sealed class ColumnPairs
{
    private readonly Dictionary<int, ColumnPair> byExpected = [], byActual = [];

    public ColumnPairs(Table expected, Table actual, CompareOptions options)
    {
        (Expected, Actual, Options) = (expected, actual, options);
        if (expected.HasHeader && actual.HasHeader)
        {
            PairBy(StringComparer.Ordinal);
            PairBy(StringComparer.OrdinalIgnoreCase);
        }
        else
        {
            for (var index = 0; index < Math.Min(expected.Columns.Count, actual.Columns.Count); index++)
                Pair(index, index);
        }

        var tolerance = new Tolerance(Checked("rtol", options.Rtol), Checked("atol", options.Atol));
        foreach (var pair in byExpected.Values)
            pair.Tolerance = tolerance;
        foreach (var (name, rtol) in options.ColumnRtol)
            Adjust(name, old => old with { Rtol = Checked($"rtol of {Wording.Quote(name)}", rtol) });
        foreach (var (name, atol) in options.ColumnAtol)
            Adjust(name, old => old with { Atol = Checked($"atol of {Wording.Quote(name)}", atol) });
        Ignored = [.. options.Ignore.Select(Find).OfType<ColumnPair>()];
    }

    public Table Expected { get; }

    public Table Actual { get; }

    public CompareOptions Options { get; }

    public IEnumerable<ColumnPair> All => byExpected.OrderBy(entry => entry.Key).Select(entry => entry.Value);

    public HashSet<ColumnPair> Ignored { get; }

    /// <summary>The columns with a tolerance of their own.</summary>
    public HashSet<ColumnPair> Adjusted { get; } = [];

    public IEnumerable<string> OnlyExpected => Unpaired(Expected, byExpected);

    public IEnumerable<string> OnlyActual => Unpaired(Actual, byActual);

    /// <summary>The column that an option names; null if only one table has it.</summary>
    /// <exception cref="InputException">Neither table has it.</exception>
    public ColumnPair? Find(string name) =>
        Expected.IndexOf(name) is { } left ? byExpected.GetValueOrDefault(left)
        : Actual.IndexOf(name) is { } right ? byActual.GetValueOrDefault(right)
        : throw new InputException($"Neither table has a column {Wording.Quote(name)}. The columns are {Actual.Titles}.");

    /// <summary>A column without which there is no comparison; null, and a failure, if only one table has it.</summary>
    public ColumnPair? Require(string name, Tally tally)
    {
        var pair = Find(name);
        if (pair is null)
            tally.Problem($"Column {Wording.Quote(name)} is only in the {(Expected.IndexOf(name) is null ? "actual" : "expected")} table.");
        return pair;
    }

    private static double Checked(string what, double tolerance) => double.IsFinite(tolerance) && tolerance >= 0
        ? Math.Abs(tolerance)
        : throw new InputException(Invariant($"The {what} is {tolerance}, but a tolerance is a finite number, zero or more."));

    private IEnumerable<string> Unpaired(Table table, Dictionary<int, ColumnPair> paired) => Enumerable.Range(0, table.Columns.Count)
        .Except(paired.Keys).Except(Options.Ignore.Select(table.IndexOf).OfType<int>()).Select(index => Wording.Quote(table.Title(index)));

    private void Adjust(string name, Func<Tolerance, Tolerance> change)
    {
        var pair = Find(name);
        var changed = change(pair?.Tolerance ?? default);
        if (pair is null)
            return;
        pair.Tolerance = changed;
        Adjusted.Add(pair);
    }

    private void PairBy(StringComparer names)
    {
        var waiting = Enumerable.Range(0, Actual.Columns.Count).Except(byActual.Keys)
            .GroupBy(index => Actual.Columns[index].Name, names).ToDictionary(same => same.Key, same => new Queue<int>(same), names);
        for (var left = 0; left < Expected.Columns.Count; left++)
        {
            if (!byExpected.ContainsKey(left) && waiting.TryGetValue(Expected.Columns[left].Name, out var same)
                && same.TryDequeue(out var right))
            {
                Pair(left, right);
            }
        }
    }

    private void Pair(int left, int right) => byExpected[left] = byActual[right] =
        new ColumnPair(Expected.HasHeader ? Expected.Title(left) : Actual.Title(right), Expected.Columns[left], Actual.Columns[right]);
}
