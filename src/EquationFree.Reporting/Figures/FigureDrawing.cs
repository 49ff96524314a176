using EquationFree.Verification.Figures;
using SkiaSharp;

namespace EquationFree.Reporting.Figures;

/// <summary>A PNG, with the size in points at which it is meant to be seen.</summary>
internal sealed record Picture(byte[] Png, int Width, int Height);

/// <summary>The panels of a figure, recorded once and then exported together or one by one.</summary>
internal sealed class FigureDrawing : IDisposable
{
    private const int PixelsPerPoint = 2;
    private const int Columns = 2;

    private readonly SKPicture[] panels;

    public FigureDrawing(Figure figure) => panels = figure.Panels switch
    {
        [] => [Alone(new Panel(new Axis(""), new Axis("")))],
        [var only] => [Alone(only)],
        var several => [.. several.Select((panel, i) => PanelPicture.Record(panel, $"({Letter(i)})  {panel.Title}", 440, 250))],
    };

    public Picture Whole() => Rasterise(panels);

    public IReadOnlyList<Picture> Panels() => [.. panels.Select(panel => Rasterise([panel]))];

    public byte[] Svg()
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(SizeOf(panels)), stream))
            Draw(canvas, panels);
        return stream.ToArray();
    }

    public void Dispose() => Array.ForEach(panels, panel => panel.Dispose());

    private static SKPicture Alone(Panel panel) => PanelPicture.Record(panel, panel.Title, 560, 320);

    private static string Letter(int index) => index < 26 ? $"{(char)('a' + index)}" : Letter(index / 26 - 1) + Letter(index % 26);

    private static float Height(SKPicture[] row) => row.Max(panel => panel.CullRect.Height);

    private static SKSizeI SizeOf(SKPicture[] panels) =>
        new((int)panels.Take(Columns).Sum(panel => panel.CullRect.Width), (int)panels.Chunk(Columns).Sum(Height));

    private static void Draw(SKCanvas canvas, SKPicture[] panels)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(SKRect.Create(SizeOf(panels)), white);
        var top = 0f;
        foreach (var row in panels.Chunk(Columns))
        {
            var left = (SizeOf(panels).Width - row.Sum(panel => panel.CullRect.Width)) / 2;
            foreach (var (column, panel) in row.Index())
                canvas.DrawPicture(panel, left + column * panel.CullRect.Width, top);
            top += Height(row);
        }
    }

    private static Picture Rasterise(SKPicture[] panels)
    {
        var size = SizeOf(panels);
        using var bitmap =
            new SKBitmap(PixelsPerPoint * size.Width, PixelsPerPoint * size.Height, SKColorType.Bgra8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(bitmap);
        canvas.Scale(PixelsPerPoint);
        Draw(canvas, panels);
        return new Picture(IndexedPng.Encode(bitmap), size.Width, size.Height);
    }
}
