using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>
/// The implicit coarse time stepper: y = Phi(delta; x) solves P(t_skip; y) = P(t_skip + delta; x). Both sides heal for the same time,
/// so its error decays exponentially in that time, whatever the lifting.
/// </summary>
/// <param name="Model">The map P.</param>
/// <param name="HealingTime">The paper's t_skip.</param>
public sealed record ImplicitStepper(CoarseModel Model, double HealingTime)
{
    /// <summary>The state x with its healed value.</summary>
    public Outcome<CoarseState> Heal(double[] x) => Model.Map(HealingTime).At(x.ToVector()).Select(StateOf);

    /// <summary>One step over the time <paramref name="delta"/>.</summary>
    public Outcome<CoarseState> Step(double[] x, double delta) =>
        Model.Run(x, HealingTime + delta).Then(stepped => Match(stepped.Values[0], x));

    /// <summary>
    /// A long step as several equal ones (section 3.3). Each starts its search near its answer, so the result stays on the same sheet
    /// where P(t_skip; y) takes a value twice.
    /// </summary>
    public Outcome<CoarseState> Step(double[] x, double delta, int pieces)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pieces);
        var state = Step(x, delta / pieces);
        for (var piece = 1; piece < pieces; piece++)
            state = state.Then(last => Step(last.X, delta / pieces));
        return state;
    }

    /// <summary>One step with its first and second derivatives in x, for 4d(d + 1) + 2 more bursts.</summary>
    public Outcome<StepDerivatives> Derivatives(double[] x, double delta)
    {
        // A second difference of fourth order is off by step^4 + noise / step^2, which is least near the sixth root of the noise.
        var steps = Model.ScalesAt(x) * Math.Pow(Math.Max(Model.Noise, 1e-14), 1.0 / 6);
        return Step(x, delta).Then(step => Jet.Of(Model.Map(HealingTime), step.X.ToVector(), steps)
            .Then(healed => Jet.Of(Model.Map(HealingTime + delta), x.ToVector(), steps)
                .Then(stepped => StepDerivatives.Of(step, healed, stepped))));
    }

    /// <summary>
    /// Matches the restriction (section 2.5): finds, from a guess, the x whose healed value is the given one. Its microscopic state is
    /// within exp(-K t_skip) of the slow manifold.
    /// </summary>
    public Outcome<CoarseState> Match(double[] healed, double[] guess) => Model.NewtonAt(guess)
        .Solve(Model.Map(HealingTime), new Equations(Matrix.Build.DenseIdentity(healed.Length), healed.ToVector()), guess.ToVector())
        .Select(root => StateOf(root.Sample));

    /// <summary>Solves P(t_skip + delta; x) = P(t_skip; x) from a guess of x, and finds the solution's stability (section 2.3).</summary>
    public Outcome<CoarseEquilibrium> Equilibrium(double[] guess, double delta)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delta);
        var (dimension, map, newton) = (guess.Length, Model.Map(HealingTime, HealingTime + delta), Model.NewtonAt(guess, times: 2));
        var identity = Matrix.Build.DenseIdentity(dimension);
        return newton.Solve(map, new Equations((-identity).Append(identity), Vector.Build.Dense(dimension)), guess.ToVector())
            .Then(root => (newton.Stencil with { SecondOrder = true }).Jacobian(map, root.Sample)
                .Then(slopes =>
                    CoarseEquilibrium.MultipliersOf(slopes.Rows(0, dimension), slopes.Rows(dimension, dimension), newton.Scales))
                .Select(multipliers => new CoarseEquilibrium(
                    root.Sample.Input.ToArray(), [.. root.Sample.Output.Take(dimension)], root.Sample.State, multipliers)));
    }

    private static CoarseState StateOf(Sample sample) => new(sample.Input.ToArray(), sample.Output.ToArray(), sample.State);
}
