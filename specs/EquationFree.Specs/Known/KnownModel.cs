using System.Globalization;
using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Specs.Known;

/// <summary>
/// A random model whose special points are known exactly. A slow variable obeys u' = a (p + b u - u³), which has two folds if b > 0. It
/// drives an oscillator whose growth is a parabola or a narrow peak in u, and perhaps a stiff variable and a hidden one. The user sees
/// all but the last, through a curved change of variables and in random units.
/// </summary>
internal sealed class KnownModel : ISimulator
{
    private const double HiddenRate = 20;

    private readonly double rate, bend, frequency, centre, halfWidth, gain, stiffness, warp, parameterUnit, parameterOrigin,
        solverTolerance;
    private readonly bool oscillates, isPeak, isHidden;
    private readonly int size, digits;
    private readonly Matrix<double> mixing, unmixing;
    private readonly Vector<double> units, origin;
    private readonly (double Lower, double Upper) ends;
    private readonly double start;

    public KnownModel(int seed)
    {
        var random = new Random(seed);
        double Between(double lower, double upper) => lower + (upper - lower) * random.NextDouble();
        double Decades(double lower, double upper) => Math.Exp(Between(Math.Log(lower), Math.Log(upper)));
        bool Chance(double share) => random.NextDouble() < share;

        (rate, bend) = (Decades(0.1, 1), Chance(0.35) ? -Decades(0.003, 1) : Decades(0.003, 1.5));
        (oscillates, isPeak, frequency, centre) = (Chance(0.75), Chance(0.4), Decades(0.3, 8), Between(-1.1, 1.1));
        (halfWidth, gain) = (Decades(0.02, 0.7) * (Chance(0.25) ? -1 : 1), Decades(0.1, 0.6) * (Chance(0.25) ? -1 : 1));
        (stiffness, isHidden) = (Chance(0.4) ? Decades(2, 40) : 0, Chance(0.3));
        (solverTolerance, digits) = (Chance(0.3) ? 1e-10 : 1e-13, Chance(0.2) ? random.Next(7, 12) : 17);
        size = 1 + (oscillates ? 2 : 0) + (stiffness > 0 ? 1 : 0);

        warp = Between(-0.4, 0.4);
        mixing = Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 1 : Between(-0.7, 0.7) / size);
        unmixing = mixing.Inverse();
        units = Vector<double>.Build.Dense(size, _ => Chance(0.5) ? 1 : Decades(1e-5, 1e5));
        origin = Vector<double>.Build.Dense(size, _ => Chance(0.5) ? 0 : Between(-4, 4));
        (parameterUnit, parameterOrigin) = (Chance(0.5) ? 1 : Decades(1e-4, 1e4), Chance(0.5) ? 0 : Between(-10, 10));

