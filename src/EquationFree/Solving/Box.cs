namespace EquationFree.Solving;

/// <summary>Bounds on each coordinate, which may be infinite.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    public Vector Clamp(Vector point) => point.MapIndexed((i, value) => Math.Clamp(value, Lower[i], Upper[i]));

    public bool Contains(int coordinate, double value) => value >= Lower[coordinate] && value <= Upper[coordinate];
}
