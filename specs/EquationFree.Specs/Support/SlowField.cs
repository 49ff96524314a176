using System.Globalization;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Specs.Support;

/// <summary>
/// A simulator whose equilibria are the roots of a field: s' = 0.02 field(s, p, q) and z' = -z. It restricts to s + z/2, which neither
/// lifting inverts, so only healed values can be right.
/// </summary>
internal sealed record SlowField(Func<double[], double, double, double[]> Field) : ISimulator
{
    public static SlowField Switch { get; } = Of((x, p) => p + x - x * x * x);

    public static double SwitchFold { get; } = 2 / Math.Sqrt(27);

    /// <summary>The standard deviation of a kick to the slow variables at each restriction.</summary>
    public double Noise { get; init; }

    /// <summary>If set, the kicks come from here instead of the burst's seed.</summary>
    public Random OwnRandom { get; init; }

    public int Digits { get; init; } = 17;

    /// <summary>The state about which the liftings distort.</summary>
    public double Offset { get; init; }

    /// <summary>Called for each burst, before it runs.</summary>
    public Action<Burst> Watch { get; init; }

    public static SlowField Of(Func<double, double, double> field) => new((s, p, _) => [field(s[0], p)]);

    public Branch Continue(
        double[] start, double p, double lower, double upper, ContinuationOptions options = null, double healingTime = 16) =>
        new ImplicitStepper(new CoarseModel(this).With("p", p).With("q", 1), healingTime)
            .Continue(start, 5, new ParameterRange("p", lower, upper), options);

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    private BurstResult Run(Burst burst)
    {
        Watch?.Invoke(burst);
        var (slow, fast) = burst.Lifting == "skewed" ? (1.1, -0.9) : (0.8, 0.6);
        var random = OwnRandom ?? (Noise > 0 ? new Random(burst.Seed) : null);
        var (s, now) = (burst.X.Select(x => Offset + slow * (x - Offset)).ToArray(), 0.0);
        var (p, q) = (burst.Parameters["p"], burst.Parameters.GetValueOrDefault("q"));
        return new BurstResult([.. burst.Times.Select(time =>
        {
            s = Advance(s, u => Field(u, p, q), time - now);
            s = random is null ? s : [.. s.Select(value => value + MathNet.Numerics.Distributions.Normal.Sample(random, 0, Noise))];
            now = time;
            return s.Zip(burst.X, (value, x) => Printed(value + fast * (x - Offset) * Math.Exp(-time) / 2)).ToArray();
        })]);
    }

    private double Printed(double value) =>
        Digits == 17 ? value : double.Parse(value.ToString($"G{Digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double[] Advance(double[] s, Func<double[], double[]> field, double duration)
    {
        var steps = Math.Max(1, (int)Math.Ceiling(duration));
        var dt = 0.02 * duration / steps;
        var (stage, sum) = (new double[s.Length], new double[s.Length]);
        for (var step = 0; step < steps; step++)
        {
            // The classical Runge-Kutta method.
            s.CopyTo(stage, 0);
            s.CopyTo(sum, 0);
            foreach (var (weight, ahead) in (ReadOnlySpan<(double, double)>)[(1, 0.5), (2, 0.5), (2, 1), (1, 0)])
            {
                var slope = field(stage);
                for (var i = 0; i < s.Length; i++)
                    (sum[i], stage[i]) = (sum[i] + weight * dt / 6 * slope[i], s[i] + ahead * dt * slope[i]);
            }

            sum.CopyTo(s, 0);
        }

        return s;
    }
}
