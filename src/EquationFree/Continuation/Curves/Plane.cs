using EquationFree.Solving;

namespace EquationFree.Continuation.Curves;

/// <summary>The positions y with Normal · y = Offset.</summary>
internal sealed record Plane(Vector Normal, double Offset)
{
    /// <summary>The coordinate that the plane holds fixed, if that is all it does.</summary>
    public int? Coordinate { get; private init; }

    public static Plane Fixing(int coordinate, double value, int size) =>
        new(Vector.Build.Dense(size).With(coordinate, 1), value) { Coordinate = coordinate };

    /// <summary>The plane through a point that is perpendicular, in scaled coordinates, to a direction.</summary>
    public static Plane Across(Vector direction, Vector through, Metric metric)
    {
        var normal = direction.PointwiseDivide(metric.Scales).PointwiseDivide(metric.Scales) / metric.Length(direction);
        return new Plane(normal, normal.DotProduct(through));
    }

    /// <summary>Removes the round-off from a coordinate that should be exactly the fixed value.</summary>
    public Vector Snap(Vector position) => Coordinate is { } fixedOne ? position.With(fixedOne, Offset) : position;
}
