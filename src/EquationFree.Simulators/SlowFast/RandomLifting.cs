namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// A random nonlinear lifting into the hidden coordinates (s, z). Its slow part has an inverse in closed form, and its fast part stays
/// clear of the slow manifold z = 0.
/// </summary>
internal sealed class RandomLifting(Random random, int slow, int fast, double nonlinearity, double side)
{
    private readonly (double Gain, double Shift, double Bend)[] axes =
    [
        .. Enumerable.Range(0, slow)
            .Select(_ => (random.Uniform(0.7, 1.3), random.Uniform(-0.1, 0.1), nonlinearity * random.Uniform(-0.4, 0.4))),
    ];

    private readonly (double[][] Forward, double[][] Back) rotation = random.Rotation(slow);
    private readonly double[] offsets = [.. Enumerable.Range(0, fast).Select(_ => side * random.Uniform(0.4, 0.7))];
    private readonly Waves ripples = new(random, slow, fast, 0.3);

    public double[] Lift(double[] x)
    {
        double[] hidden = [.. SlowPart(x), .. offsets];
        ripples.Add(x, hidden.AsSpan(slow));
        return hidden;
    }

    // sinh(asinh(x) + bend) is the sinh-arcsinh map of Jones and Pewsey (2009): smooth, skewed, and invertible on the whole line.
    public double[] SlowPart(double[] x) =>
        rotation.Forward.Times([.. axes.Select((axis, i) => axis.Shift + axis.Gain * (Skew(x[i], axis.Bend) - Math.Sinh(axis.Bend)))]);

    /// <summary>The x that is lifted onto the fibre of s.</summary>
    public double[] Onto(double[] s) =>
        [.. axes.Zip(rotation.Back.Times(s), (axis, value) => Skew((value - axis.Shift) / axis.Gain + Math.Sinh(axis.Bend), -axis.Bend))];

    private static double Skew(double x, double bend) => x * Math.Cosh(bend) + Math.Sqrt(1 + x * x) * Math.Sinh(bend);
}
