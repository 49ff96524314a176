using SkiaSharp;

namespace EquationFree.Reporting.Figures;

/// <summary>One line of text in a figure. It is drawn as outlines of the embedded font, so that no installed font is needed.</summary>
internal sealed record Lettering(string Text, float Size)
{
    private static readonly SKTypeface Typeface =
        SKTypeface.FromStream(typeof(Lettering).Assembly.GetManifestResourceStream("DejaVuSans.ttf"));

    public float Width => Outline(null);

    /// <summary>The text in smaller type if that makes it fit, and cut short if even small type does not.</summary>
    public Lettering Within(float width)
    {
        const float smallest = 8.5f;
        var size = Size * width / Width;
        if (!(size < smallest))
            return size < Size ? this with { Size = size } : this;
        return new Lettering(Text[..Math.Max(0, (int)(Text.Length * size / smallest) - 2)] + "…", smallest);
    }

    /// <summary>Draws the text with its middle at height y. An <paramref name="anchor"/> of 0 puts its start at x, and 1 its end.</summary>
    public void Draw(SKCanvas canvas, float x, float y, float anchor = 0, bool halo = false)
    {
        using var path = new SKPath();
        var width = Outline(path);
        path.Offset(x - anchor * width, y + 0.36f * Size);
        using var white = new SKPaint { IsAntialias = true, Color = SKColors.White, IsStroke = true, StrokeWidth = 2.5f };
        white.StrokeJoin = SKStrokeJoin.Round;
        if (halo)
            canvas.DrawPath(path, white);
        using var ink = new SKPaint { IsAntialias = true, Color = Palette.Ink.ToSKColor() };
        canvas.DrawPath(path, ink);
    }

    private float Outline(SKPath? path)
    {
        var x = 0f;
        foreach (var (run, script) in Notation.Runs(Text))
        {
            var text = string.Concat(run.Select(letter => char.IsControl(letter) ? ' ' : letter));
            using var font = new SKFont(Typeface, script == Script.Normal ? Size : 0.74f * Size);
            (font.Hinting, font.LinearMetrics, font.Subpixel) = (SKFontHinting.None, true, true);
            if (path is not null && text.Length > 0)
            {
                var drop = script switch { Script.Sub => 0.22f, Script.Super => -0.38f, _ => 0 };
                using var outline = font.GetTextPath(text, new SKPoint(x, drop * Size));
                path.AddPath(outline);
            }

            x += font.MeasureText(text);
        }

        return x;
    }
}
