using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>Orders rows for a budget that may not reach all of them. A row that lies in line with rows that rest is the best to skip.</summary>
internal static class Outliers
{
    /// <summary>A row is compared with the polynomial through so many rows on each side.</summary>
    private const int Neighbours = 3;

    /// <summary>The rows, those first that lie furthest from where their neighbours put them.</summary>
    public static IEnumerable<int> First(StatedCurve curve, IEnumerable<int> rows) => rows.OrderByDescending(index => Departure(curve, index));

    private static double Departure(StatedCurve curve, int index)
    {
        if (index < Neighbours || index + Neighbours >= curve.Rows.Count)
            return double.PositiveInfinity;
        var (row, near) = (curve.Rows[index], curve.Rows.Skip(index - Neighbours).Take(2 * Neighbours + 1).ToList());
        var widths = curve.Setting.Ranges.Select(parameter => parameter.Range.Upper - parameter.Range.Lower).ToVector();
        var places = near.ConvertAll(each => (each.Cycle?.Maxima ?? each.Healed).PointwiseDivide(row.Scales)
            .Concat(each.Start.Parameters.PointwiseDivide(widths)).ToVector());

        // Lagrange's formula, against the distance from the row along the chord between its two neighbours.
        var chord = places[Neighbours + 1] - places[Neighbours - 1];
        var others = places.Where((_, k) => k != Neighbours).Select(place => place - places[Neighbours]).ToList();
        var distances = others.ConvertAll(offset => offset * chord);
        double Weight(int k) => distances.Where((_, j) => j != k).Aggregate(1.0, (weight, other) => weight * other / (other - distances[k]));
        var departure = others.Select((offset, k) => Weight(k) * offset).Aggregate((sum, term) => sum + term).InfinityNorm();
        return double.MinNumber(departure, double.PositiveInfinity);
    }
}
