using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Differences;

/// <summary>The derivative of a problem's whole output by its input.</summary>
/// <param name="Quotients">How it was taken.</param>
/// <param name="Matrix">A row for each output: the residual, then the position.</param>
internal sealed record Jacobian(DifferenceQuotients Quotients, Matrix Matrix) : Linearisation
{
    /// <summary>The round-off in a burst's values, as a share of the scales.</summary>
    private const double RoundOff = 1e-15;

    public Matrix OfResidual => Matrix.Rows(0, Problem.Conditions);

    public Matrix OfPosition => Matrix.Rows(Problem.Conditions, Problem.Size);

    /// <summary>The matrix dP(t_skip; x)/dx.</summary>
    public Matrix OfHealed => Matrix.SubMatrix(Problem.Conditions, Problem.Variables, 0, Problem.Variables);

    public override Conditioning Conditioning
    {
        get
        {
            var scales = Quotients.Metric.Scales.SubVector(0, Problem.Variables);
            var noise = Quotients.Noise.SubVector(Problem.Conditions, Problem.Variables).PointwiseDivide(scales).L2Norm();
            return new Conditioning(OfHealed, scales, (noise + RoundOff) / Quotients.DifferenceStep(centred: false));
        }
    }

    private Problem Problem => Quotients.Problem;

    public static Matrix Of(Node node) => ((Jacobian)node.Linearisation).Matrix;

    public override Linearisation Toward(Linearisation other, double share) =>
        share > 1 && Quotients.IsNoisy ? other : this with { Matrix = Matrix * (1 - share) + ((Jacobian)other).Matrix * share };

    public Outcome<Complex[]> Multipliers() => Problem.HasStability
        ? CoarseEquilibrium.MultipliersOf(
            OfHealed, OfHealed + Matrix.SubMatrix(0, Problem.Variables, 0, Problem.Variables), Quotients.Metric.Scales)
        : Array.Empty<Complex>();
}
