using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Coarse;

/// <summary>
/// A coarse state in the lifting's coordinates, and what healing makes of it. Only the healed state is free of the lifting.
/// </summary>
/// <param name="X">The argument of the lifting.</param>
/// <param name="Healed">P(t_skip; x).</param>
/// <param name="State">The microscopic state at the end of its burst, if the simulator returns one.</param>
public record CoarseState(double[] X, double[] Healed, object? State);

/// <summary>A fixed point of the implicit stepper, with its stability.</summary>
/// <param name="X">The argument of the lifting.</param>
/// <param name="Healed">P(t_skip; x).</param>
/// <param name="State">The microscopic state at the end of its burst, if the simulator returns one.</param>
/// <param name="Multipliers">The eigenvalues of the step over delta, largest modulus first. ln(multiplier)/delta is a growth rate.</param>
public record CoarseEquilibrium(double[] X, double[] Healed, object? State, IReadOnlyList<Complex> Multipliers)
    : CoarseState(X, Healed, State)
{
    /// <summary>Whether all multipliers lie inside the unit circle.</summary>
    public bool IsStable => Multipliers.All(multiplier => multiplier.Magnitude < 1);

    /// <summary>Solves dP(t_skip + delta)/dx v = lambda dP(t_skip)/dx v, the generalised eigenproblem of the paper's section 2.3.</summary>
    internal static Outcome<Complex[]> MultipliersOf(Matrix healed, Matrix stepped, Vector scales)
    {
        // Measuring the variables in their scales is a similarity, and keeps the eigensolver accurate when their sizes differ.
        var step = healed.Solve(stepped).InUnitsOf(scales);
        return step.IsFinite()
            ? step.Eigen().EigenValues.OrderByDescending(value => value.Magnitude).ThenByDescending(value => value.Imaginary).ToArray()
            : new Failure(FailureReason.Singular, "dP/dx is singular");
    }
}
