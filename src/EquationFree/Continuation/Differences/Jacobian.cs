using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>The derivative of a problem's whole output by its input.</summary>
/// <param name="Quotients">How it was taken.</param>
/// <param name="Matrix">A row for each output: the residual, then the position.</param>
/// <param name="Centred">Whether centred quotients were asked for.</param>
internal sealed record Jacobian(DifferenceQuotients Quotients, Matrix Matrix, bool Centred) : Linearisation
{
    /// <summary>The round-off in a burst's values, as a share of the scales.</summary>
    private const double RoundOff = 1e-15;

    public Problem Problem => Quotients.Problem;

    public Matrix OfPosition => Matrix.Rows(Problem.Conditions, Problem.Size);

    /// <summary>The scaled step of its quotients.</summary>
    public double Step => Quotients.DifferenceStep(Centred);

    /// <summary>The relative error of its quotients, where higher derivatives have the size that the scales suggest.</summary>
    public double Truncation => Quotients.IsCentred(Centred) ? Step * Step : Step;

    /// <summary>The error that noise causes in a scaled entry of dP/dx.</summary>
    public double HealedNoise => (Quotients.HealedNoise.PointwiseDivide(Scales).L2Norm() + RoundOff) / Step;

    public Healing Healing => new(this);

    public override Conditioning Conditioning =>
        new(Matrix.SubMatrix(Problem.Conditions, Problem.Variables, 0, Problem.Variables), Scales, HealedNoise);

    /// <summary>The scales of the variables.</summary>
    public Vector Scales => Quotients.Metric.Scales.SubVector(0, Problem.Variables);

    public static Matrix Of(Node node) => ((Jacobian)node.Linearisation).Matrix;

    /// <summary>The derivative by the variables of as many outputs, from a first one on, with both in units of the scales.</summary>
    public Matrix Scaled(int firstOutput)
    {
        var scales = Scales;
        return Matrix.SubMatrix(firstOutput, scales.Count, 0, scales.Count).MapIndexed((i, j, value) => value * scales[j] / scales[i]);
    }

    public override Linearisation Toward(Linearisation other, double share) =>
        share > 1 && Quotients.IsNoisy ? other : this with { Matrix = Matrix * (1 - share) + ((Jacobian)other).Matrix * share };

    public Outcome<Spectrum> Spectrum() => Problem.HasStability ? Multipliers.Of(this) : new Spectrum([]);
}
