using EquationFree.Bursts;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// A stochastic system with known moments: ds = -epsilon s dt + sigma dW and dz = -z dt + sigma dV, sampled from its exact transition
/// densities. The lifting is (x, 1) and the restriction s + z/2.
/// </summary>
internal sealed class OrnsteinUhlenbeck(double epsilon, double sigma) : Simulator
{
    public double Mean(double x, double time) => x * Math.Exp(-epsilon * time) + Math.Exp(-time) / 2;

    public double Variance(double time) => Variance(epsilon, time) + Variance(1, time) / 4;

    public override BurstResult Run(Burst burst, CancellationToken cancellation = default)
    {
        var random = new Xoshiro256StarStar(burst.Seed, threadSafe: false);
        double Advance(double value, double rate, double time) =>
            Normal.Sample(random, value * Math.Exp(-rate * time), Math.Sqrt(Variance(rate, time)));

        var (slow, fast, now) = (burst.X[0], 1.0, 0.0);
        var values = new List<double[]>();
        foreach (var time in burst.Times)
        {
            (slow, fast, now) = (Advance(slow, epsilon, time - now), Advance(fast, 1, time - now), time);
            values.Add([slow + fast / 2]);
        }

        return new BurstResult([.. values]);
    }

    private double Variance(double rate, double time) => sigma * sigma * (1 - Math.Exp(-2 * rate * time)) / (2 * rate);
}
