using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Integration;

namespace EquationFree.Simulators.SlowFast;

/// <summary>A microscopic ODE with a lifting and a restriction, whose flow is known in closed form.</summary>
/// <param name="Rate">The right-hand side.</param>
/// <param name="Flow">The exact solution after a time.</param>
/// <param name="Lift">The lifting.</param>
/// <param name="Restrict">The restriction.</param>
internal sealed record SlowFastSystem(
    Func<double[], double[]> Rate, Func<double, double[], double[]> Flow, Func<double[], double[]> Lift, Func<double[], double[]> Restrict)
    : ISimulator
{
    /// <summary>Bursts in closed form, solved with to round-off so that an error can be followed over many decades.</summary>
    public CoarseModel Exact => new(this) { Tolerance = 1e-14 };

    /// <summary>Bursts through the Runge-Kutta integrator, which knows only the right-hand side.</summary>
    public CoarseModel Integrated => Integrate(Rate, Lift, Restrict);

    public static CoarseModel Integrate(Func<double[], double[]> rate, Func<double[], double[]> lift, Func<double[], double[]> restrict) =>
        new(new OdeSimulator((u, _) => rate(u), lift, restrict) { Tolerance = 1e-14 }) { Tolerance = 1e-14, Noise = 1e-14 };

    // A burst takes microseconds, less than handing it to another thread would.
    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        return [.. bursts.Select(Answer)];
    }

    private BurstResult Answer(Burst burst)
    {
        var lifted = Lift(burst.X);
        var states = Array.ConvertAll(burst.Times, time => Flow(time, lifted));
        return new BurstResult([.. states.Select(Restrict)], states[^1]);
    }
}
