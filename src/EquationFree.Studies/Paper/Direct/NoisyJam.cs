using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using MathNet.Numerics.Statistics;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>An ensemble of runs from one jam with noise added, and the run without noise.</summary>
internal sealed class NoisyJam
{
    public const double Noise = 0.5, End = 1000;
    public const int Runs = 64, Seed = 1;

    /// <summary>The tolerance of the paper's solver. The scatter between runs is a million times greater.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>An error bar is this many standard errors.</summary>
    private const double Z = 3;

    public NoisyJam(Ring ring, double[] jam, bool onPositions, CancellationToken cancellation)
    {
        (Ring, OnPositions) = (ring, onPositions);
        var random = new Random(Seed);
        States = Enumerable.Range(0, Runs).Select(_ => WithNoise(jam, random)).ToList()
            .SelectInParallel(start => ring.States(start, Times, Tolerance, cancellation), cancellation);
        Quiet = ring.Sigmas(jam, Times, Simulation.Tolerance, cancellation);
        Drift = Refinement.Of(Quiet[^1] - Quiet[0], ring.Sigmas(jam, [End], Simulation.Tighter, cancellation)[0] - Quiet[0]);
    }

    public static double[] Times { get; } = [.. Curves.Grid(0, 20, 40), .. Curves.Grid(30, End, 97)];

    public Ring Ring { get; }

    /// <summary>Whether the noise is added to the cars' positions, or else to their headways.</summary>
    public bool OnPositions { get; }

    /// <summary>The states by run and then by time.</summary>
    public double[][][] States { get; }

    /// <summary>Sigma at each time in the run without noise.</summary>
    public double[] Quiet { get; }

    /// <summary>The change of sigma over that run.</summary>
    public Quantity Drift { get; }

    public string Target => OnPositions ? "positions" : "headways";

    public override string ToString() => Invariant($"noise on the {Target}, v0 = {Ring.V0}");

    public double Sigma(double[][] run, double time) => Ring.Sigma(run[Array.IndexOf(Times, time)]);

    public int Jams(double[][] run, double time, double height) => run[Array.IndexOf(Times, time)][..Ring.Cars].Jams(height);

    public Quantity Mean(Func<double[][], double> ofRun)
    {
        var (mean, deviation) = States.Select(ofRun).MeanStandardDeviation();
        return new(mean, Z * deviation / Math.Sqrt(Runs));
    }

    /// <summary>A share of the runs, as the middle of Wilson's interval, which stays wide when no run, or every run, counts.</summary>
    public Quantity Share(Func<double[][], bool> counts)
    {
        double count = States.Count(counts);
        return new((count + Z * Z / 2) / (Runs + Z * Z), Z * Math.Sqrt(count * (1 - count / Runs) + Z * Z / 4) / (Runs + Z * Z));
    }

    // Noise on the headways is less its mean, since they must add up to the length of the road.
    private double[] WithNoise(double[] state, Random random)
    {
        double[] noise = [.. Enumerable.Range(0, Ring.Cars).Select(_ => Noise * (2 * random.NextDouble() - 1))];
        var mean = noise.Average();
        double Change(int car) => OnPositions ? noise[(car + 1) % Ring.Cars] - noise[car] : noise[car] - mean;
        return [.. state.Select((value, i) => i < Ring.Cars ? value + Change(i) : value)];
    }
}
