using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using MathNet.Numerics.Distributions;

namespace EquationFree.Specs.Support;

/// <summary>A flow with the parameters p and q, and white noise of a strength in each variable, by the midpoint rule.</summary>
internal sealed record Diffusion(Func<double[], double, double, double[]> Field, double Noise) : ISimulator
{
    public static Diffusion Switch { get; } = Of((x, p) => p + x - x * x * x, 0.02);

    public double Step { get; init; } = 0.05;

    /// <summary>The number of independent particles, whose mean is restricted.</summary>
    public int Particles { get; init; } = 1;

    /// <summary>The share of the runs that crash, wherever they are.</summary>
    public double Crashes { get; init; }

    public static Diffusion Of(Func<double, double, double> field, double noise) => new((s, p, _) => [field(s[0], p)], noise);

    public Branch Continue(
        double[] start, double p, double lower, double upper, int maxRuns = 12_000, double delta = 0.5, double healing = 0) =>
        new ImplicitStepper(new CoarseModel(this).With("p", p).With("q", 1), healing)
            .Continue(start, delta, new ParameterRange("p", lower, upper), new ContinuationOptions { MaxRuns = maxRuns });

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    private BurstResult Run(Burst burst)
    {
        var random = new MathNet.Numerics.Random.Xoshiro256StarStar(burst.Seed, false);
        if (random.NextDouble() < Crashes)
            return BurstResult.Failed("it crashed");
        var (p, q, now) = (burst.Parameters["p"], burst.Parameters.GetValueOrDefault("q"), 0.0);

        // The lifting "spread" has the same mean, but sets the particles apart.
        var apart = burst.Lifting == "spread" ? 0.8 : 0;
        var particles =
            Enumerable.Range(0, Particles).Select(k => burst.X.Select(x => x + (k % 2 == 0 ? apart : -apart)).ToArray()).ToList();
        return new BurstResult([.. burst.Times.Select(time =>
        {
            var steps = (int)Math.Ceiling((time - now) / Step - 1e-9);
            var dt = (time - now) / steps;
            foreach (var x in particles.SelectMany(particle => Enumerable.Repeat(particle, steps)))
            {
                var slope = Field([.. Field(x, p, q).Select((rate, i) => x[i] + dt / 2 * rate)], p, q);
                for (var i = 0; i < x.Length; i++)
                    x[i] += dt * slope[i] + Normal.Sample(random, 0, Noise * Math.Sqrt(dt));
            }

            now = time;
            return burst.X.Select((_, i) => particles.Average(x => x[i])).ToArray();
        })]);
    }
}
