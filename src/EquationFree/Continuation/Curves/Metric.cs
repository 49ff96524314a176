namespace EquationFree.Continuation.Curves;

/// <summary>Lengths and angles among positions, with each coordinate taken as a share of its scale.</summary>
/// <param name="Scales">The size of a significant change in each coordinate.</param>
internal sealed record Metric(Vector Scales)
{
    public double Length(Vector vector) => vector.PointwiseDivide(Scales).L2Norm();

    public double Dot(Vector left, Vector right) => left.PointwiseDivide(Scales).DotProduct(right.PointwiseDivide(Scales));

    public double Angle(Vector left, Vector right) => Math.Acos(Math.Clamp(Dot(left, right) / (Length(left) * Length(right)), -1, 1));
}
