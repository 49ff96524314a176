using EquationFree.Coarse;
using EquationFree.Continuation;
using static EquationFree.Continuation.PointLabel;

namespace EquationFree.Specs.Known;

/// <summary>Families of random models that are not themselves random, each hard in its own way.</summary>
internal static class Families
{
    /// <summary>A neural mass, y'' = a² (p + g tanh y - y) - 2 a y', that drives a second. It starts at rest, deep in saturation.</summary>
    public static Puzzle Saturation(int seed)
    {
        var dice = new Dice(seed);
        var (rate, gain, end, unit) = (dice.Decades(1, 1000), dice.Between(0.3, 4), dice.Decades(6, 100), dice.Decades(0.01, 100));
        var (delta, driven) = (dice.Between(0.5, 3) / rate, dice.Between(0.3, 0.8) * rate);
        var flow = new Textbook((u, p, _) =>
        [
            u[1], rate * rate * (unit * (p + gain * Math.Tanh(u[0] / unit)) - u[0]) - 2 * rate * u[1],
            u[3], driven * driven * (Math.Tanh(u[0] / unit) - u[2]) - 2 * driven * u[3],
        ])
        { Tolerance = 1e-13 };
        var fold = gain > 1 ? gain * Math.Sqrt(1 - 1 / gain) - Math.Acosh(Math.Sqrt(gain)) : double.NaN;
        return Puzzle.Of(
            $"rate {rate:g3}, gain {gain:g3}, range to {end:g3}, unit {unit:g2}, delta {delta:g3}",
            () => Follow(flow, [unit * (end + gain), 0, 1, 0], end, (-end, end), delta),
            gain > 1 ? [(Fold, -fold), (Fold, fold)] : []);
    }

    /// <summary>
    /// Growth rates that are flat until two multipliers collide: on the real axis, as in parametric resonance, or off it, as in flutter.
    /// </summary>
    public static Puzzle Collision(int seed)
    {
        var dice = new Dice(seed);
        var (centre, drive, delta) = (dice.Between(-0.4, 0.4), dice.Decades(0.002, 0.1), dice.Decades(0.5, 5));
        var (damping, spin, rest) = (drive * dice.Between(0.2, 1.4), dice.Chance(0.4) ? dice.Between(0.2, 0.5) : 0, dice.Between(-1, 1));
        double[] Pair(double u, double v, double detuning) => [(detuning + drive) * v - damping * u, (drive - detuning) * u - damping * v];
        var flow = new Textbook((s, p, _) =>
        {
            var one = Pair(s[0] - rest, s[1], p - centre - Math.Pow(s[0] - rest, 2) - s[1] * s[1]);
            var other = spin == 0 ? [] : Pair(s[2], s[3], p - centre);
            return spin == 0 ? one : [one[0] - spin * s[2], one[1] - spin * s[3], other[0] + spin * (s[0] - rest), other[1] + spin * s[1]];
        })
        { Tolerance = 1e-13 };
        var (half, kind) = (Math.Sqrt(drive * drive - damping * damping), spin == 0 ? BranchPoint : Hopf);
        return Puzzle.Of(
            $"centre {centre:g3}, drive {drive:g3}, damping {damping:g3}, spin {spin:g2}, delta {delta:g3}",
            () => Follow(flow, spin == 0 ? [rest, 0] : [rest, 0, 0, 0], -0.6, (-0.6, 0.6), delta),
            drive > damping ? [(kind, centre - half), (kind, centre + half)] : []);
    }

