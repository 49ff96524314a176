using EquationFree.Verification.Figures;
using ScottPlot;
using SkiaSharp;
using Panel = EquationFree.Verification.Figures.Panel;

namespace EquationFree.Reporting.Figures;

/// <summary>Lays out one panel: its title, its axes with their labels, and its legend.</summary>
internal static class PanelPicture
{
    private const float TickSize = 11, LabelSize = 13, Edge = 8, Right = 22, Below = 48;

    /// <summary>
    /// Records a panel of this width, whose frame has this height. Room for a heading is left if there is one, however empty.
    /// </summary>
    public static SKPicture Record(Panel panel, string? heading, float width, float frameHeight)
    {
        var pens = panel.Series.Zip(Palette.For(panel.Series), (series, colour) => new Pen(series, colour)).ToList();
        var y = new Scale(panel.Y, panel.Series.SelectMany(series => Ordinates(series, panel)));
        var left = Math.Max(62, 38 + Labels(y).Select(label => label.Text.Width).DefaultIfEmpty().Max());
        var frame = SKRect.Create(MathF.Round(left), heading is null ? 12 : 30, width - MathF.Round(left) - Right, frameHeight);
        var x = new Scale(panel.X, panel.Series.SelectMany(series => Abscissas(series, panel)), frame.Width / (0.64 * TickSize));
        var legend = new Legend(pens, width - 2 * Edge);
        var size = new SKSize(width, MathF.Ceiling(frame.Bottom + Below + legend.Height + 2));

        using var recorder = new SKPictureRecorder();
        var canvas = recorder.BeginRecording(SKRect.Create(size));
        var area = new DataArea(frame, x, y);
        area.Draw(canvas, size, pens, panel.Annotations);
        new Lettering(heading ?? "", LabelSize).Within(width - 2 * Edge).Draw(canvas, Edge, 14);

        foreach (var (position, text) in Labels(x))
            text.Draw(canvas, Math.Min(area.PixelOf(new Coordinates(position, 0)).X, width - 1 - text.Width / 2), frame.Bottom + 14, 0.5f);
        foreach (var (position, text) in Labels(y))
            text.Draw(canvas, frame.Left - 8, area.PixelOf(new Coordinates(0, position)).Y, 1);
        new Lettering(x.Label, LabelSize).Within(frame.Width + Right).Draw(canvas, frame.MidX, frame.Bottom + 34, 0.5f);
        legend.Draw(canvas, Math.Min(frame.MidX - legend.Width / 2, width - Edge - legend.Width), frame.Bottom + Below);
        canvas.RotateDegrees(-90, 15, frame.MidY);
        new Lettering(y.Label, LabelSize).Within(frame.Height + 2 * Edge).Draw(canvas, 15, frame.MidY, 0.5f);
        return recorder.EndRecording();
    }

    private static IEnumerable<(double Position, Lettering Text)> Labels(Scale scale) =>
        scale.Ticks.Where(tick => tick.Text is not null).Select(tick => (tick.Position, new Lettering(tick.Text!, TickSize)));

    private static IEnumerable<double> Abscissas(Series series, Panel panel) =>
        series.Points.Where(point => Shows(panel.Y, point.Y)).Select(point => point.X);

    private static IEnumerable<double> Ordinates(Series series, Panel panel)
    {
        foreach (var (i, (_, y)) in series.Points.Index().Where(point => Shows(panel.X, point.Item.X)))
        {
            yield return y;
            if (i >= (series.Errors?.Count ?? 0))
                continue;
            yield return y + series.Errors![i];

            // A bar that all but reaches zero would stretch a logarithmic axis without end.
            yield return panel.Y.Logarithmic ? Math.Max(y - series.Errors[i], y / 10) : y - series.Errors[i];
        }
    }

    private static bool Shows(Axis axis, double value) => double.IsFinite(value)
        && (!axis.Logarithmic || value > 0)
        && (axis.Range is not var (lower, upper) || !(lower < upper) || (value >= lower && value <= upper));
}
