using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>Chooses the points of a curve that are audited.</summary>
internal static class Sampling
{
    /// <summary>The points spread evenly along the curve, and the most near misses, beside the labelled ones.</summary>
    private const int Spread = 4, MostNearMisses = 4;

    /// <summary>
    /// A corner, or a tip, is audited by the points this far to its sides, since another setting may move the corner past nearer ones.
    /// </summary>
    private const double BesideCorner = 0.01;

    /// <summary>
    /// A dip in a mode's distance from instability is a near miss if it is below this share of that distance on both sides.
    /// </summary>
    private const double Dip = 0.5;

    public static List<int> Rows(Branch branch, Extent extent, IEnumerable<int> nearMisses)
    {
        var nodes = branch.Points.Select(point => point.Node).ToList();
        var lengths = new double[nodes.Count];
        for (var row = 1; row < lengths.Length; row++)
            lengths[row] = lengths[row - 1] + extent.Distance(nodes[row - 1], nodes[row]);

        var smooth = Enumerable.Range(0, nodes.Count).Where(row => !nodes[row].IsInferred).ToList();
        int Nearest(IEnumerable<int> rows, double length) => rows.MinBy(row => Math.Abs(lengths[row] - length));
        var spread = Enumerable.Range(0, Spread).Select(k => Nearest(smooth, lengths[^1] * (k + 0.5) / Spread));
        var labelled = smooth.Where(row => nodes[row].Label is not (PointLabel.None or PointLabel.GaveUp));
        var besideCorners = Enumerable.Range(0, nodes.Count).Except(smooth).Where(row => nodes[row].Label != PointLabel.None)
            .SelectMany(corner => new[] { -1, 1 }.Where(side => smooth.Any(row => side * (row - corner) > 0))
                .Select(side => Nearest(smooth.Where(row => side * (row - corner) > 0), lengths[corner] + side * BesideCorner)));

        // A point that was not corrected onto the curve does not show how far the curve itself moves. Its neighbours do.
        var besideUncorrected = smooth.Where(row => new[] { row - 1, row + 1 }
            .Any(other => nodes.ElementAtOrDefault(other)?.Approach == Approach.Interpolation));
        return [.. labelled.Union(spread).Union(besideCorners).Union(besideUncorrected).Union(nearMisses.Intersect(smooth)).Order()];
    }

    /// <summary>
    /// The rows at which a mode comes closest to changing its stability, and then draws back. Oscillations and real modes are taken apart,
    /// since one may do so just where the other crosses.
    /// </summary>
    public static IEnumerable<int> NearMisses(Branch branch) => NearMisses(branch, turning: true).Union(NearMisses(branch, turning: false));

    private static IEnumerable<int> NearMisses(Branch branch, bool turning)
    {
        bool Crosses(Node node) => node.Approach == Approach.Interpolation || node.Label.IsOscillatory() == turning;
        double Margin(Node node) => node.Label.IsBifurcation() && Crosses(node)
            ? 0
            : node.Spectrum.Modes.Where(mode => node.Spectrum.IsComplex(mode) == turning).Select(mode => Math.Abs(mode.Growth))
                .DefaultIfEmpty(0).Min();
        var margins = branch.Points.Select(point => Margin(point.Node)).ToList();
        bool Rises(int row, int direction) => Enumerable.Range(1, margins.Count).Select(k => row + direction * k)
            .TakeWhile(other => other >= 0 && other < margins.Count && margins[other] >= margins[row])
            .Any(other => Dip * margins[other] > margins[row]);
        return Enumerable.Range(0, margins.Count).Skip(1)
            .Where(row => margins[row] > 0 && margins[row] < margins[row - 1] && Rises(row, -1) && Rises(row, 1))
            .OrderBy(row => margins[row]).Take(MostNearMisses);
    }
}
