using EquationFree.Continuation;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>
/// A curve as a table, and as the lines and labels of a bifurcation diagram. Coordinates count the variables, then the parameters.
/// </summary>
internal static class Diagram
{
    /// <summary>The parameters, last first; the healed variables; for a branch, its stability; and the labels.</summary>
    public static Table Table(IReadOnlyList<CurvePoint> points, string[] variables, string[] parameters)
    {
        var columns = parameters.Select((name, i) => Column.Of(name, points.Select(point => point.Parameters[i]))).Reverse()
            .Concat(variables.Select((name, i) => Column.Of(name, points.Select(point => point.Healed[i]))));
        if (parameters.Length == 1)
            columns = columns.Append(Column.Of("stable", points.Select(point => point.IsStable)));
        return new Table(columns.Append(Column.Of("label", points.Select(point => point.Label.Code()))));
    }

    /// <summary>Solid where stable and dashed where not, with a marker on each special point.</summary>
    public static List<Series> Lines(IReadOnlyList<CurvePoint> points, int x, int y)
    {
        (double, double) At(CurvePoint point) => (point.Node.Position[x], point.Node.Position[y]);
        var labelled = points.Where(point => point.Label != PointLabel.None);
        var special = new Series(null, [.. labelled.Select(At)], Line.None, Marker.Square) { Colour = Series.Black };
        if (points.All(point => point.Multipliers.Count == 0))
            return [new Series(null, [.. points.Select(At)]), special];

        // A bifurcation point belongs to the lines on both its sides.
        bool Joins(int k, bool stable) => k >= 0 && k + 1 < points.Count && (points[k].IsStable || points[k + 1].IsStable) == stable;
        (double, double)[] Stroke(int k, bool stable) =>
            Joins(k, stable) ? [At(points[k])] : Joins(k - 1, stable) ? [At(points[k]), (double.NaN, double.NaN)] : [];
        Series Part(bool stable) =>
            new(stable ? "stable" : "unstable", [.. points.SelectMany((_, k) => Stroke(k, stable))], stable ? Line.Solid : Line.Dashed)
            {
                Colour = stable ? 0 : 1,
            };
        return [.. new[] { Part(true), Part(false) }.Where(part => part.Points.Count > 0), special];
    }

    /// <summary>LP1, HB1 and so on, numbered as in the names of quantities.</summary>
    public static List<Annotation> Labels(IReadOnlyList<CurvePoint> points, int x, int y) =>
    [
        .. points.Where(point => point.Label != PointLabel.None).GroupBy(point => point.Label).SelectMany(kind => kind.Select((point, k) =>
            new Annotation(Invariant($"{kind.Key.Code()}{k + 1}"), point.Node.Position[x], point.Node.Position[y]))),
    ];
}
