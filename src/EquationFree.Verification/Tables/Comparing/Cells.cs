using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables;

/// <summary>
/// A column or array that was compared: its greatest share, and the relative or absolute tolerance under which it would pass.
/// </summary>
internal sealed record Need(ColumnPair Column, RowMap Rows, double Share, double Rtol, double Atol);

/// <summary>Compares the cells of columns, values and arrays one by one.</summary>
internal static class Cells
{
    /// <summary>Compares the values and arrays, by name and shape.</summary>
    public static void CompareArrays(ColumnPairs columns, Tally tally)
    {
        Report(columns.ArraysOnlyExpected, "Missing from the actual file");
        Report(columns.ArraysOnlyActual, "Only in the actual file");
        foreach (var array in columns.Arrays.Except(columns.LeftOut))
        {
            if (array.Expected.Shape.SequenceEqual(array.Actual.Shape))
            {
                Compare(array, new RowMap(array.Expected.Count), tally, Mesh.Places(columns.Actual, array.Actual));
                continue;
            }

            tally.Problem($"{Wording.Quote(array.Title)} has the shape {Wording.Shape(array.Actual.Shape!)}, "
                + $"where {Wording.Shape(array.Expected.Shape!)} is expected.");
        }

        void Report(IEnumerable<string> names, string where)
        {
            if (names.Any())
                tally.Problem($"{where}: {Wording.List(names.Select(Wording.Quote))}.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compare(ColumnPair column, RowMap rows, Tally tally, Func<int, string?>? place)
    {
        column.CompareUnits(tally);
        var (most, rtol, atol) = (0.0, 0.0, 0.0);
        int Next(int index) => rows.Pairs is null ? column.NextBeyond(Math.Min(most, 1), index, rows.Count) : index;
        for (var index = Next(0); index < rows.Count; index = Next(index + 1))
        {
            var (left, right) = rows[index];
            var (gap, expected) = column.Gap(left, right);
            var share = column.ToleranceAt(left, right).Share(gap, expected);
            most = Math.Max(most, share);
            if (share > 1)
                (rtol, atol) = (Math.Max(rtol, gap / Math.Abs(expected)), Math.Max(atol, gap));
            if (tally.Counts(share))
                tally.List(column.Differ(left, right) with { Place = place?.Invoke(right) });
        }

        column.Errors?.CheckTogether(column, rows, tally);
        tally.Compared += rows.Count;
        tally.Needs.Add(new Need(column, rows, most, rtol, atol));
    }

    /// <summary>The options under which all these would pass; null if none would, or only ones that make the check vacuous.</summary>
    public static string? Suggest(List<Need> needs, bool byColumn)
    {
        string? Option(string name, Func<Need, double> needed, double limit) =>
            needs.Count == 0 || !needs.All(need => needed(need) < limit) ? null
            : byColumn ? string.Join(' ', needs.Select(need => $"{name} {Word($"{need.Column.Title}={Tolerance.Print(needed(need))}")}"))
            : $"{name} {Tolerance.Print(needs.Max(needed))}";
        static string Word(string text) =>
            text.All(c => char.IsLetterOrDigit(c) || "=.+-_".Contains(c)) ? text : $"'{text.Replace("'", @"'\''")}'";

        // Rounding up to two digits takes anything above 0.99 to 1.
        string?[] options = [Option("--rtol", need => need.Rtol, 0.99), Option("--atol", need => need.Atol, double.PositiveInfinity)];
        return options.Any(option => option is not null) ? string.Join(" or ", options.OfType<string>()) : null;
    }
}
