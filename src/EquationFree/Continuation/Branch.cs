using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation;

/// <summary>A curve of equilibria or of folds, as far as it could be followed.</summary>
public sealed class Branch
{
    internal Branch(Problem problem, IEnumerable<Node> nodes, Failure? failure, bool isClosed, int bursts) =>
        (Problem, Points, Failure, IsClosed, Bursts) = (problem, [.. nodes.Select(node => new CurvePoint(node))], failure, isClosed, bursts);

    /// <summary>The points in order along the curve, oriented so that the last parameter grows at the starting point.</summary>
    public IReadOnlyList<CurvePoint> Points { get; }

    /// <summary>Why it could not be started or followed to both its ends; null if it could.</summary>
    public Failure? Failure { get; }

    /// <summary>Whether the curve is a loop. Its last point is then its first.</summary>
    public bool IsClosed { get; }

    /// <summary>The number of bursts that it cost.</summary>
    public int Bursts { get; }

    internal Problem Problem { get; }

    /// <summary>The points with a label, in order.</summary>
    public IReadOnlyList<CurvePoint> Labelled(PointLabel label) => [.. Points.Where(point => point.Label == label)];
}

/// <summary>A converged point of a <see cref="Branch"/>.</summary>
public sealed class CurvePoint
{
    internal CurvePoint(Node node) => Node = node;

    /// <summary>The values of the parameters that vary.</summary>
    public IReadOnlyList<double> Parameters => [.. Node.Position.Skip(Node.Problem.Variables)];

    /// <summary>The healed state P(t_skip; x), which does not depend on the lifting.</summary>
    public IReadOnlyList<double> Healed => [.. Node.Position.Take(Node.Problem.Variables)];

    /// <summary>The argument x of the lifting.</summary>
    public IReadOnlyList<double> Lifted => [.. Node.Input.Take(Node.Problem.Variables)];

    /// <inheritdoc cref="CoarseState.State"/>
    public object? State => Node.State;

    /// <summary>The eigenvalues of the step over delta, largest modulus first; none on a curve of folds.</summary>
    public IReadOnlyList<Complex> Multipliers => Node.Spectrum.Multipliers;

    /// <summary>Whether the equilibrium attracts. Bifurcation points do not count as stable.</summary>
    public bool IsStable => Multipliers.Count > 0 && Node.Signature.Unstable == 0 && !Label.IsBifurcation();

    /// <summary>What is special about the point.</summary>
    public PointLabel Label => Node.Label;

    internal Node Node { get; }
}
