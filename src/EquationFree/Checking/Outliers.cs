using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>Orders rows for a budget that may not reach them all. One that lies in line with its neighbours is the best to skip.</summary>
internal static class Outliers
{
    /// <summary>A row is compared with the polynomial through so many others, which are the nearest in the table.</summary>
    private const int Neighbours = 6;

    /// <summary>The rows, those first that lie furthest from where their neighbours put them.</summary>
    public static IEnumerable<int> First(StatedCurve curve, IEnumerable<int> rows) =>
        rows.OrderByDescending(index => Departure(curve, index));

    // By Lagrange's formula, against the signed distance from the row.
    private static double Departure(StatedCurve curve, int index)
    {
        var widths = curve.Setting.Ranges.Select(parameter => parameter.Range.Upper - parameter.Range.Lower).ToVector();
        Vector Place(int k) => (curve.Rows[k].Cycle?.Maxima ?? curve.Rows[k].Healed).PointwiseDivide(curve.Rows[index].Scales)
            .Concat(curve.Rows[k].Start.Parameters.PointwiseDivide(widths)).ToVector();

        // A point with two labels has two rows.
        var offsets = Enumerable.Range(index - Neighbours, 2 * Neighbours + 1).Where(k => k >= 0 && k < curve.Rows.Count && k != index)
            .OrderBy(k => Math.Abs(k - index)).Take(Neighbours)
            .Select(k => (Side: Math.Sign(k - index), Offset: Place(k) - Place(index))).Distinct().ToList();
        var distances = offsets.ConvertAll(other => other.Side * other.Offset.L2Norm());
        double Weight(int k) =>
            distances.Where((_, j) => j != k).Aggregate(1.0, (weight, other) => weight * other / (other - distances[k]));
        return offsets.Select((other, k) => Weight(k) * other.Offset).Aggregate(0 * Place(index), (sum, term) => sum + term).InfinityNorm();
    }
}
