using EquationFree.Verification.Figures;

namespace EquationFree.Verification.Tables;

/// <summary>Draws the expected values against the actual ones.</summary>
internal static class ComparisonPanels
{
    private const int MostPoints = 2000;
    private const int MostMarkers = 120;

    /// <summary>The real numbers that differ most, in both tables, and their difference, over the key or the row.</summary>
    public static Panel[] OfWorst(IEnumerable<Need> compared, ColumnPair? key) =>
        compared.Where(need => need.Column is { Expected.IsNumeric: true, Actual.IsNumeric: true })
            .Reverse().MaxBy(need => (need.Share, need.Rows.Count)) is { } worst
            ? OfRows(worst.Column, worst.Column.Expected.Shape is null ? key : null, worst.Rows.All)
            : [];

    private static Panel[] OfRows(ColumnPair column, ColumnPair? key, IEnumerable<(int Expected, int Actual)> rows)
    {
        var byKey = key is { Expected.IsNumeric: true, Actual.IsNumeric: true };
        double X(Column? keys, int row) => byKey ? keys!.Values[row] : row + 1;
        (double, double)[] Points(Column? keys, Column values) =>
            [.. Enumerable.Range(0, values.Count).Select(row => (X: X(keys, row), values.Values[row])).OrderBy(point => point.X)];
        (double, double)[] differences =
        [
            .. rows.Select(row => (X: X(key?.Actual, row.Actual), column.Actual.Values[row.Actual] - column.Expected.Values[row.Expected]))
                .OrderBy(point => point.X),
        ];

        var x = new Axis(byKey ? key!.Title : "row");
        return
        [
            new Panel(x, new Axis(column.Title), Both(Points(key?.Expected, column.Expected), Points(key?.Actual, column.Actual))),
            new Panel(x, new Axis($"{column.Title}, actual - expected"), Actual(null, differences)),
        ];
    }

    /// <summary>Both curves, with the points that are furthest from the other.</summary>
    public static Panel OfCurve(ColumnPair x, ColumnPair y, IEnumerable<Difference> worst)
    {
        var series = Both([.. x.Expected.Values.Zip(y.Expected.Values)], [.. x.Actual.Values.Zip(y.Actual.Values)]);
        (double, double)[] strays =
            [.. worst.Where(each => each.Point?.Curve == y).Select(each => (each.Point!.Value.X, each.Point.Value.Y))];
        if (strays.Length > 0)
            series.Add(new Series("furthest apart", strays, Line.None, Marker.Diamond) { Colour = 0 });
        return new Panel(new Axis(x.Title), new Axis(y.Title), series);
    }

    private static List<Series> Both((double X, double Y)[] expected, (double X, double Y)[] actual) =>
    [
        new("expected", Thin(expected), Line.Solid, expected.Length <= MostMarkers ? Marker.Circle : Marker.None) { Colour = Series.Black },
        Actual("actual", actual),
    ];

    private static Series Actual(string? label, (double X, double Y)[] points) =>
        new(label, Thin(points), Line.Dashed, points.Length <= MostMarkers ? Marker.Dot : Marker.None) { Colour = 1 };

    /// <summary>Keeps the lowest and the highest of each run of points, so that no spike is lost.</summary>
    private static (double X, double Y)[] Thin((double X, double Y)[] points) => points.Length <= MostPoints ? points :
    [
        .. Enumerable.Range(0, points.Length).Chunk(2 * points.Length / MostPoints + 1)
            .SelectMany(run => new[] { run.MinBy(i => points[i].Y), run.MaxBy(i => points[i].Y) }.Order()).Select(i => points[i]),
    ];
}
