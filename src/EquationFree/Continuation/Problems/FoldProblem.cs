using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Problems;

/// <summary>
/// Folds in two parameters (the paper's section 6.3, for any number of variables): equilibria at which the determinant of dF/dx, taken
/// in healed coordinates, is zero too.
/// </summary>
internal sealed record FoldProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free, Vector Steps)
    : RestProblem(Stepper, Delta, Variables, Free)
{
    /// <summary>The determinant is differenced once more, so its own scaled step is longer than a single quotient's would be.</summary>
    public const double LeastStep = 1e-3;

    /// <summary>A mode that outlasts healing by a smaller share than this is lost in the error of quotients with such steps.</summary>
    private const double LeastSurvival = 1e-5;

    public override bool HasStability => false;

    public override IReadOnlyList<PointLabel> Bifurcations => [PointLabel.Cusp];

    public override BatchMap Map(object? reference) => inputs =>
    {
        // Each input and its neighbours on both sides in every variable, all in one batch.
        var stencils = inputs.SelectMany(input => Enumerable.Range(0, Variables)
            .SelectMany(i => new[] { input.With(i, input[i] + Steps[i]), input.With(i, input[i] - Steps[i]) }).Prepend(input));
        return DriftMap(reference)([.. stencils]).Select(samples => samples.Chunk(2 * Variables + 1).Select(WithDeterminant).ToArray());
    };

    public override Outcome<TestFunction?> ChangeOn(Arc arc)
    {
        if (arc.Crosses && arc.CanShorten)
            return Arc.Crowded;
        return arc.Turns ? new TestFunction(arc.Drift, _ => PointLabel.Cusp) : null;
    }

    public override Problem WithWiderQuotients(double factor) => this with { Steps = factor * Steps };

    private Sample WithDeterminant(Sample[] stencil)
    {
        var slopes = Matrix.Build.DenseOfColumnVectors(
            stencil.Skip(1).Chunk(2).Select((pair, i) => (pair[0].Output - pair[1].Output) / (2 * Steps[i])));
        var output = stencil[0].Output;
        return stencil[0] with { Output = output.Take(Variables).Append(Determinant(slopes)).Concat(output.Skip(Variables)).ToVector() };
    }

    // A mode that does not outlast healing has a multiplier of zero, and so gives a factor of -1.
    private double Determinant(Matrix slopes)
    {
        Matrix Scaled(int first) => slopes.Rows(first, Variables).MapIndexed((i, j, value) => value * Steps[j] / Steps[i]);
        var healing = new HealedSlopes(Scaled(Variables));
        var alive = healing.CountAbove(LeastSurvival * Math.Min(1, healing.Greatest));
        var determinant = alive == 0 ? 1 : healing.InHealedVariables(Scaled(0), alive).Determinant();
        return (Variables - alive) % 2 == 0 ? determinant : -determinant;
    }
}
