using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EquationFree.Simulators.Traffic;

/// <summary>Integrates the ring on the vector kernel, with error control. It owns its workspace, so it serves one thread.</summary>
internal sealed class RingIntegrator : IDisposable
{
    private const double MaxCarSteps = 1e11;

    private readonly IRingKernel kernel;
    private readonly double tolerance, stableStep;
    private readonly int cars, order;
    private double step, growth = 1;

    /// <param name="ring">The model.</param>
    /// <param name="state">The initial headways and speeds.</param>
    /// <param name="tolerance">The largest size allowed for the last term of a step's series, in any headway or speed.</param>
    /// <param name="vectorBits">512, 256 or 128; by default the widest that the processor has.</param>
    public RingIntegrator(Ring ring, ReadOnlySpan<double> state, double tolerance, int? vectorBits = null)
    {
        (this.tolerance, cars) = (tolerance, ring.Cars);

        // The cheapest order grows with the digits asked for, and is odd.
        order = Math.Clamp((int)(6.5 - Math.Log10(tolerance)) | 1, 9, TaylorKernel<Lanes512>.MaxOrder);

        // A series of order p damps exp(lambda t) out to about |lambda| t = 0.37 p + 1.3, well into the left half-plane. Error control
        // would find that limit too, but only by letting fast modes grow to the tolerance, which difference quotients see as noise.
        step = stableStep = (0.35 * order + 1) / FastestRate(ring);
        var bits = vectorBits ?? (Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128);
        kernel = Math.Min(bits / 64, cars) switch
        {
            >= 8 => new TaylorKernel<Lanes512>(ring, order),
            >= 4 => new TaylorKernel<Lanes256>(ring, order),
            _ => new TaylorKernel<Lanes128>(ring, order),
        };
        kernel.Load(state);
    }

    /// <summary>The steps tried so far. Each costs the same for every car.</summary>
    public long Steps { get; private set; }

    /// <summary>The headways and speeds now.</summary>
    public double[] State()
    {
        var state = new double[2 * cars];
        kernel.Store(state);
        return state;
    }

    /// <summary>Advances the state. Returns null, or why it could not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Failure? Advance(double duration, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        if (!(duration / stableStep * cars <= MaxCarSteps))
            return new Failure(FailureReason.TooManySteps, Invariant($"it would take over {MaxCarSteps:g1} steps of single cars"));
        for (var time = 0.0; time < duration;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!(step > 1e-9 * stableStep))
                return new Failure(FailureReason.StepTooSmall, "the state is not finite, or too rough to integrate");

            var last = step >= duration - time;
            var length = last ? duration - time : step;
            var error = kernel.TryStep(length) / tolerance;
            Steps++;
            if (error <= 1)
            {
                kernel.Accept();
                time = last ? duration : time + length;
            }

            // The last term grows like length^order; aim at half the tolerance. After a good step, the logarithm in that law is replaced
            // by its Padé approximant, and half the correction is applied one step late, so that the processor need not wait for it.
            // A step that was cut short to land says little about the next.
            if (!(error <= 1))
                (step, growth) = (length * (double.IsNaN(error) ? 0.1 : Math.Max(0.1, Math.Pow(2 * error, -1.0 / order))), 1);
            else if (!last)
                (step, growth) = (Math.Min(stableStep, length * growth), 1 + (1 - 2 * error) / (order * (1 + 2 * error)));
        }

        return null;
    }

    public void Dispose() => kernel.Dispose();

    // Where V is steepest, a wave of wavenumber k has rates with tau lambda² + lambda + v0 (1 - exp(ik)) = 0.
    private static double FastestRate(Ring ring)
    {
        const int Wavenumbers = 16;
        var (damping, fastest) = (ring.InverseTau / 2, 0.0);
        for (var j = 0; j <= Wavenumbers; j++)
        {
            var stiffness = ring.InverseTau * ring.V0 * (1 - Complex.FromPolarCoordinates(1, Math.PI * j / Wavenumbers));
            fastest = Math.Max(fastest, (damping + Complex.Sqrt(damping * damping - stiffness)).Magnitude);
        }

        return fastest;
    }
}
