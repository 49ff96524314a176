using EquationFree.Continuation;

namespace EquationFree.Auditing;

/// <summary>Finds the runs of points on a curve whose stability is not known.</summary>
internal static class UndecidedStretches
{
    /// <summary>The first and the last row of each. A bifurcation joins the runs on its two sides.</summary>
    public static IEnumerable<(int First, int Last)> Of(Branch branch)
    {
        var points = branch.Points;
        bool IsOpen(int row) => row >= 0 && row < points.Count && (!points[row].Node.IsDecided || points[row].Label.IsBifurcation());
        var rows = Enumerable.Range(0, points.Count).Where(IsOpen).ToList();
        return rows.Where(row => !IsOpen(row - 1)).Zip(rows.Where(row => !IsOpen(row + 1)));
    }

    /// <summary>The points among which the bifurcation in a row may lie: those of its stretch, as far as the next bifurcations.</summary>
    public static IEnumerable<CurvePoint> About(Branch branch, int row)
    {
        var (first, last) = Of(branch).Single(stretch => stretch.First <= row && row <= stretch.Last);
        var (before, after) = (branch.Points.Take(first..row).Reverse(), branch.Points.Take((row + 1)..(last + 1)));
        return new[] { before, after }.SelectMany(side => side.TakeWhile(point => !point.Label.IsBifurcation()));
    }
}
