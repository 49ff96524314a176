using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper.Method;

/// <summary>An experiment with one figure, and one table of the same name that holds the figure's points.</summary>
internal sealed class Exhibit(string name, string title, string caption, Func<Notebook, Chart[]> run)
{
    private readonly Experiment experiment = new(title, notebook =>
    {
        var charts = run(notebook);
        var rows = charts.SelectMany((chart, k) => chart.Rows.Select(row => (Panel: $"{(char)('a' + k)}", row.Series, row.X, row.Y)))
            .ToList();
        var note = charts.Any(chart => chart.LeavesOut) ? " Each law is fitted to the filled points, not the open ones." : "";
        notebook.Record(new Figure(name, caption + note, [.. charts.Select(chart => chart.Panel)]));
        notebook.Record(name, new Table(
            Column.Of("panel", rows.Select(row => row.Panel)),
            Column.Of("series", rows.Select(row => row.Series)),
            Column.Of("x", rows.Select(row => row.X)),
            Column.Of("y", rows.Select(row => row.Y))));
    });

    public Claim Claim(string id, string source, string says, Expectation expectation, string toleranceReason) =>
        new(id, says, experiment, expectation) { Source = source, ToleranceReason = toleranceReason, Figure = name, Table = name };
}

/// <summary>One panel of an <see cref="Exhibit"/>, built series by series.</summary>
internal sealed class Chart(Axis horizontal, Axis vertical)
{
    private readonly List<Series> series = [];
    private int colours;

    public List<(string Series, double X, double Y)> Rows { get; } = [];

    /// <summary>Whether a fit left points out.</summary>
    public bool LeavesOut { get; private set; }

    public Panel Panel => new(horizontal, vertical, series);

    public static Chart OverHealing(string vertical) => SemiLog("K_0 t_skip", vertical);

    public static Chart SemiLog(string horizontal, string vertical) => new(new Axis(horizontal), new Axis(vertical, true));

    public static Chart LogLog(string horizontal, string vertical) => new(new Axis(horizontal, true), new Axis(vertical, true));

    /// <summary>Errors with their fitted law.</summary>
    public Chart Add(string label, RateFit fit)
    {
        LeavesOut |= fit.Used.Count < fit.Points.Count;
        return Add(label, fit.Points, fit.ToSeries(label, colours++));
    }

    public Chart Add(string label, IEnumerable<(double, double)> points, Line line = Line.Solid, Marker marker = Marker.Dot)
    {
        var data = new Series(label, [.. points], line, marker) { Colour = colours++ };
        return Add(label, data.Points, [data]);
    }

    /// <summary>A line to guide the eye, which is no data.</summary>
    public Chart Guide(string? label, Line line, params (double, double)[] points)
    {
        series.Add(new Series(label, points, line) { Colour = Series.Black });
        return this;
    }

    private Chart Add(string label, IEnumerable<(double X, double Y)> points, IEnumerable<Series> drawn)
    {
        Rows.AddRange(points.Select(point => (label, point.X, point.Y)));
        series.AddRange(drawn);
        return this;
    }
}

internal static class RateRecords
{
    /// <summary>Records the fit's rate, and what it rests on as the remark.</summary>
    public static RateFit Rate(this Notebook notebook, string quantity, RateFit fit)
    {
        notebook.Record(quantity, fit.Rate);
        notebook.Remark(quantity, fit.ToString());
        return fit;
    }
}
