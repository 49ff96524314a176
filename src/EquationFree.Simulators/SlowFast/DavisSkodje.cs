namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// The system of Davis and Skodje (1999): x' = -x, y' = -g y + ((g - 1) x + g x^2) / (1 + x)^2. Its slow manifold is y = x / (1 + x) for
/// every g, and its fibres are vertical. The lifting (x, 1) is off the manifold, and the restriction x + y/2 does not invert it.
/// </summary>
/// <param name="Stiffness">The fast rate g, which is 1/epsilon.</param>
internal sealed record DavisSkodje(double Stiffness = 10)
{
    public SlowFastSystem System => new(Rate, Flow, x => [x[0], 1], u => [u[0] + u[1] / 2]);

    public static double Manifold(double x) => x / (1 + x);

    public static double ExactStep(double x, double delta) => x * Math.Exp(-delta);

    private double[] Rate(double[] u)
    {
        var (x, y, g) = (u[0], u[1], Stiffness);
        return [-x, -g * y + ((g - 1) * x + g * x * x) / ((1 + x) * (1 + x))];
    }

    private double[] Flow(double time, double[] u)
    {
        var x = ExactStep(u[0], time);
        return [x, Manifold(x) + (u[1] - Manifold(u[0])) * Math.Exp(-Stiffness * time)];
    }
}
