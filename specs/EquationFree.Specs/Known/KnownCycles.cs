using System.Globalization;
using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Integration;

namespace EquationFree.Specs.Known;

/// <summary>
/// A random model whose cycles are known exactly. With s = r², an oscillator obeys r' = a r (p + b s - s²), and so has a fold if b > 0.
/// It may drive a second pair to a torus point or a period doubling, and have a hidden variable. The user sees it through a curved change
/// of variables, in random units.
/// </summary>
internal sealed class KnownCycles : ISimulator
{
    private const double HiddenRate = 20;

    private readonly double rate, bend, frequency, shear, warp, threshold, gain, turn, last, parameterUnit, delta, healingTime;
    private readonly double[] units, origin;
    private readonly PointLabel second;
    private readonly bool isHidden;
    private readonly int digits;

    public KnownCycles(int seed)
    {
        var random = new Random(seed);
        double Between(double lower, double upper) => lower + (upper - lower) * random.NextDouble();
        double Decades(double lower, double upper) => Math.Exp(Between(Math.Log(lower), Math.Log(upper)));
        bool Chance(double share) => random.NextDouble() < share;

        (rate, bend, frequency) = (Decades(0.1, 2), Decades(0.1, 1.5) * (Chance(0.6) ? 1 : -1), Decades(0.7, 5));
        (shear, warp, last) = (Between(0, 0.8), Between(-0.5, 0.5), Math.Max(0, bend) + Between(0.3, 1));
        second = Chance(0.4) ? PointLabel.None : Chance(0.5) ? PointLabel.Torus : PointLabel.PeriodDoubling;
        (threshold, gain, turn) = (last * Between(0.1, 0.9), Decades(0.05, 0.5), Between(0.1, 0.4));
        (isHidden, digits) = (Chance(0.3), Chance(0.25) ? random.Next(7, 12) : 17);
        units = [.. Enumerable.Range(0, second == PointLabel.None ? 2 : 4).Select(_ => Chance(0.5) ? 1 : Decades(1e-4, 1e4))];
        origin = [.. units.Select(_ => Chance(0.5) ? 0 : Between(-4, 4))];
        (parameterUnit, delta) = (Chance(0.5) ? 1 : Decades(1e-3, 1e3), Decades(0.1, 1));
        healingTime = isHidden ? Between(10, 16) / HiddenRate : Chance(0.6) ? 0 : delta;
    }

    public AuditOptions AuditOptions => new() { Liftings = isHidden ? ["other"] : [] };

    /// <summary>The true parameter, period, and greatest and least value of the second variable at each point of a kind.</summary>
    public List<double[]> Truth(PointLabel label)
    {
        double[] squares = label == PointLabel.End ? [0, last]
            : label == second ? [threshold]
            : label == PointLabel.Fold && bend > 0 ? [bend / 2]
            : [];
        return [.. squares.Select(s => new[] { Parameter(s), Math.Tau / Frequency(s), Extreme(s, 1), Extreme(s, -1) })];
    }

    public Puzzle Puzzle => new(ToString(), IsSound: !isHidden, () => Try());

    /// <param name="factor">An error to put into the true values, to see that the trial can fail.</param>
    public Trial Try(double factor = 1)
    {
        PointLabel[] kinds = [PointLabel.End, PointLabel.Fold, PointLabel.Torus, PointLabel.PeriodDoubling, PointLabel.BranchPoint];
        List<double[]> Scaled(PointLabel label) => Truth(label).ConvertAll(truth => Array.ConvertAll(truth, value => factor * value));
        static Measurement[] Values(MeasuredPoint point) =>
            [point.Parameters[0], point.Cycle!.Period, point.Cycle.Maxima[1], point.Cycle.Minima[1]];
        return Follow() is { } curve
            ? Trial.Of(curve, AuditOptions, kinds, Scaled, Values)
            : new Trial([], ["the branch has no Hopf point"], 0, 0);
    }

    /// <summary>Null if the branch of equilibria has no Hopf point to start from.</summary>
    public Branch? Follow()
    {
        var range = new ParameterRange("p", -parameterUnit * (bend * bend / 4 + 0.2), Parameter(last));
        var main = new ImplicitStepper(new CoarseModel(this).With("p", range.Lower), healingTime)
            .Continue(Restrict(new double[units.Length + 1]), delta, range);
        return main.Labelled(PointLabel.Hopf) is [var hopf] ? hopf.SwitchToCycles() : null;
    }

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    public override string ToString() =>
        Invariant($"rate {rate:g2}, bend {bend:g2}, frequency {frequency:g2}, {second} at {threshold:g2} of {last:g2}, hidden {isHidden}, ")
        + Invariant($"digits {digits}, t_skip {healingTime:g2}, delta {delta:g2}");

    private double Parameter(double s) => parameterUnit * s * (s - bend);

    private double Frequency(double s) => frequency * (1 + shear * s);

    // Of y + warp x², which on a large circle has two summits.
    private double Extreme(double s, int sign)
    {
        var bulge = sign * warp;
        return units[1] * (origin[1] + sign * (2 * bulge * Math.Sqrt(s) > 1 ? bulge * s + 1 / (4 * bulge) : Math.Sqrt(s)));
    }

    private void Rate(ReadOnlySpan<double> u, Span<double> slope, double p)
    {
        var s = u[0] * u[0] + u[1] * u[1];
        var (growth, speed) = (rate * (p + bend * s - s * s), Frequency(s));
        (slope[0], slope[1], slope[^1]) = (growth * u[0] - speed * u[1] + u[^1], growth * u[1] + speed * u[0], -HiddenRate * u[^1]);

        // For a period doubling, the pair is stretched along an axis that turns half as fast as the oscillator.
        var (own, stretch, spin) = second == PointLabel.Torus
            ? (gain * (s - threshold), 0, turn * speed)
            : (-gain * Math.Sqrt(threshold), gain, speed / 2);
        if (second == PointLabel.None)
            return;
        slope[2] = own * u[2] - spin * u[3] + stretch * (u[0] * u[2] + u[1] * u[3]);
        slope[3] = own * u[3] + spin * u[2] + stretch * (u[1] * u[2] - u[0] * u[3]);
    }

    private double[] Restrict(double[] u) =>
        [.. units.Select((unit, i) => unit * (origin[i] + u[i] + u[^1] + (i > 0 ? warp * u[0] * u[0] : 0)))];

    private BurstResult Run(Burst burst)
    {
        var warped = burst.X.Select((x, i) => x / units[i] - origin[i]).ToList();
        var hidden = !isHidden ? 0 : burst.Lifting == "other" ? -0.4 * warped[0] : 0.1 + 0.2 * warped[0];
        double[] state = [.. warped.Select((value, i) => value - (i > 0 ? warp * warped[0] * warped[0] : 0)), hidden];
        var integrator = new RungeKutta((u, slope) => Rate(u, slope, burst.Parameters["p"] / parameterUnit), state.Length, 1e-13);
        var values = new double[burst.Times.Length][];
        foreach (var (k, time) in burst.Times.Index())
        {
            var duration = time - (k == 0 ? 0 : burst.Times[k - 1]);
            if (state.Any(value => Math.Abs(value) > 20) || integrator.Advance(state, duration, default) is not null)
                return BurstResult.Failed("it blew up");
            values[k] = [.. Restrict(state).Select(value => digits == 17
                ? value
                : double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))];
        }

        return new BurstResult(values);
    }
}
