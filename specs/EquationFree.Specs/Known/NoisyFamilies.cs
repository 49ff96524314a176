using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using MathNet.Numerics.Distributions;
using static EquationFree.Continuation.PointLabel;

namespace EquationFree.Specs.Known;

/// <summary>
/// Families of random simulators. Their noise is weak enough that the answers without it hold, well within the error bars.
/// </summary>
internal static class NoisyFamilies
{
    /// <summary>A switch, with or without folds, under budgets from starved to ample.</summary>
    public static Puzzle Switch(int seed)
    {
        var dice = new Dice(seed);
        var (bend, noise, runs) = (dice.Between(-0.5, 1.2), dice.Decades(0.003, 0.04), (int)dice.Decades(600, 6000));
        var fold = 2 * Math.Pow(bend / 3, 1.5);
        return Puzzle.Of(
            $"bend {bend:g2}, noise {noise:g2}, {runs} runs",
            () => Follow(Diffusion.Of((x, p) => p + bend * x - x * x * x, noise), seed, 1.1, 1, (-1, 1), 0.5, runs),
            bend > 0 ? [(Fold, -fold), (Fold, fold)] : []);
    }

    /// <summary>A switch with a fast variable to heal, whose lifting does not give back its argument.</summary>
    public static Puzzle Healing(int seed)
    {
        const double Slow = 0.02, HealingTime = 16, Delta = 5;

        // The root of x³ = x + 1.
        const double AtEnd = 1.324717957244746;
        var dice = new Dice(seed);
        var (kept, stray, noise, runs) =
            (dice.Between(0.7, 1.3), dice.Between(-1, 1), dice.Decades(1e-4, 1e-3), (int)dice.Decades(2000, 6000));
        var whole = new Diffusion((s, p, _) => [Slow * (p + s[0] - Math.Pow(s[0], 3)), -s[1]], noise) { Step = 0.5 };
        var seen = new Wrapped(burst => new([.. whole.Run([burst with { X = [kept * burst.X[0], stray * burst.X[0]] }])[0].Values
            .Select(state => new[] { state[0] + state[1] / 2 })]));
        var (stepper, fold) = (new ImplicitStepper(new CoarseModel(seen) { Seed = seed }.With("p", 1), HealingTime), 2 / Math.Sqrt(27));
        return Puzzle.Along(
            p => Math.Sign(p) * AtEnd,
            $"lifted to {kept:g2} and {stray:g2} of its value, noise {noise:g2}, {runs} runs",
            () => stepper.Continue([1.3], Delta, new ParameterRange("p", -1, 1), new ContinuationOptions { MaxRuns = runs }),
            (Fold, -fold),
            (Fold, fold));
    }

    /// <summary>Two folds that are far closer together than a first fit is wide.</summary>
    public static Puzzle NarrowFeature(int seed)
    {
        var dice = new Dice(seed);
        var (width, centre, noise, runs) =
            (dice.Decades(0.02, 0.1), dice.Between(-0.4, 0.4), dice.Decades(0.001, 0.004), (int)dice.Decades(2000, 8000));
        var height = width * dice.Between(2, 4);
        var turn = width * Math.Acosh(Math.Sqrt(height / width));
        var fold = height * Math.Tanh(turn / width) - turn;
        var flow = Diffusion.Of((x, p) => p - x + height * Math.Tanh((x - centre) / width), noise);
        return Puzzle.Of(
            $"width {width:g2}, height {height:g2}, at {centre:g2}, noise {noise:g2}, {runs} runs",
            () => Follow(flow, seed, -1 - height, -1, (-1, 1), 0.4, runs),
            (Fold, centre - fold),
            (Fold, centre + fold));
    }

