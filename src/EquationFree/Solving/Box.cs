namespace EquationFree.Solving;

/// <summary>Bounds on each coordinate, which may be infinite.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    public static Box Of(IReadOnlyList<(double Lower, double Upper)> intervals) =>
        new([.. intervals.Select(interval => interval.Lower)], [.. intervals.Select(interval => interval.Upper)]);

    public Vector Clamp(Vector point) => point.MapIndexed((i, value) => Math.Clamp(value, Lower[i], Upper[i]));

    public bool Contains(Vector point) => Clamp(point).Equals(point);

    public bool Contains(int coordinate, double value) => value >= Lower[coordinate] && value <= Upper[coordinate];
}
