using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>The stability of uniform flow from the simulator's equations alone: no Fourier modes, no derivative by hand.</summary>
internal static class UniformFlow
{
    private const double DifferenceStep = 1e-3;

    /// <summary>The real parts of the Jacobian's complex pairs of eigenvalues, falling.</summary>
    public static double[] GrowthRates(Ring ring) =>
        [.. Jacobian(ring, DifferenceStep).Evd(Symmetricity.Asymmetric).EigenValues.Where(value => value.Imaginary > 0)
            .Select(value => value.Real).OrderDescending()];

    /// <summary>The v0 at which the number of unstable pairs rises to that many, by the secant method from a guess.</summary>
    public static Quantity HopfV0(Road road, int pairs, double guess)
    {
        (double V0, double Rate) At(double v0) => (v0, GrowthRates(road.RingAt(v0))[pairs - 1]);
        var (previous, last) = (At(guess * (1 + 1e-6)), At(guess));
        for (var iteration = 0; iteration < 20; iteration++)
        {
            var slope = (last.Rate - previous.Rate) / (last.V0 - previous.V0);
            var step = -last.Rate / slope;
            if (Math.Abs(step) < 1e-10 * last.V0)
            {
                // The differences err in the entries that are proportional to v0. The eigensolver errs by some units in the last place.
                var ring = road.RingAt(last.V0);
                var (jacobian, refined) = (Jacobian(ring, DifferenceStep), Jacobian(ring, DifferenceStep / 2));
                var differencing = 2 * (jacobian - refined).InfinityNorm() / (road.InverseTau * road.UniformSlope);
                var rounding = 10 * Precision.DoublePrecision * jacobian.InfinityNorm() / Math.Abs(slope);
                return new(last.V0 + step, Math.Abs(step) + differencing + rounding);
            }

            (previous, last) = (last, At(last.V0 + step));
        }

        return Quantity.Unknown;
    }

    // Central differences of fourth order.
    private static Matrix<double> Jacobian(Ring ring, double step)
    {
        var uniform = ring.AtOptimalSpeeds([.. Enumerable.Repeat(ring.MeanHeadway, ring.Cars)]);
        Vector<double> Rate(int component, double shift)
        {
            double[] state = [.. uniform], rate = new double[uniform.Length];
            state[component] += shift;
            ring.Rate(state, rate);
            return Vector<double>.Build.Dense(rate);
        }

        return Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, uniform.Length)
            .Select(i => (8 * (Rate(i, step) - Rate(i, -step)) - (Rate(i, 2 * step) - Rate(i, -2 * step))) / (12 * step)));
    }
}
