using EquationFree.Coarse;

namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// Enzyme kinetics for a substrate x and a complex y, on the fast time scale: x' = epsilon (-x + (x + kappa - lambda) y),
/// y' = x - (x + kappa) y. It has no closed form. Its fibres are curved, and its fast rate x + kappa varies along the manifold.
/// </summary>
internal sealed record MichaelisMenten(double Epsilon)
{
    public const double Kappa = 1;
    private const double Lambda = 0.5;

    /// <summary>The substrate as the coarse variable, lifted with no complex.</summary>
    public CoarseModel Model => SlowFastSystem.Integrate(Rate, x => [x[0], 0], u => [u[0]]);

    public double[] Rate(double[] u) => [Epsilon * (-u[0] + (u[0] + Kappa - Lambda) * u[1]), u[0] - (u[0] + Kappa) * u[1]];

    /// <summary>The slow manifold to O(epsilon^3), from expanding the invariance equation y' = (dy/dx) x' in epsilon.</summary>
    public double Manifold(double x)
    {
        var first = Kappa * Lambda * x / Math.Pow(x + Kappa, 4);
        var second = first * (2 * Kappa * Lambda - 3 * Lambda * x - Kappa * x - Kappa * Kappa) / Math.Pow(x + Kappa, 3);
        return x / (x + Kappa) + Epsilon * (first + Epsilon * second);
    }
}
