using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Problems;

/// <summary>Equilibria whose multipliers meet further conditions. The equations hold difference quotients, with the given steps.</summary>
internal abstract record CriticalProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free, Vector Steps)
    : RestProblem(Stepper, Delta, Variables, Free)
{
    /// <summary>The conditions are differenced once more, so their own scaled step is longer than a single quotient's would be.</summary>
    public const double LeastStep = 1e-3;

    public override bool HasStability => false;

    /// <summary>Directions that outlast healing by a smaller share than this are left out.</summary>
    protected abstract double LeastSurvival { get; }

    public override BatchMap Map(object? reference) => inputs =>
    {
        // Each input and its neighbours on both sides in every variable, all in one batch.
        var stencils = inputs.SelectMany(input => StepsAt(input).Take(Variables)
            .SelectMany((step, i) => new[] { input.With(i, input[i] + step), input.With(i, input[i] - step) }).Prepend(input));
        return DriftMap(reference)([.. stencils]).Select(samples => samples.Chunk(2 * Variables + 1).Select(WithConditions).ToArray());
    };

    public override Problem WithWiderQuotients(double factor) => this with { Steps = factor * Steps };

    /// <summary>The further residuals at an input, from its slow multipliers alone.</summary>
    public abstract double[] Criticality(Vector input, IReadOnlyList<Complex> multipliers);

    /// <summary>The further residuals at an input.</summary>
    /// <param name="input">The input.</param>
    /// <param name="slopes">dF/dx in healed coordinates, on the directions that outlast healing; null if none does.</param>
    protected abstract double[] Criticality(Vector input, Matrix? slopes);

    /// <summary>The step in each variable, at an input.</summary>
    protected virtual Vector StepsAt(Vector input) => Steps;

    private Sample WithConditions(Sample[] stencil)
    {
        var (input, output, _) = stencil[0];
        var steps = StepsAt(input);
        var slopes = Matrix.Build.DenseOfColumnVectors(
            stencil.Skip(1).Chunk(2).Select((pair, i) => (pair[0].Output - pair[1].Output) / (2 * steps[i])));
        Matrix Scaled(int first) => slopes.Rows(first, Variables).InUnitsOf(steps);
        var healing = new HealedSlopes(Scaled(Variables));
        var alive = healing.CountAbove(LeastSurvival * Math.Min(1, healing.Greatest));
        var conditions = Criticality(input, alive == 0 ? null : healing.InHealedVariables(Scaled(0), alive));
        return stencil[0] with { Output = output.Take(Variables).Concat(conditions).Concat(output.Skip(Variables)).ToVector() };
    }
}
