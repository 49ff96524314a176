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

    /// <summary>
    /// A one-sided quotient's curvature is not measured, and is taken to be up to this many times what the scales suggest.
    /// </summary>
    private const double AssumedCurvature = 30;

    /// <summary>Balancing changes a scale by at most this factor, in so many sweeps.</summary>
    private const double GreatestBalance = 100, Sweeps = 5;

    /// <summary>Above so many variables, the eigenvalues of many matrices between two points would cost more than the points do.</summary>
    private const int MostToInterpolate = 32;

    /// <summary>By how much one-sided quotients differ from these; null if that is not known.</summary>
    public Matrix? Bends { get; init; }

    public Problem Problem => Quotients.Problem;

    public Matrix OfPosition => Matrix.Rows(Problem.Conditions, Problem.Size);

    /// <summary>The scaled step of its quotients.</summary>
    public double Step => Quotients.DifferenceStep(Centred);

    /// <summary>The scales of the variables.</summary>
    public Vector Scales => Quotients.Metric.Scales.SubVector(0, Problem.Variables);

    /// <summary>The relative error of its quotients. If a one-sided one is off by a share r, a centred one is off by about (2r)².</summary>
    public double Truncation => Quotients.IsCentred(Centred) ? Math.Pow(Math.Max(Step, 2 * Bend), 2) : AssumedCurvature * Step;

    /// <summary>The share by which one-sided quotients differ from these, beyond the noise.</summary>
    public double Bend => Bends is null ? 0 : Math.Max(BendOf(0, Bends), BendOf(Problem.Conditions, Bends));

    public override Conditioning Conditioning
    {
        get
        {
            var units = Balanced();
            return new(Matrix.SubMatrix(Problem.Conditions, units.Count, 0, units.Count), units, NoiseIn(units, Problem.Conditions));
        }
    }

    // A direction that healing wipes out, or that is held, has the multiplier zero.
    public override Matrix? StepMatrix
    {
        get
        {
            if (Problem.Variables > MostToInterpolate)
                return null;
            var healing = new Healing(this);
            var later = Block(0, healing.Units) + Block(Problem.Conditions, healing.Units);
            return (later * healing.Slopes.Inverse(healing.Slopes.CountAbove(healing.Dead))).InUnitsOf(1 / healing.Units);
        }
    }

    public static Matrix Of(Node node) => ((Jacobian)node.Linearisation).Matrix;

    /// <summary>The derivative by the variables of as many outputs, from a first one on, with both in the given units.</summary>
    public Matrix Block(int firstOutput, Vector units) =>
        Matrix.SubMatrix(firstOutput, units.Count, 0, units.Count).InUnitsOf(units);

    /// <summary>The error that noise causes in an entry of such a block.</summary>
    public double NoiseIn(Vector units, int firstOutput)
    {
        var noise = firstOutput == 0 ? Quotients.Noise.SubVector(0, units.Count) : Quotients.HealedNoise;
        return (noise + RoundOff * Scales).PointwiseDivide(units).L2Norm() * units.PointwiseDivide(Scales).Maximum() / Step;
    }

    /// <summary>
    /// Units in which each variable acts on the others about as strongly as they act on it (Osborne 1960). Singular values depend on the
    /// units, and a variable whose scale is small only because it starts near zero would otherwise make a direction look weak.
    /// </summary>
    public Vector Balanced()
    {
        var (scales, units) = (Scales, Scales);
        var sizes = Block(0, scales).PointwiseAbs() + Block(Problem.Conditions, scales).PointwiseAbs();
        for (var sweep = 0; sweep < Sweeps && scales.Count > 1 && sizes.IsFinite(); sweep++)
        {
            for (var i = 0; i < scales.Count; i++)
            {
                var factors = units.PointwiseDivide(scales);
                var (onIt, byIt) = (sizes.Row(i) * factors / factors[i], sizes.Column(i).PointwiseDivide(factors).Sum() * factors[i]);
                var factor = onIt > 0 && byIt > 0 ? factors[i] * Math.Sqrt(onIt / byIt) : factors[i];
                units[i] = scales[i] * Math.Clamp(factor, 1 / GreatestBalance, GreatestBalance);
            }
        }

        return units;
    }

    public override Linearisation Toward(Linearisation other, double share) =>
        share > 1 && Quotients.IsNoisy ? other : this with { Matrix = Matrix * (1 - share) + ((Jacobian)other).Matrix * share };

    public Outcome<Spectrum> Spectrum() => Problem.HasStability ? Multipliers.Of(this) : new Spectrum([]);

    // Over the outputs for the variables, from a first one on.
    private double BendOf(int firstOutput, Matrix bends)
    {
        var scales = Quotients.Metric.Scales;
        double Size(Matrix matrix) =>
            matrix.Rows(firstOutput, Problem.Variables).InUnitsOf(scales).FrobeniusNorm();
        var clear = Size(bends) - NoiseIn(Scales, firstOutput) * Math.Sqrt(Problem.Size);
        return clear > 0 ? clear / Math.Max(clear, Size(Matrix)) : 0;
    }
}
