namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>The traffic model's parameters but for v0, which is an unknown of a travelling wave. The defaults are the paper's.</summary>
/// <param name="Cars">The number of cars, N.</param>
/// <param name="SafetyDistance">The inflection point of the optimal velocity, h.</param>
internal sealed record Road(int Cars = 60, double SafetyDistance = 1.2)
{
    /// <summary>The length of the ring, L; by default one unit a car.</summary>
    public double Length { get; init; } = Cars;

    /// <summary>The drivers' sensitivity, 1/tau.</summary>
    public double InverseTau { get; init; } = 1.7;

    public double MeanHeadway => Length / Cars;

    /// <summary>V'(L/N) / v0.</summary>
    public double UniformSlope => Math.Pow(Math.Cosh(MeanHeadway - SafetyDistance), -2);

    /// <summary>The change of phase from one car to the next in a wave with that many crests round the ring.</summary>
    public double Wavenumber(int mode) => 2 * Math.PI * mode / Cars;

    /// <summary>The v0 at which that mode of the uniform flow turns unstable, by the paper's formula of section 6.3.</summary>
    public double HopfV0(int mode)
    {
        // sin(pi x) is exact at whole x, so mode N/2 divides by a true zero.
        var (sin, cos) = double.SinCosPi(2.0 * mode / Cars);
        return InverseTau * (1 - cos) / (sin * sin * UniformSlope);
    }
}
