using System.Globalization;

namespace EquationFree.Specs.Studies.Paper.Direct;

/// <summary>The rows of the files in Reference/.</summary>
internal static class ReferenceData
{
    public static IEnumerable<(double V0, double Sigma, double Period, double Slow, double Next)> Branch =>
        Rows("branch.csv").Select(row => (row[0], row[1], row[2], row[3], row[4]));

    public static IEnumerable<(double H, int Cars, double V0, double Sigma)> Folds =>
        Rows("folds.csv").Select(row => (row[0], (int)row[1], row[2], row[3]));

    /// <summary>How far a value may be from the truth because the files hold ten digits of it.</summary>
    public static double Rounding(double value) => 0.5 * Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 9);

    private static IEnumerable<double[]> Rows(string file) =>
        File.ReadLines(Repository.PathOf($"specs/EquationFree.Specs/Reference/{file}"))
            .Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray());
}
