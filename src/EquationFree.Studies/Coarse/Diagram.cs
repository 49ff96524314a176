using EquationFree.Continuation;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>
/// A curve as a table, and as the lines and labels of a bifurcation diagram. Coordinates are those of a node's position.
/// </summary>
internal static class Diagram
{
    public const string KeyOfCycles = "Cycles are drawn as their least and greatest values, with dots where stable and circles where not.";

    /// <summary>The palette's grey.</summary>
    private const int BandColour = 6;

    /// <summary>The parameters, last first; the healed variables; for a branch, its stability; and the labels.</summary>
    public static Table Table(IReadOnlyList<CurvePoint> points, string[] variables, string[] parameters)
    {
        var columns = parameters.Select((name, i) => Column.Of(name, points.Select(point => point.Parameters[i]))).Reverse()
            .Concat(variables.Select((name, i) => Column.Of(name, points.Select(point => point.Healed[i]))));
        return new Table(columns.Concat(Tags(points, hasStability: parameters.Length == 1)));
    }

    /// <summary>The columns of the stability, if there is one, and of the labels.</summary>
    public static IEnumerable<Column> Tags(IReadOnlyList<CurvePoint> points, bool hasStability)
    {
        if (hasStability)
            yield return Column.Of("stable", points.Select(point => point.IsStable));
        yield return Column.Of("label", points.Select(point => point.Label.Code()));
    }

    /// <summary>Lines with the same label as one, so that the legend names it once.</summary>
    public static IEnumerable<Series> Merged(IEnumerable<Series> lines) => lines.GroupBy(line => line.Label)
        .Select(same => same.First() with { Points = [.. same.SelectMany(line => line.Points.Append((double.NaN, double.NaN)))] });

    public static Series Marks(IEnumerable<(double X, double Y)> places) =>
        new(null, [.. places], Line.None, Marker.Square) { Colour = Series.Black };

    /// <summary>Solid where stable and dashed where not, with a marker on each special point.</summary>
    public static List<Series> Lines(IReadOnlyList<CurvePoint> points, int x, int y) => Lines(points, Plane(x, y));

    /// <summary>The same, given where each point lies.</summary>
    public static List<Series> Lines(IReadOnlyList<CurvePoint> points, Func<CurvePoint, (double X, double Y)> place)
    {
        (double, double) At(CurvePoint point) => place(point);
        var special = Marks(points.Where(point => point.Label != PointLabel.None).Select(At));
        if (points.All(point => !point.Node.Problem.HasStability))
            return [new Series(null, [.. points.Select(At)]), special];

        // A bifurcation point belongs to the lines on both its sides.
        string? Kind(int k) => k < 0 || k + 1 >= points.Count ? null
            : !points[k].IsDecided || !points[k + 1].IsDecided ? "undecided"
            : points[k].IsStable || points[k + 1].IsStable ? "stable"
            : "unstable";
        (double, double)[] Stroke(int k, string kind) =>
            Kind(k) == kind ? [At(points[k])] : Kind(k - 1) == kind ? [At(points[k]), (double.NaN, double.NaN)] : [];
        Series Part(string kind, Line line, int colour) =>
            new(kind, [.. points.SelectMany((_, k) => Stroke(k, kind))], line) { Colour = colour };
        Series OfCycles(string kind, Line line, int colour, Marker marker) =>
            Part(kind, line, colour) with { Label = $"{kind} cycle", Marker = marker };
        Series[] parts = points[0].Cycle is null
            ? [Part("stable", Line.Solid, 0), Part("unstable", Line.Dashed, 1), Part("undecided", Line.Dotted, 2)]
            :
            [
                OfCycles("stable", Line.Solid, 2, Marker.Dot), OfCycles("unstable", Line.Dashed, 3, Marker.Circle),
                OfCycles("undecided", Line.Dotted, 4, Marker.None),
            ];
        return [.. parts.Where(part => part.Points.Count > 0), special];
    }

    /// <summary>The band that error bars sweep out along a line.</summary>
    public static Series Band(IReadOnlyList<(double X, double Y)> points, IEnumerable<double> errors) =>
        new("error band", points, Line.Band) { Errors = [.. errors], Colour = BandColour };

    /// <summary>LP1, HB1 and so on for the labelled points in their order, numbered as in the names of quantities.</summary>
    public static List<string> Names(IReadOnlyList<CurvePoint> points)
    {
        var labels = points.Select(point => point.Label).Where(label => label != PointLabel.None).ToList();
        return [.. labels.Select((label, k) => Invariant($"{label.Code()}{labels.Take(k + 1).Count(earlier => earlier == label)}"))];
    }

    public static List<Annotation> Labels(IReadOnlyList<CurvePoint> points, int x, int y) => Labels(points, Plane(x, y));

    public static List<Annotation> Labels(IReadOnlyList<CurvePoint> points, Func<CurvePoint, (double X, double Y)> place) =>
    [
        .. points.Where(point => point.Label != PointLabel.None).Select(place)
            .Zip(Names(points), (at, name) => new Annotation(name, at.X, at.Y)),
    ];

    private static Func<CurvePoint, (double X, double Y)> Plane(int x, int y) => point => (point.Node.Position[x], point.Node.Position[y]);
}
