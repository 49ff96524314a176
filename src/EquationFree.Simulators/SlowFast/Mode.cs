namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// One or two variables that obey v' = (Growth - Saturation |v|^2) v + Frequency J v, with J a quarter turn.
/// With no frequency there is one.
/// </summary>
internal sealed record Mode(double Growth, double Frequency = 0, double Saturation = 0)
{
    public int Size => Frequency == 0 ? 1 : 2;

    public void Rate(ReadOnlySpan<double> v, Span<double> rate) => Turn(v, Growth - Saturation * SquaredNorm(v), Frequency, rate);

    // |v|^2 obeys a logistic equation, and the angle advances evenly.
    public void Flow(double time, ReadOnlySpan<double> v, Span<double> result)
    {
        var growth = Math.Exp(Growth * time);
        var factor = growth / Math.Sqrt(1 + Saturation * SquaredNorm(v) * (growth * growth - 1) / Growth);
        var (sin, cos) = Math.SinCos(Frequency * time);
        Turn(v, factor * cos, factor * sin, result);
    }

    private double SquaredNorm(ReadOnlySpan<double> v) => v[0] * v[0] + (Size == 2 ? v[1] * v[1] : 0);

    private void Turn(ReadOnlySpan<double> v, double along, double across, Span<double> result)
    {
        if (Size == 1)
            result[0] = along * v[0];
        else
            (result[0], result[1]) = (along * v[0] - across * v[1], along * v[1] + across * v[0]);
    }
}
