using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Krylov;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Subspaces;

/// <summary>What a point keeps of its Krylov subspace.</summary>
internal sealed record SlowSubspace : Linearisation
{
    /// <summary>The shape of a mode is kept if it is this near to the unit circle, or the nearest of its kind.</summary>
    private const double NearCircle = 1e-4;

    /// <summary>The lifting has to reach the leading mode, and those that surely keep more than this share over delta.</summary>
    private const double Slow = 0.7;

    /// <summary>An estimate whose error is above this share of it need not be near any multiplier.</summary>
    private const double Vague = 0.1;

    public SlowSubspace(SlowModes found)
    {
        var (space, pairs) = (found.Space, found.Pairs.Where(pair => pair.Multiplier.Imaginary >= 0).ToList());
        static bool IsSlow(RitzPair pair, int rank) => rank == 0 || pair.Multiplier.Magnitude - pair.Error > Slow;
        (Space, Size) = (space, space.Count);
        var critical = pairs.GroupBy(pair => pair.Multiplier.Imaginary == 0).Select(kind => kind.MinBy(pair => pair.Margin)).ToList();
        Shapes = [.. pairs.Where(pair => critical.Contains(pair) || pair.Margin < NearCircle)
            .Select(pair => (pair.Multiplier, Array.ConvertAll(pair.Shape, space.Expand)))];
        Seeds = [.. pairs.SelectMany(pair => pair.Shape).Select(space.Expand)];
        Conditioning = Reach(space, [.. pairs.TakeWhile(IsSlow).SelectMany(pair => pair.Shape)]);
    }

    /// <summary>The whole subspace, from which Newton's method sets out for the next point; null once that has been found.</summary>
    public Subspace? Space { get; init; }

    /// <summary>The number of directions that it took.</summary>
    public int Size { get; }

    /// <summary>The slow modes, with which the next subspace starts.</summary>
    public IReadOnlyList<Vector> Seeds { get; }

    /// <summary>On a curve of folds or of Hopf points: how the equilibria beside it lie.</summary>
    public Transversal? Transversal { get; init; }

    /// <summary>The singular values of dP(t_skip)/dx as a map onto the slow modes.</summary>
    public override Conditioning Conditioning { get; }

    private IReadOnlyList<(Complex Multiplier, Vector[] Parts)> Shapes { get; init; }

    /// <summary>A critical mode in the healed variables, of scaled length 1. If it oscillates, it has an imaginary part too.</summary>
    public Vector[] ShapeOf(Complex multiplier) =>
        Shapes.MinBy(shape => (shape.Multiplier - new Complex(multiplier.Real, Math.Abs(multiplier.Imaginary))).Magnitude).Parts;

    public override Linearisation Toward(Linearisation other, double share) => share < 0.5 && Space is not null ? this : other;

    public override Linearisation Lighter() => this with { Space = null };

    /// <summary>The modes with their errors, for a point a scaled distance from where they were measured.</summary>
    public static Spectrum SpectrumOf(SlowModes found, double distance = 0)
    {
        // A quotient's bias is a share of the drift, and grows with the change of the lifted state that a mode takes.
        var bias = (found.Space.Bias + Directional.AssumedCurvature * distance) * found.Drift;
        static bool MayBeSpurious(RitzPair pair) => pair.Multiplier.Magnitude > 1 && pair.Error > Vague * pair.Multiplier.Magnitude;
        Mode ModeOf(RitzPair pair) => new(
            pair.Multiplier,
            MayBeSpurious(pair) ? pair.Multiplier.Magnitude + pair.Error : pair.Error,
            pair.Shift(bias * Math.Max(pair.Effort, pair.Multiplier.Magnitude)));
        return new Spectrum([.. found.Pairs.Select(ModeOf)]) { Rest = found.Rest, IsWhole = found.IsWhole };
    }

    // How well the lifting can excite each combination of the slow modes.
    private static Conditioning Reach(Subspace space, List<Vector> shapes)
    {
        var slow = Matrix.Build.DenseOfColumnVectors(shapes.Select(space.Padded)).QR(QRMethod.Thin).Q;
        var svd = slow.TransposeThisAndMultiply(space.OfVariables(space.Healed)).Svd();
        var weakest = space.Expand(slow * svd.U.Column(shapes.Count - 1)).PointwiseDivide(space.Scales.SubVector(0, space.Variables));
        return new Conditioning(svd.S, weakest, space.Noise.Maximum());
    }
}

/// <summary>The directions in which the equilibria leave a curve of folds or of Hopf points.</summary>
/// <param name="Directions">One change of position for each of the curve's conditions.</param>
/// <param name="Slopes">How the conditions change along them, if that is known.</param>
internal sealed record Transversal(IReadOnlyList<Vector> Directions, Matrix? Slopes);
