using EquationFree.Verification.Figures;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;
using Line = EquationFree.Verification.Figures.Line;

namespace EquationFree.Reporting.Figures;

/// <summary>What lies within a panel's frame: the grid, the series with their error bars, and the annotations.</summary>
internal sealed class DataArea(SKRect frame, Scale x, Scale y)
{
    // Neighbours closer than this share of the frame, a tenth of a pixel, are drawn once.
    private const double Resolution = 2e-4;
    private const int MostAnnotations = 60;

    public SKPoint PixelOf(Coordinates at) => new(frame.Left + (float)at.X * frame.Width, frame.Bottom - (float)at.Y * frame.Height);

    public void Draw(SKCanvas canvas, SKSize panel, IReadOnlyList<Pen> pens, IReadOnlyList<Annotation> annotations)
    {
        using var plot = new Plot();
        var layout = new AnnotationLayout(frame);
        var shown = false;
        foreach (var pen in pens)
        {
            var points = Thin(pen.Series.Points.Select(point => At(point.X, point.Y)));
            if (!points.Exists(point => point.AreReal))
                continue;
            shown = true;
            if (pen.Series.Line == Line.Band)
            {
                AddBand(plot, pen);
                continue;
            }

            AddErrorBars(plot, pen);
            AddScatter(plot, points, pen.LineStyle, MarkerStyle.None);
            plot.Add.Plottable(new EndOfDashes());
            AddScatter(plot, points, LineStyle.None, pen.MarkerStyle);
            for (var i = 0; i < points.Count && annotations.Count > 0; i++)
            {
                var joined = i > 0 && pen.Series.Line != Line.None && points[i - 1].AreReal;
                if (points[i].AreReal)
                    layout.Avoid(PixelOf(points[i]), PixelOf(points[joined ? i - 1 : i]));
            }
        }

        Frame(plot, panel);
        plot.Render(canvas, new PixelRect(0, panel.Width, panel.Height, 0));
        var placed = annotations.Select(note => (note.Text, At: At(note.X, note.Y)));
        foreach (var (text, at) in placed.Where(note => note.At is { X: >= 0 and <= 1, Y: >= 0 and <= 1 }).Distinct().Take(MostAnnotations))
            layout.Draw(canvas, text, PixelOf(at));
        if (!shown)
            new Lettering("no values to show", 12).Draw(canvas, frame.MidX, frame.MidY, 0.5f, halo: true);
    }

    private static void AddScatter(Plot plot, List<Coordinates> points, LineStyle line, MarkerStyle marker)
    {
        var scatter = plot.Add.Scatter(points);
        (scatter.LineStyle, scatter.MarkerStyle) = (line, marker);
    }

    private static List<Coordinates> Thin(IEnumerable<Coordinates> points)
    {
        var kept = new List<Coordinates>();
        foreach (var point in points)
        {
            if (kept.Count == 0 ? point.AreReal : !(Math.Abs(point.X - kept[^1].X) + Math.Abs(point.Y - kept[^1].Y) < Resolution))
                kept.Add(point.AreReal ? point : Coordinates.NaN);
        }

        return kept;
    }

    private static NumericManual Marks(Scale scale) =>
        new([.. scale.Ticks.Select(tick => new ScottPlot.Tick(tick.Position, "", isMajor: tick.Text is not null))]);

    private Coordinates At(double abscissa, double ordinate) => new(x.Position(abscissa), y.Position(ordinate));

    // Each point's box of errors is swept to the next point's, by its two diagonals. Edges are drawn too, or seams would show.
    private void AddBand(Plot plot, Pen pen)
    {
        // On a logarithmic axis, a box that reaches zero runs out of the frame.
        static double Low(Scale scale, double value) => double.IsNaN(scale.Position(value)) ? -1 : scale.Position(value);
        Coordinates[] Corners((double X, double Y) point, double width, double height)
        {
            var (low, high) = (new Coordinates(Low(x, point.X - width), Low(y, point.Y - height)), At(point.X + width, point.Y + height));
            return [low, new(low.X, high.Y), high, new(high.X, low.Y)];
        }

        var boxes = pen.Series.Points.Select((point, k) => Corners(point, pen.Series.Widths?[k] ?? 0, pen.Series.Errors?[k] ?? 0)).ToList();
        var pieces = boxes.Zip(boxes.Skip(1)).Where(step => step.First[2].AreReal && step.Second[2].AreReal).SelectMany(step =>
            (Coordinates[][])[step.First, [step.First[0], step.First[2], step.Second[2], step.Second[0]],
                [step.First[1], step.First[3], step.Second[3], step.Second[1]]]);
        foreach (var piece in pieces.Select(corners => plot.Add.Polygon(corners)))
            (piece.FillColor, piece.LineColor, piece.LineWidth) = (pen.Pale, pen.Pale, 0.5f);
    }

    private void AddErrorBars(Plot plot, Pen pen)
    {
        var bars = pen.Series.Points.Zip(pen.Series.Errors ?? [])
            .Select(bar => (bar.First.X, bar.First.Y, Error: bar.Second))
            .Select(bar => (At: At(bar.X, bar.Y), Low: y.Position(bar.Y - bar.Error), High: y.Position(bar.Y + bar.Error)))
            .Where(bar => bar.At.AreReal && bar.High > bar.At.Y)
            .ToList();
        if (bars.Count == 0)
            return;

        // On a logarithmic axis, a bar that reaches zero runs out of the frame.
        var below = bars.ConvertAll(bar => bar.At.Y - (double.IsNaN(bar.Low) ? -1 : bar.Low));
        var above = bars.ConvertAll(bar => bar.High - bar.At.Y);
        var (xs, ys) = (bars.ConvertAll(bar => bar.At.X), bars.ConvertAll(bar => bar.At.Y));
        plot.Add.Plottable(new ScottPlot.Plottables.ErrorBar(xs, ys, null, null, above, below) { Color = pen.Colour, CapSize = 2.5f });
    }

    private void Frame(Plot plot, SKSize panel)
    {
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Layout.Fixed(new PixelPadding(frame.Left, panel.Width - frame.Right, panel.Height - frame.Bottom, frame.Top));
        plot.Axes.SetLimits(0, 1, 0, 1);
        plot.Axes.Color(Palette.Ink);
        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (Marks(x), Marks(y));
        plot.Grid.MajorLineColor = Palette.Grid;
    }

    /// <summary>ScottPlot leaves a line's dashes in its paint, and the SVG writer then warns on standard error at every marker.</summary>
    private sealed class EndOfDashes : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => rp.Paint.SKPathEffect = null!;
    }
}
