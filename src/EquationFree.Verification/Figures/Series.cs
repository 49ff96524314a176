namespace EquationFree.Verification.Figures;

/// <summary>Points drawn in one style. A point that is not finite breaks the line.</summary>
/// <param name="Label">Its entry in the legend, or null for none.</param>
/// <param name="Points">The points, in order along the line.</param>
/// <param name="Line">How the points are joined.</param>
/// <param name="Marker">How each point is marked.</param>
public sealed record Series(string? Label, IReadOnlyList<(double X, double Y)> Points, Line Line = Line.Solid, Marker Marker = Marker.None)
{
    /// <summary>The <see cref="Colour"/> of reference data and fitted laws.</summary>
    public const int Black = -1;

    /// <summary>An index into the report's palette, or <see cref="Black"/>; by default the series' place in its panel.</summary>
    public int? Colour { get; init; }

    /// <summary>Half-widths of vertical error bars, one for each point.</summary>
    public IReadOnlyList<double>? Errors { get; init; }

    /// <summary>For a <see cref="Line.Band"/>: its horizontal half-widths, one for each point.</summary>
    internal IReadOnlyList<double>? Widths { get; init; }
}

/// <summary>How the points of a series are joined.</summary>
public enum Line
{
    /// <summary>Not at all.</summary>
    None,

    /// <summary>By a solid line, as on a stable branch.</summary>
    Solid,

    /// <summary>By a dashed line, as on an unstable branch.</summary>
    Dashed,

    /// <summary>By a dotted line, as for a fitted law.</summary>
    Dotted,

    /// <summary>By a pale band, as wide as the series' errors.</summary>
    Band,
}

/// <summary>How the points of a series are marked.</summary>
public enum Marker
{
    /// <summary>Not at all.</summary>
    None,

    /// <summary>By a small filled circle.</summary>
    Dot,

    /// <summary>By an open circle.</summary>
    Circle,

    /// <summary>By a filled square.</summary>
    Square,

    /// <summary>By an open diamond.</summary>
    Diamond,

    /// <summary>By a cross.</summary>
    Cross,
}
