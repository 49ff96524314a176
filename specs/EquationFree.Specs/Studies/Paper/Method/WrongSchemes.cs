using EquationFree.Coarse;
using EquationFree.Studies.Paper.Method;
using MathNet.Numerics.LinearAlgebra.Double;
using Complex = System.Numerics.Complex;

namespace EquationFree.Specs.Studies.Paper.Method;

/// <summary>Coarse schemes for which the theorem does not hold.</summary>
internal static class WrongSchemes
{
    public static double[] Explicit(ImplicitStepper stepper, double[] x, double delta) =>
        new ExplicitStepper(stepper.Model, stepper.HealingTime).Step(x, delta).Value;

    // P(0; y) = P(t_skip + delta; x).
    public static double[] OneSided(ImplicitStepper stepper, double[] x, double delta) =>
        (stepper with { HealingTime = 0 }).Step(x, stepper.HealingTime + delta).Value.X;

    public static StepDerivatives OneSidedDerivatives(ImplicitStepper stepper, double[] x, double delta) =>
        (stepper with { HealingTime = 0 }).Derivatives(x, stepper.HealingTime + delta).Value;

    public static CoarseStep Healing(Func<double, double> shorten) =>
        (stepper, x, delta) => (stepper with { HealingTime = shorten(stepper.HealingTime) }).Step(x, delta).Value.X;

    public static IReadOnlyList<Complex> ExplicitMultipliers(ImplicitStepper stepper, CoarseEquilibrium equilibrium)
    {
        var slopes = ExactDerivatives.Of(x => Explicit(stepper, x, 0), equilibrium.X).First;
        return [.. DenseMatrix.OfRowArrays(slopes.Chunk(equilibrium.X.Length)).Evd().EigenValues];
    }
}
