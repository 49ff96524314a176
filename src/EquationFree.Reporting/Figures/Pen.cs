using EquationFree.Verification.Figures;
using ScottPlot;
using Line = EquationFree.Verification.Figures.Line;
using Marker = EquationFree.Verification.Figures.Marker;

namespace EquationFree.Reporting.Figures;

/// <summary>How a series is drawn, in its panel and in the legend.</summary>
internal sealed record Pen(Series Series, Color Colour)
{
    /// <summary>The colour of a band.</summary>
    public Color Pale => Colour.MixedWith(Colors.White, 0.62);

    public LineStyle LineStyle => new()
    {
        Color = Series.Line == Line.Band ? Pale : Colour,
        Width = Series.Line switch { Line.None => 0, Line.Band => 8, _ => 1.6f },
        Pattern = Series.Line switch
        {
            Line.Dashed => new LinePattern([6, 4], 0, "dashed"),
            Line.Dotted => new LinePattern([1.6f, 3.2f], 0, "dotted"),
            _ => LinePattern.Solid,
        },
    };

    public MarkerStyle MarkerStyle
    {
        get
        {
            var (shape, size) = Series.Marker switch
            {
                Marker.Dot => (MarkerShape.FilledCircle, 4.5f),
                Marker.Circle => (MarkerShape.OpenCircle, 7),
                Marker.Square => (MarkerShape.FilledSquare, 6.5f),
                Marker.Diamond => (MarkerShape.OpenDiamond, 9),
                Marker.Cross => (MarkerShape.Eks, 6.5f),

                // A line of one point would be invisible.
                _ when Series.Points.Count == 1 => (MarkerShape.FilledCircle, 4.5f),
                _ => (MarkerShape.None, 0),
            };
            return new MarkerStyle { Shape = shape, Size = size, FillColor = Colour, LineColor = Colour, LineWidth = 1.2f };
        }
    }
}