    /// <summary>A pitchfork that is perfect, or that a weak bias has broken so that the branch turns aside with no branch point.</summary>
    public static Puzzle Pitchfork(int seed)
    {
        var dice = new Dice(seed);
        var (bias, noise, runs) =
            (dice.Chance(0.4) ? 0 : dice.Decades(1e-4, 1e-2), dice.Decades(0.002, 0.02), (int)dice.Decades(2000, 10_000));
        return new Puzzle(Invariant($"bias {bias:g2}, noise {noise:g2}, {runs} runs"), IsSound: true, () =>
        {
            const double Delta = 0.5;
            var branch = Follow(Diffusion.Of((x, p) => bias + x * (p - x * x), noise), seed, 0, -1, (-1, 1), Delta, runs);
            var isToldOf = branch.Points.Any(point => branch.Random!.UnseenBias(point.Node)?[0] > bias * Delta);
            List<double[]> Truth(PointLabel label) => label == BranchPoint && (bias == 0 || isToldOf) ? [[0]] : [];
            var trial =
                Trial.Of(branch, new(), branch.Expedition.Problem.Bifurcations, Truth, point => bias == 0 ? [point.Parameters[0]] : []);
            return bias > 0
                && isToldOf ? trial with { Doubts = [.. trial.Doubts, "a branch point, with the caveat of such a bias"] } : trial;
        });
    }

    /// <summary>
    /// A mean-field magnet that starts at m = 0.99 with few runs. It comes ever nearer to the edge of its domain, and never gets there. Its
    /// noise is that of single spins, or is white and may carry it beyond the edge.
    /// </summary>
    public static Puzzle Magnet(int seed)
    {
        var dice = new Dice(seed);
        var (sites, runs, hasSpins) = (Math.Round(dice.Decades(500, 1e5)), (int)dice.Decades(400, 1500), dice.Chance(0.6));
        var white = Diffusion.Of((up, beta) => (1 + Math.Tanh(beta * (2 * up - 0.95))) / 2 - up, 0.3 / Math.Sqrt(sites));
        var (simulator, name) = hasSpins ? ((ISimulator)new Kinetics("ising"), "beta") : (white, "p");
        var model = new CoarseModel(simulator) { Domain = [(0, 1)], Seed = seed }.With("N", sites).With("h", 0.05).With(name, 2.6);
        var range = new ParameterRange(name, 1.5, dice.Between(2.6, 6));
        return new Puzzle(Invariant($"{sites} sites, spins {hasSpins}, beta up to {range.Upper:g3}, {runs} runs"), IsSound: true, () =>
        {
            var branch = new ImplicitStepper(model, 0).Continue([0.995], 1, range, new ContinuationOptions { MaxRuns = runs });
            List<double[]> Truth(PointLabel label) => label == End ? [[range.Lower], [range.Upper]] : [];
            return Trial.Of(branch, new(), [End, Fold, BranchPoint], Truth, point => [point.Parameters[0]]);
        });
    }

    /// <summary>The logistic map with noise, over one step or two.</summary>
    public static Puzzle Logistic(int seed)
    {
        var dice = new Dice(seed);
        var (noise, delta) = (dice.Decades(0.001, 0.01), dice.Chance(0.7) ? 2 : 1);
        var range = new ParameterRange("p", 2.2, 3.5);
        return Puzzle.Of(
            $"noise {noise:g2}, delta {delta}",
            () => LogisticMap(noise, seed).Continue([0.6], delta, range, new ContinuationOptions { MaxRuns = 8000 }),
            (PeriodDoubling, 3));
    }

    public static ImplicitStepper LogisticMap(double noise, int seed)
    {
        var logistic = new Wrapped(burst =>
        {
            var (random, x, now) = (new Random(burst.Seed), burst.X[0], 0);
            return new BurstResult([.. burst.Times.Select(time =>
            {
                for (; now < time; now++)
                    x = burst.Parameters["p"] * x * (1 - x) + Normal.Sample(random, 0, noise);
                return new[] { x };
            })]);
        });
        return new ImplicitStepper(new CoarseModel(logistic) { TimeStep = 1, Seed = seed }.With("p", 2.5), 0);
    }

    private static Branch Follow(
        Diffusion flow, int seed, double start, double p, (double Lower, double Upper) range, double delta, int runs) =>
        new ImplicitStepper(new CoarseModel(flow) { Seed = seed }.With("p", p), 0)
            .Continue([start], delta, new ParameterRange("p", range.Lower, range.Upper), new ContinuationOptions { MaxRuns = runs });
}