        // Both ends lie beyond the folds and their shadows, so the whole S is inside the range.
        var clear = 2 * Math.Sqrt(Math.Max(0, bend) / 3);
        ends = (-Math.Max(clear + 0.05, Between(0.6, 1.6)), Math.Max(clear + 0.05, Between(0.6, 1.6)));
        start = Chance(0.3) ? ends.Lower : Between(ends.Lower, ends.Upper);
        Delta = oscillates && Chance(0.1) ? Math.Min(Math.Tau / frequency, 2.1) : Decades(0.05, 1.5);
        HealingTime = isHidden ? Between(5, 16) / HiddenRate : Chance(0.5) ? 0 : Delta;
    }

    public double Delta { get; }

    public double HealingTime { get; }

    /// <summary>Whether its values are exact and need no healing, so that any doubt about its diagram is a false alarm.</summary>
    public bool IsClean => digits == 17 && !isHidden;

    public double RangeWidth => Parameter(ends.Upper) - Parameter(ends.Lower);

    /// <summary>The true parameter and variables at each point of a kind, in the order of the parameter.</summary>
    public List<(double Parameter, double[] Healed)> Truth(PointLabel label)
    {
        double[] places = label switch
        {
            PointLabel.Fold when bend > 0 => [-Math.Sqrt(bend / 3), Math.Sqrt(bend / 3)],
            PointLabel.Hopf when oscillates && halfWidth > 0 => [centre - halfWidth, centre + halfWidth],
            _ => [],
        };
        return [.. places.Where(u => u > ends.Lower && u < ends.Upper).Select(u => (Parameter(u), Restrict(Equilibrium(u))))];
    }

    public Branch Follow()
    {
        var model = new CoarseModel(this).With("p", Parameter(start));
        var range = new ParameterRange("p", Parameter(ends.Lower), Parameter(ends.Upper));
        return new ImplicitStepper(model, HealingTime).Continue(Restrict(Equilibrium(start)), Delta, range);
    }

    /// <summary>A hidden variable is healed for at least five of its times, which the audit may rightly find too short.</summary>
    public Puzzle Puzzle => new(ToString(), IsSound: !isHidden, () => Try());

    /// <param name="shift">An error to put into the true parameters, as a share of the range, to see that the trial can fail.</param>
    public Trial Try(double shift = 0)
    {
        var branch = Follow();
        List<double[]> InOrder(PointLabel label)
        {
            var truth = Truth(label).ConvertAll(exact => (double[])[exact.Parameter + shift * RangeWidth, .. exact.Healed, frequency]);

            // The branch runs either way, by the sheet on which it starts.
            return branch.Points[0].Parameters[0] > branch.Points[^1].Parameters[0] ? [.. Enumerable.Reverse(truth)] : truth;
        }

        return Trial.Of(branch, AuditOptions, branch.Expedition.Problem.Bifurcations, InOrder, point =>
            [point.Parameters[0], .. point.Healed, .. new[] { point.Frequency }.OfType<Measurement>()]);
    }

    public AuditOptions AuditOptions => new() { Liftings = isHidden ? ["other"] : [], IsRandom = false };

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    public override string ToString() =>
        Invariant($"rate {rate:g2}, bend {bend:g2}, oscillates {oscillates} (peak {isPeak}, frequency {frequency:g3}, centre {centre:g3}, ")
        + Invariant($"half width {halfWidth:g2}, gain {gain:g2}), stiffness {stiffness:g2}, hidden {isHidden}, digits {digits}, ")
        + Invariant($"solver {solverTolerance}, t_skip {HealingTime:g3}, delta {Delta:g3}, u from {ends.Lower:g3} to {ends.Upper:g3}");

    private double Parameter(double u) => parameterUnit * (parameterOrigin + u * u * u - bend * u);

    // A negative half width makes a near miss: the growth comes as close to zero as it would otherwise overshoot.
    private double Growth(double u)
    {
        var (offset, signed) = (Math.Pow(u - centre, 2), halfWidth * Math.Abs(halfWidth));
        return isPeak ? gain * (signed / 2 - offset / 2) / (halfWidth * halfWidth + offset) : gain * (signed - offset) / 4;
    }

    private double[] Equilibrium(double u) =>
        [u, .. oscillates ? new[] { 0.3 * u * u, Math.Sin(u) } : [], .. stiffness > 0 ? new[] { u * u } : [], 0];

    private void Rate(ReadOnlySpan<double> state, Span<double> slope, double p)
    {
        var u = state[0];
        slope[0] = rate * (p + bend * u - u * u * u) + state[size];
        slope[size] = -HiddenRate * state[size];
        if (stiffness > 0)
            slope[size - 1] = -stiffness * (state[size - 1] - u * u);
        if (!oscillates)
            return;
        var (v, w) = (state[1] - 0.3 * u * u, state[2] - Math.Sin(u));
        var growth = Growth(u) - v * v - w * w;
        (slope[1], slope[2]) = (growth * v - frequency * w + v * w, growth * w + frequency * v + v * v);
    }

    private double[] Restrict(double[] state)
    {
        var warped = Vector<double>.Build.Dense(size, i => state[i] + state[size] + (i > 0 ? warp * state[0] * state[0] : 0));
        return [.. (mixing * warped + origin).PointwiseMultiply(units)];
    }

    private BurstResult Run(Burst burst)
    {
        var warped = unmixing * (Vector<double>.Build.Dense(burst.X).PointwiseDivide(units) - origin);
        var hidden = !isHidden ? 0 : burst.Lifting == "other" ? -0.4 * warped[0] : 0.3 + 0.2 * warped[0];
        double[] state = [.. warped.Select((value, i) => value - (i > 0 ? warp * warped[0] * warped[0] : 0)), hidden];
        var p = burst.Parameters["p"] / parameterUnit - parameterOrigin;
        var integrator = new RungeKutta((u, slope) => Rate(u, slope, p), state.Length, solverTolerance);
        var values = new double[burst.Times.Length][];
        for (var k = 0; k < values.Length; k++)
        {
            // Near rest the solver would take steps so long that its Hopf points are not the model's.
            var duration = burst.Times[k] - (k == 0 ? 0 : burst.Times[k - 1]);
            var pieces = solverTolerance > 1e-12 && oscillates ? Math.Ceiling(2 * duration * Math.Max(1, frequency)) : 1;
            for (var piece = 0; piece < pieces; piece++)
            {
                if (state.Any(value => Math.Abs(value) > 20) || integrator.Advance(state, duration / pieces, default) is not null)
                    return BurstResult.Failed("it blew up");
            }

            values[k] = [.. Restrict(state).Select(Printed)];
        }

        return new BurstResult(values);
    }

    private double Printed(double value) =>
        digits == 17 ? value : double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
