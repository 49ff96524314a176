using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Plain simulation of all the cars.</summary>
internal static class Simulation
{
    /// <summary>The integrator's tolerance for a result, and the tighter one that shows the result's error.</summary>
    public const double Tolerance = 1e-11, Tighter = 1e-13;

    public static Ring RingAt(this Road road, double v0) =>
        new() { V0 = v0, H = road.SafetyDistance, Cars = road.Cars, Length = road.Length, InverseTau = road.InverseTau };

    /// <summary>The states at the ascending times.</summary>
    public static double[][] States(
        this Ring ring, double[] start, IEnumerable<double> times, double tolerance, CancellationToken cancellation)
    {
        using var integrator = new RingIntegrator(ring, start, tolerance);
        var (states, now) = (new List<double[]>(), 0.0);
        foreach (var time in times)
        {
            if (integrator.Advance(time - now, cancellation) is { } failure)
                throw new InvalidOperationException($"The simulation stopped: {failure.Message}.");
            states.Add(integrator.State());
            now = time;
        }

        return [.. states];
    }

    /// <summary>Sigma at the ascending times.</summary>
    public static double[] Sigmas(
        this Ring ring, double[] start, IEnumerable<double> times, double tolerance, CancellationToken cancellation) =>
        [.. ring.States(start, times, tolerance, cancellation).Select(state => ring.Sigma(state))];
}
