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
        var determinant = slopes.Rows(Variables, Variables).Solve(slopes.Rows(0, Variables)).Determinant();
        var output = stencil[0].Output;
        return stencil[0] with { Output = output.Take(Variables).Append(determinant).Concat(output.Skip(Variables)).ToVector() };
    }
}
