using System.Numerics;
using MathNet.Numerics.Random;

namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// The decoupled system s' = epsilon g(s), z' = A z behind a random diffeomorphism, with three unrelated liftings and a restriction.
/// The methods see only the disguised system; the exact answers here come from the hidden coordinates, with no solver.
/// </summary>
internal sealed class RandomSystem
{
    private readonly Mode[] slowModes;
    private readonly Mode[] modes;
    private readonly Disguise disguise;
    private readonly RandomLifting[] liftings;
    private readonly double[][] leak;
    private readonly Waves ripples;

    public RandomSystem(Recipe recipe)
    {
        var (slow, fast, _, _, _, nonlinearity, seed) = Recipe = recipe;
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        slowModes = [.. SlowModes(random, recipe)];
        modes = [.. slowModes, .. FastModes(random, recipe)];
        disguise = new Disguise(random, slow, fast, nonlinearity);
        RandomLifting Lifting(double side) => new(random, slow, fast, nonlinearity, side);
        RandomLifting[] opposite = [Lifting(side: 1), Lifting(side: -1)];

        // Each fast variable leaks into the restriction by more than the waves can cancel, so that every mode shows in the error.
        // All slopes together stay below 1, which keeps the restriction invertible on the manifold.
        var columns = Enumerable.Range(0, fast).Select(_ => random.Direction(slow, 0.5)).ToArray();
        leak = [.. Enumerable.Range(0, slow).Select(i => columns.Select(column => column[i]).ToArray())];
        ripples = new Waves(random, slow + fast, slow, 0.12 * nonlinearity);
        SlowPoints = [.. Enumerable.Range(1, 3).Select(k => random.Direction(slow, 0.25 * k))];
        liftings = [.. opposite, Lifting(side: -1)];
    }

    public Recipe Recipe { get; }

    /// <summary>Three hidden slow states, at different distances from the equilibrium s = 0.</summary>
    public IReadOnlyList<double[]> SlowPoints { get; }

    /// <summary>The time over which the slow variables change by a share of order 1.</summary>
    public double SlowTime => 1 / (Recipe.Epsilon * Recipe.Gap);

    /// <summary>The eigenvalues of the slow flow at its equilibrium.</summary>
    public IEnumerable<Complex> SlowEigenvalues =>
        slowModes.SelectMany(mode => new Complex[] { new(mode.Growth, mode.Frequency), new(mode.Growth, -mode.Frequency) }.Take(mode.Size));

    public SlowFastSystem With(int lifting = 0) => new(Rate, Flow, x => disguise.Apply(liftings[lifting].Lift(x)), Restrict);

    public double[] Hidden(double[] u) => disguise.Undo(u);

    public double[] Disguised(double[] hidden) => disguise.Apply(hidden);

    /// <summary>The x that the lifting puts on the fibre of the hidden slow state.</summary>
    public double[] Onto(double[] s, int lifting = 0) => liftings[lifting].Onto(s);

    public double[] SlowFlow(double time, double[] s) => Advance(slowModes, time, s);

    public double[] OnManifold(double[] s) => disguise.Apply([.. s, .. new double[Recipe.Fast]]);

    /// <summary>The restriction of the point s of the slow manifold.</summary>
    public double[] Healed(double[] s) => Restrict(OnManifold(s));

    /// <summary>The paper's Phi_*: the slow flow in the coordinates of the first lifting.</summary>
    public double[] ExactStep(double[] x, double delta) => Onto(SlowFlow(delta, liftings[0].SlowPart(x)));

    private static IEnumerable<Mode> SlowModes(Random random, Recipe recipe)
    {
        var unit = recipe.Epsilon * recipe.Gap;
        for (var left = recipe.Slow; left > 0;)
        {
            var (growth, saturation) = (random.Sign() * random.Uniform(0.3, 1), recipe.Nonlinearity * random.Uniform(0, 0.2));
            var mode = new Mode(unit * growth, left > 1 && random.Next(2) == 0 ? unit * random.Uniform(0.3, 1) : 0, unit * saturation);
            left -= mode.Size;
            yield return mode;
        }
    }

    private static IEnumerable<Mode> FastModes(Random random, Recipe recipe)
    {
        for (var left = recipe.Fast; left > 0;)
        {
            var leads = left == recipe.Fast;
            var oscillates = left > 1 && (leads ? recipe.Oscillates : random.Next(2) == 0);
            var mode = new Mode(-recipe.Gap * (leads ? 1 : random.Uniform(1.5, 4)), oscillates ? recipe.Gap * random.Uniform(1, 2) : 0);
            left -= mode.Size;
            yield return mode;
        }
    }

    private static double[] Advance(Mode[] modes, double time, double[] hidden)
    {
        var result = new double[hidden.Length];
        for (var (k, at) = (0, 0); k < modes.Length; at += modes[k++].Size)
            modes[k].Flow(time, hidden.AsSpan(at), result.AsSpan(at));
        return result;
    }

    private double[] Flow(double time, double[] u) => disguise.Apply(Advance(modes, time, disguise.Undo(u)));

    private double[] Rate(double[] u)
    {
        var (hidden, velocity) = (disguise.Undo(u), new double[u.Length]);
        for (var (k, at) = (0, 0); k < modes.Length; at += modes[k++].Size)
            modes[k].Rate(hidden.AsSpan(at), velocity.AsSpan(at));
        return disguise.Push(hidden, velocity);
    }

    private double[] Restrict(double[] u)
    {
        var v = disguise.Unrotate(u);
        var x = leak.Times(v.AsSpan(Recipe.Slow));
        for (var i = 0; i < x.Length; i++)
            x[i] += v[i];
        ripples.Add(u, x);
        return x;
    }
}
