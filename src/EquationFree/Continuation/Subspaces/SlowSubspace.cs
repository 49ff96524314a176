using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Krylov;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Subspaces;

/// <summary>What a point keeps of its Krylov subspace.</summary>
internal sealed record SlowSubspace : Linearisation
{
    /// <summary>A mode's lifted direction that is longer than this, beyond what its decay explains, is mostly one that healing wipes out.</summary>
    private const double GreatestEffort = 3;

    /// <summary>The shape of a mode is kept if it is this near to the unit circle, or the nearest.</summary>
    private const double NearCircle = 1e-4;

    public SlowSubspace(SlowModes found, Problem problem)
    {
        var (space, pairs) = (found.Space, found.Pairs.Where(pair => pair.Multiplier.Imaginary >= 0).ToList());
        bool IsClean(RitzPair pair) =>
            pair.Effort * Math.Pow(Math.Min(1, pair.Multiplier.Magnitude), problem.Stepper.HealingTime / problem.Delta) <= GreatestEffort;
        (Space, Size) = (space, space.Count);
        var critical = new[] { pairs.MinBy(pair => pair.Margin), pairs.Where(pair => pair.Multiplier.Imaginary == 0).MinBy(pair => pair.Margin) };
        Shapes = [.. pairs.Where(pair => critical.Contains(pair) || pair.Margin < NearCircle)
            .Select(pair => (pair.Multiplier, Array.ConvertAll(pair.Shape, space.Expand)))];
        Seeds = [.. pairs.SelectMany(pair => IsClean(pair) ? pair.Lifted : pair.Shape).Select(space.Expand)];
        Conditioning = Reach(space, [.. pairs.SelectMany(pair => pair.Shape)]);
    }

    /// <summary>The whole subspace, from which Newton's method sets out for the next point; null once that has been found.</summary>
    public Subspace? Space { get; init; }

    /// <summary>The number of directions that it took.</summary>
    public int Size { get; }

    /// <summary>The directions of the lifted state that lead to the slow modes.</summary>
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

    /// <summary>The modes with their errors.</summary>
    public static Spectrum SpectrumOf(SlowModes found)
    {
        // A quotient's bias is a share of the drift, which is small for all modes if delta is short.
        var drift = Math.Min(1, found.Pairs.Select(pair => (pair.Multiplier - 1).Magnitude).Append(1 - found.Rest).Max());
        Mode ModeOf(RitzPair pair)
        {
            var noise = pair.Shift(pair.ResidualLength + pair.Noise);
            return new Mode(pair.Multiplier, noise, pair.Shift(found.Space.Bias * drift * Math.Max(1, pair.Multiplier.Magnitude)));
        }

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
