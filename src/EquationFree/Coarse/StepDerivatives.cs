using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>A step y = Phi(delta; x) with its derivatives in x.</summary>
/// <param name="Step">The result y.</param>
/// <param name="First">First[i][j] is dy_i / dx_j.</param>
/// <param name="Second">Second[i][j][k] is d^2 y_i / (dx_j dx_k).</param>
public sealed record StepDerivatives(CoarseState Step, double[][] First, double[][][] Second)
{
    /// <summary>Differentiates P(t_skip; y(x)) = P(t_skip + delta; x) twice, given the derivatives of the two sides.</summary>
    internal static Outcome<StepDerivatives> Of(CoarseState step, Jet healed, Jet stepped)
    {
        var inverse = healed.Jacobian.Inverse();
        var first = inverse * stepped.Jacobian;
        var bends = stepped.Hessians.Zip(healed.Hessians, (right, left) => right - first.Transpose() * left * first).ToArray();
        var second = inverse.EnumerateRows()
            .Select(row => row.Zip(bends, (weight, bend) => weight * bend).Aggregate((sum, term) => sum + term));
        return first.IsFinite()
            ? new StepDerivatives(step, first.ToRowArrays(), [.. second.Select(hessian => hessian.ToRowArrays())])
            : new Failure(FailureReason.Singular, "dP/dx is singular");
    }
}
