using EquationFree.Coarse;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation;

/// <summary>
/// The equations of a curve of folds in two parameters (the paper's section 6.3, for any number of variables): an equilibrium at which
/// the determinant of dF/dx, taken in healed coordinates, is zero too.
/// </summary>
internal sealed record FoldCurve(ImplicitStepper Stepper, double Delta, int Variables, ParameterRange[] Free, Vector Steps)
    : Curve(Stepper, Delta, Variables, Free)
{
    public override BatchMap Map(object? reference) => inputs =>
    {
        // Each input and its neighbours on both sides in every variable, all in one batch.
        var stencils = inputs.SelectMany(input => Enumerable.Range(0, Variables)
            .SelectMany(i => new[] { input.With(i, input[i] + Steps[i]), input.With(i, input[i] - Steps[i]) }).Prepend(input));
        return base.Map(reference)([.. stencils]).Select(samples => samples.Chunk(2 * Variables + 1).Select(WithDeterminant).ToArray());
    };

    public override Outcome<Complex[]> Multipliers(Matrix jacobian, Vector scales) => Array.Empty<Complex>();

    private Sample WithDeterminant(Sample[] stencil)
    {
        var slopes = Matrix.Build.DenseOfColumnVectors(
            stencil.Skip(1).Chunk(2).Select((pair, i) => (pair[0].Output - pair[1].Output) / (2 * Steps[i])));
        var determinant = slopes.Rows(Variables, Variables).Solve(slopes.Rows(0, Variables)).Determinant();
        var output = stencil[0].Output;
        return stencil[0] with { Output = output.Take(Variables).Append(determinant).Concat(output.Skip(Variables)).ToVector() };
    }
}
