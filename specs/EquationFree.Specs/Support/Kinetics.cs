using EquationFree.Bursts;
using MathNet.Numerics.Distributions;

namespace EquationFree.Specs.Support;

/// <summary>The models of Cases/noisy/kinetics.py in this process, which is far quicker: Poisson leaping on N sites.</summary>
internal sealed class Kinetics(string model) : ISimulator
{
    private const double Leap = 0.1;

    // The change in each count, for each reaction.
    private readonly int[][] changes = model == "oxidation"
        ? [[1, 0, 0], [-1, 0, 0], [0, 2, 0], [-1, -1, 0], [0, 0, 1], [0, 0, -1]]
        : [[1], [-1]];

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    private static double Events(double mean, Random random) =>
        mean > 30 ? Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean))) : mean > 0 ? Poisson.Sample(random, mean) : 0;

    private BurstResult Run(Burst burst)
    {
        if (burst.X.Min() < 0 || burst.X.Sum() > 1)
            return BurstResult.Failed("no lattice has these shares");
        var (sites, random, now) = (burst.Parameters["N"], new MathNet.Numerics.Random.Xoshiro256StarStar(burst.Seed, false), 0.0);
        var (beta, extra) = (burst.Parameters["beta"], burst.Parameters.GetValueOrDefault("mu") + burst.Parameters.GetValueOrDefault("h"));
        var isDithered = burst.Lifting == "dither";
        var counts = Array.ConvertAll(burst.X, share => Math.Floor(share * sites + (isDithered ? random.NextDouble() : 0.5)));
        double[] After(double[] at, double time, bool isRandom)
        {
            var (next, rates) = ((double[])counts.Clone(), Rates(at, sites, beta, extra));
            for (var k = 0; k < rates.Length; k++)
            {
                var mean = Math.Max(0, rates[k]) * sites * time;
                var events = isRandom ? Events(mean, random) : mean;
                for (var i = 0; i < next.Length; i++)
                    next[i] += events * changes[k][i];
            }

            for (var i = 0; i < next.Length; i++)
                next[i] = Math.Clamp(next[i], 0, sites);
            return next;
        }

        return new BurstResult([.. burst.Times.Select(time =>
        {
            var leaps = (int)Math.Ceiling((time - now) / Leap - 1e-9);
            for (var leap = 0; leap < leaps; leap++)
                counts = After(After(counts, (time - now) / leaps / 2, isRandom: false), (time - now) / leaps, isRandom: true);
            now = time;
            return Array.ConvertAll(counts, count => count / sites);
        })]);
    }

    // Events for each site and unit of time. The extra parameter is mu or h.
    private double[] Rates(double[] counts, double sites, double beta, double extra)
    {
        var (a, b, c) = (counts[0] / sites, counts.Length > 1 ? counts[1] / sites : 0, counts.Length > 2 ? counts[2] / sites : 0);
        var (free, pull) = (1 - a - b - c, model == "ising" ? Math.Tanh(beta * (2 * a - 1 + extra)) : 0);
        return model switch
        {
            "oxidation" => [1.6 * free, 0.04 * a, beta * free * free, 4 * a * b, extra * free, 0.016 * c],
            "ising" => [(1 - a) * (1 + pull) / 2, a * (1 - pull) / 2],
            _ => [beta * a * (1 - a), a],
        };
    }
}
