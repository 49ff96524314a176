using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using MathNet.Numerics;
using MathNet.Numerics.Optimization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// Looks for changes of stability within a step. Multipliers are not smooth along a curve: where two collide, flat growth rates split with
/// no warning. Their matrix is smooth, so that is interpolated through the last few points, which costs no burst.
/// </summary>
internal sealed class BetweenRows
{
    /// <summary>The step is looked at in so many equal parts, and then more closely wherever a crossing is nearest.</summary>
    private const int Parts = 12;

    /// <summary>A window narrower than this share of a step is below any that the tracer could land in.</summary>
    private const double Narrowest = 1e-6;

    /// <summary>The interpolant's error is taken to be this many times what leaving out its furthest point changes.</summary>
    private const double Safety = 2;

    private readonly double[] shares;
    private readonly Matrix[] matrices;

    private BetweenRows(double[] shares, Matrix[] matrices) => (this.shares, this.matrices) = (shares, matrices);

    /// <summary>The bifurcations that an arc may hold beside those that its ends show.</summary>
    /// <param name="arc">The arc.</param>
    /// <param name="earlier">The points before it, nearest first, as far as the curve is smooth.</param>
    public static IEnumerable<PointLabel> Suspected(Arc arc, params Node[] earlier)
    {
        // At a pitchfork's tip a multiplier touches 1 by nature.
        if (!arc.To.Problem.HasStability || arc.Crosses || arc.To.IsInferred)
            return [];

        // The matrix jumps where a mode comes to be counted as wiped out by healing.
        static int WipedOut(Node node) => node.Spectrum.Modes.Count(mode => mode.Multiplier == 0);
        Node[] nodes = [.. earlier.Prepend(arc.From).Prepend(arc.To).TakeWhile(node => WipedOut(node) == WipedOut(arc.To))];
        if (nodes.Length < 2)
            return [];
        var shares = new double[nodes.Length];
        shares[0] = 1;
        for (var k = 2; k < nodes.Length; k++)
            shares[k] = shares[k - 1] - arc.Metric.Length(nodes[k].Position - nodes[k - 1].Position) / arc.Length;
        return SmoothMatrices(nodes).SelectMany(matrices => new BetweenRows(shares, matrices).Crossings(arc.IsDecided))
            .Select(multiplier => new Mode(multiplier, Noise: 0, Bias: 0))
            .SelectMany(mode => arc.To.Problem.HiddenBy(arc.To, mode)).Distinct();
    }

    // Where the whole matrix is not known, each turning pair has one of its own: the companion of its sum and product.
    private static IEnumerable<Matrix[]> SmoothMatrices(Node[] nodes)
    {
        var whole = nodes.Select(node => node.Linearisation.StepMatrix?.InUnitsOf(nodes[0].Metric.Scales)).OfType<Matrix>().ToArray();
        if (whole.Length == nodes.Length)
            return [whole];
        static Matrix Companion(Mode mode) =>
            Matrix.Build.DenseOfRowArrays([2 * mode.Multiplier.Real, -mode.Multiplier.MagnitudeSquared()], [1, 0]);
        return
            from mode in nodes[0].Spectrum.Modes
            where mode.Multiplier.Imaginary > 0
            let history = nodes.Skip(1).Aggregate<Node, Mode[]>([mode], (modes, node) => [.. modes, node.Spectrum.Like(modes[^1])])
            where nodes.Zip(history).All(each => each.First.Spectrum.IsComplex(each.Second) && each.Second.Sign == mode.Sign)
            select Array.ConvertAll(history, Companion);
    }

    // The product of |1 - m n| over all pairs of multipliers is a polynomial in the matrix, and is zero wherever one is on the unit circle.
    private static double Clearance(Complex[] multipliers) =>
        multipliers.SelectMany((one, k) => multipliers.Skip(k).Select(other => Math.Log((1 - one * other).Magnitude + double.Epsilon)))
            .Sum();

    private static int Unstable(Complex[] multipliers) => multipliers.Count(multiplier => multiplier.Magnitude >= 1);

    private static Complex Critical(Complex[] multipliers) => multipliers.MinBy(multiplier => Math.Abs(multiplier.Magnitude - 1));

    // The multipliers that cross and come back. If both ends are clear, also those that come within the interpolant's error of doing so.
    private IEnumerable<Complex> Crossings(bool isDecided)
    {
        if (!matrices.All(Vectors.IsFinite) || !shares.All(double.IsFinite))
            return [];
        var grid = Enumerable.Range(0, Parts + 1).Select(k => (Share: (double)k / Parts, Multipliers: At((double)k / Parts))).ToList();
        var counts = grid.ConvertAll(place => Unstable(place.Multipliers));
        var changes = Enumerable.Range(1, Parts).Where(k => counts[k] != counts[k - 1]).ToList();
        if (changes.Sum(k => Math.Abs(counts[k] - counts[k - 1])) > Math.Abs(counts[^1] - counts[0]))
            return changes.Select(k => Critical(grid[k].Multipliers));
        if (!isDecided)
            return [];

        // A crossing that the ends show is located in any case, so the parts beside it are passed over.
        var clearances = grid.ConvertAll(place => Clearance(place.Multipliers));
        return
            from k in Enumerable.Range(0, Parts + 1)
            let sides = (Before: Math.Max(0, k - 1), After: Math.Min(Parts, k + 1))
            where clearances[k] <= Math.Min(clearances[sides.Before], clearances[sides.After])
                && counts[sides.Before] == counts[sides.After]
            let share = Nearest(grid[sides.Before].Share, grid[sides.After].Share)
            where share is > Narrowest and < 1 - Narrowest && MayCrossAt(share, counts[k])
            select Critical(At(share));
    }

    private double Nearest(double from, double to) => GoldenSectionMinimizer.Minimum(
        ObjectiveFunction.ScalarValue(share => share < from || share > to ? double.MaxValue : Clearance(At(share))),
        from - Narrowest / 2,
        to + Narrowest / 2,
        Narrowest).MinimizingPoint;

    private bool MayCrossAt(double share, int unstable)
    {
        var (critical, rougher) = (Critical(At(share)), At(share, points: Math.Max(2, shares.Length - 1)));
        var error = Math.Abs(critical.Magnitude - rougher.MinBy(other => (other - critical).Magnitude).Magnitude);
        return Math.Abs(critical.Magnitude - 1) <= Safety * error
            || new[] { share - Narrowest, share + Narrowest }.Any(beside => Unstable(At(beside)) != unstable);
    }

    private Complex[] At(double share) => At(share, shares.Length);

    // By Lagrange's formula, through the nearest points.
    private Complex[] At(double share, int points)
    {
        double Weight(int k) => shares.Take(points).Where((_, j) => j != k)
            .Aggregate(1.0, (weight, other) => weight * (share - other) / (shares[k] - other));
        var matrix = matrices.Take(points).Select((each, k) => Weight(k) * each).Aggregate((sum, term) => sum + term);
        return [.. matrix.Eigen().EigenValues];
    }
}
