using MathNet.Numerics.Distributions;

namespace EquationFree.Fitting;

/// <summary>
/// Tests whether neighbouring runs lie on the same side of a fit. A feature that is much narrower than the region looks like noise to a
/// polynomial of any low degree. But it shows in the mean residuals of small cells, which noise alone would average out.
/// </summary>
internal static class Clumping
{
    /// <summary>A cell needs this many runs to tell its own noise.</summary>
    private const int LeastInCell = 6;

    /// <summary>The runs are halved so many times: into few cells for a faint feature, and into many for a narrow one.</summary>
    private static readonly int[] Halvings = [3, 4, 6];

    /// <param name="landings">The runs.</param>
    /// <param name="fit">The fit to them.</param>
    /// <param name="residuals">For each variable, what the fit leaves of each run's drift, and a misfit that does not matter.</param>
    public static FitTest Test(List<Landing> landings, LeastSquares fit, List<(double[] Values, double Harmless)> residuals) =>
        FitTest.Worst(
            from cut in Cuts(landings)
            let freedom = Math.Max(1, cut.Cells.Count - cut.Cells.Sum(fit.Leverage))
            from residual in residuals
            select InCells(cut.Cells, freedom, residual.Values, residual.Harmless) with { Coordinate = cut.Coordinate });

    // Slices across each coordinate show a threshold in it. Boxes show one that runs aslant.
    private static IEnumerable<(int? Coordinate, List<int[]> Cells)> Cuts(List<Landing> landings)
    {
        var size = landings[0].Local.Length;
        foreach (var coordinate in Enumerable.Range(0, size).Select(i => (int?)i).Append(null))
        {
            List<int[]> cells = [[.. Enumerable.Range(0, landings.Count)]];
            for (var depth = 1; depth <= Halvings[^1] && landings.Count >> depth >= LeastInCell; depth++)
            {
                var axis = depth % size;
                double Place(int run) => coordinate is { } i ? landings[run].Position[i] : landings[run].Local[axis];
                cells = [.. cells.SelectMany(cell => cell.OrderBy(Place).Chunk((cell.Length + 1) / 2))];
                if (Halvings.Contains(depth))
                    yield return (coordinate, cells);
            }
        }
    }

    // The noise may be uneven. A cell's own counts if it is above the mean; a lower one could be chance, or a skewed distribution.
    private static FitTest InCells(List<int[]> cells, double freedom, double[] residuals, double harmless)
    {
        var means = cells.ConvertAll(cell => cell.Average(run => residuals[run]));
        var variances = cells.Zip(means, (cell, mean) => cell.Sum(run => Math.Pow(residuals[run] - mean, 2)) / (cell.Length - 1)).ToList();
        var (misfit, noise) = (Math.Sqrt(means.Average(mean => mean * mean)), variances.Average());
        if (misfit <= harmless)
            return FitTest.Passed;
        var squares = cells.Select((cell, k) => cell.Length * means[k] * means[k] / Math.Max(variances[k], noise)).Sum();
        var chance = noise > 0 ? 1 - ChiSquared.CDF(freedom, squares) : 0;
        return new FitTest(chance, Math.Min(Math.Sqrt(squares / freedom), misfit / harmless));
    }
}
