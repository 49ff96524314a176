using EquationFree.Verification.Figures;

namespace EquationFree.Studies.Paper;

/// <summary>The two kinds of series that are drawn beside the curves.</summary>
internal static class Strokes
{
    /// <summary>Markers that are not joined; black for reference data.</summary>
    public static Series Marks(string? label, IReadOnlyList<(double, double)> points, Marker marker, int colour = Series.Black) =>
        new(label, points, Line.None, marker) { Colour = colour };

    /// <summary>A dotted black line, for an exact curve or a fitted law.</summary>
    public static Series Guide(string? label, IReadOnlyList<(double, double)> points) =>
        new(label, points, Line.Dotted) { Colour = Series.Black };
}
