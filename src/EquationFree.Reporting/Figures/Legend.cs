using ScottPlot;
using SkiaSharp;

namespace EquationFree.Reporting.Figures;

/// <summary>The legend of a panel, in as many columns as fit. It stands under the axes, where it can hide no data.</summary>
internal sealed class Legend
{
    private const float Sample = 24, Gap = 6, Gutter = 16, RowHeight = 18, TextSize = 11.5f;
    private const int MostEntries = 40;

    private readonly List<(Pen? Pen, Lettering Label)> entries;
    private readonly float[] columns;

    public Legend(IEnumerable<Pen> pens, float width)
    {
        var labelled = pens.Where(pen => !string.IsNullOrEmpty(pen.Series.Label))
            .DistinctBy(pen => (pen.Series.Label, pen.Series.Line, pen.Series.Marker, pen.Colour.ARGB))
            .ToList();
        entries = [.. labelled.Take(MostEntries)
            .Select(pen => (pen, new Lettering(pen.Series.Label!, TextSize).Within(width - Sample - Gap)))];
        if (labelled.Count > MostEntries)
            entries.Add((null, new Lettering(Invariant($"and {labelled.Count - MostEntries} more"), TextSize)));

        var widths = entries.ConvertAll(entry => Sample + Gap + entry.Label.Width + Gutter);
        do
            columns = [.. widths.Chunk(++Rows).Select(column => column.Max())];
        while (Width > width && columns.Length > 1);
    }

    public float Width => columns.Sum() - Gutter;

    public float Height => entries.Count == 0 ? 0 : Rows * RowHeight + 4;

    private int Rows { get; }

    public void Draw(SKCanvas canvas, float left, float top)
    {
        using var paint = Paint.NewDisposablePaint();
        foreach (var (index, (pen, label)) in entries.Index())
        {
            var (x, y) = (left + columns.Take(index / Rows).Sum(), top + (index % Rows + 0.5f) * RowHeight);
            label.Draw(canvas, x + Sample + Gap, y);
            if (pen is null)
                continue;
            Drawing.DrawLine(canvas, paint, new Pixel(x, y), new Pixel(x + Sample, y), pen.LineStyle);
            paint.SKPathEffect = null!;
            Drawing.DrawMarker(canvas, paint, new Pixel(x + Sample / 2, y), pen.MarkerStyle);
        }
    }
}