    /// <summary>A curved branch that another crosses, with or without a symmetry, and at times a second mode that crosses nearby.</summary>
    public static Puzzle Crossing(int seed)
    {
        var dice = new Dice(seed);
        var (at, bend, slope, delta) =
            (dice.Between(-0.3, 0.6), dice.Between(-2, 2), dice.Sign() * dice.Decades(0.3, 3), dice.Decades(0.1, 1));
        var (isSymmetric, gap, sense, digits) =
            (dice.Chance(0.5), dice.Chance(0.4) ? dice.Decades(0.003, 0.3) : 0, dice.Sign(), dice.Digits(6));
        var flow = new Textbook((u, p, _) =>
        {
            var offset = u[0] - 1 - bend * p * p;
            var first = offset * (slope * (p - at) - (isSymmetric ? offset * offset : offset));
            return gap == 0 ? [first] : [first, (u[1] - 1) * (sense * (p - at - gap) - Math.Pow(u[1] - 1, 2))];
        })
        { Digits = digits, Tolerance = 1e-13 };
        return Puzzle.Along(
            p => 1 + bend * p * p,
            $"at {at:g3}, bend {bend:g2}, slope {slope:g2}, symmetric {isSymmetric}, gap {gap:g2}, digits {digits}, delta {delta:g2}",
            () => Follow(flow, gap == 0 ? [1 + bend / 4] : [1 + bend / 4, 1], -0.5, (-0.5, 1), delta),
            gap == 0 ? [(BranchPoint, at)] : [(BranchPoint, at), (BranchPoint, at + gap)]);
    }

    /// <summary>
    /// A switch with feedback through a variable that the user has left out. It is too slow for the healing time, or nearly so.
    /// </summary>
    public static Puzzle HiddenSlowVariable(int seed)
    {
        var dice = new Dice(seed);
        var (rate, feedback, kept) = (dice.Decades(0.01, 10), dice.Decades(0.003, 0.5), dice.Between(0, 0.9));
        var (healing, delta) = (dice.Chance(0.3) ? 0 : dice.Between(0.3, 2), dice.Between(0.3, 1));
        var whole =
            new Textbook((u, p, _) => [0.3 * (p + u[0] - Math.Pow(u[0], 3) + feedback * u[1]), rate * (u[0] - u[1])]) { Tolerance = 1e-13 };
        var seen = new Wrapped(burst => whole.Run([burst with { X = [burst.X[0], kept * burst.X[0]] }])[0] is { Error: null } result
            ? new([.. result.Values.Select(state => state[..1])])
            : Bursts.BurstResult.Failed("it blew up"));
        var fold = 2 * Math.Pow((1 + feedback) / 3, 1.5);
        return Puzzle.Of(
            $"rate {rate:g2}, feedback {feedback:g2}, lifted to {kept:g2} of its value, t_skip {healing:g2}, delta {delta:g2}",
            () => new ImplicitStepper(new CoarseModel(seen).With("p", 1.2), healing)
                .Continue([1.4], delta, new ParameterRange("p", -1.2, 1.2)),
            (Fold, -fold),
            (Fold, fold)) with
        { IsSound = false };
    }

    /// <summary>
    /// The uniform state of a Brusselator on an interval: its waves turn unstable one by one, and so does its oscillation.
    /// </summary>
    public static Puzzle Field(int seed)
    {
        var dice = new Dice(seed);
        var (a, activator, ratio) = (dice.Between(1.5, 3), dice.Decades(0.004, 0.05), dice.Between(3, 12));
        var medium = new Medium(
            dice.Whole(12, 40),
            [activator, ratio * activator],
            (s, _, b, _) => [a - (b + 1) * s[0] + s[0] * s[0] * s[1], b * s[0] - s[0] * s[0] * s[1]])
        { Ends = Medium.Boundary.NoFlux, Step = 0.05, Digits = dice.Chance(0.15) ? dice.Whole(9, 12) : null };

        // The range ends below the oscillation's onset, which the Euler step brings forward.
        var (last, delta) = (Math.Min(0.8 * (1 + a * a), 1.25 * Math.Pow(1 + a / Math.Sqrt(ratio), 2)), 0.05 * dice.Whole(10, 30));
        var onsets = Enumerable.Range(1, medium.Points - 1).Select(medium.Damping)
            .Select(damping => (1 + activator * damping) * (1 + a * a / (ratio * activator * damping)));
        return Puzzle.Of(
            $"a {a:g3}, diffusion {activator:g2} and {ratio:g2} times it, {medium.Points} points, digits {medium.Digits}, delta {delta:g2}",
            () => medium.Continue(medium.Flat(a, 1 / a), 1, (1, last), delta),
            [.. onsets.Where(b => b < last).Select(b => (BranchPoint, b))]);
    }

    private static Branch Follow(Textbook flow, double[] start, double p, (double Lower, double Upper) range, double delta) =>
        flow.Stepper(p).Continue(start, delta, new ParameterRange("p", range.Lower, range.Upper));
}
