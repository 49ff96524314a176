using SkiaSharp;

namespace EquationFree.Reporting.Figures;

/// <summary>Sets each annotation near its point: inside the frame, clear of the others, and over as little data as can be.</summary>
internal sealed class AnnotationLayout(SKRect frame)
{
    private const float Cell = 3, TextSize = 11, Near = 6;

    private static readonly (int X, int Y)[] Directions = [(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)];
    private static readonly float[] Distances = [Near, 16, 30, 48];

    private readonly HashSet<(int, int)> inked = [];
    private readonly List<SKRect> taken = [];

    /// <summary>Notes that data is drawn along this segment.</summary>
    public void Avoid(SKPoint from, SKPoint to)
    {
        var steps = Math.Clamp((int)(SKPoint.Distance(from, to) / Cell), 1, 1000);
        for (var i = 0; i <= steps; i++)
            inked.Add(((int)(float.Lerp(from.X, to.X, i / (float)steps) / Cell), (int)(float.Lerp(from.Y, to.Y, i / (float)steps) / Cell)));
    }

    public void Draw(SKCanvas canvas, string text, SKPoint point)
    {
        var label = new Lettering(text, TextSize).Within(frame.Width - 8);
        var size = new SKSize(label.Width + 4, TextSize + 4);
        var box = Distances.SelectMany(distance => Directions.Select(direction => Beside(point, size, direction, distance)))
            .MinBy(candidate => Cost(candidate, point));
        taken.Add(box);

        var nearest = Nearest(box, point);
        using var leader = new SKPaint { IsAntialias = true, Color = SKColors.Gray, StrokeWidth = 0.7f };
        if (SKPoint.Distance(nearest, point) > 2 * Near)
            canvas.DrawLine(point, nearest, leader);
        label.Draw(canvas, box.MidX, box.MidY, 0.5f, halo: true);
    }

    private static SKPoint Nearest(SKRect box, SKPoint point) =>
        new(Math.Clamp(point.X, box.Left, box.Right), Math.Clamp(point.Y, box.Top, box.Bottom));

    private SKRect Beside(SKPoint point, SKSize size, (int X, int Y) direction, float distance)
    {
        distance /= float.Hypot(direction.X, direction.Y);
        var left = point.X + direction.X * distance + (direction.X - 1) * size.Width / 2;
        var top = point.Y + direction.Y * distance + (direction.Y - 1) * size.Height / 2;
        left = Math.Max(frame.Left + 1, Math.Min(left, frame.Right - size.Width - 1));
        return SKRect.Create(new SKPoint(left, Math.Clamp(top, frame.Top + 1, frame.Bottom - size.Height - 1)), size);
    }

    private float Cost(SKRect box, SKPoint point)
    {
        var distance = SKPoint.Distance(Nearest(box, point), point);
        var cost = 1000 * taken.Count(box.IntersectsWith) + (distance < Near - 1 ? 100 : MathF.Round(distance) / 5);
        for (var x = (int)(box.Left / Cell); x <= box.Right / Cell; x++)
        {
            for (var y = (int)(box.Top / Cell); y <= box.Bottom / Cell; y++)
                cost += inked.Contains((x, y)) ? 1 : 0;
        }

        return cost;
    }
}
