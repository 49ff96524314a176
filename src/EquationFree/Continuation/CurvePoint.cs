using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation;

/// <summary>A converged point of a <see cref="Branch"/>.</summary>
public sealed class CurvePoint
{
    internal CurvePoint(Node node) => Node = node;

    /// <summary>The values of the parameters that vary.</summary>
    public IReadOnlyList<double> Parameters => [.. Node.Position.Skip(Node.Problem.FirstParameter)];

    /// <summary>The healed state P(t_skip; x), which does not depend on the lifting. On a cycle, it is one of its states.</summary>
    public IReadOnlyList<double> Healed => [.. Cycle?.Orbit.Waveform.At(0) ?? Node.Position.Take(Node.Problem.Variables)];

    /// <summary>The argument x of the lifting.</summary>
    public IReadOnlyList<double> Lifted => [.. Cycle?.Orbit.Segments[0].Lifted ?? Node.Input.Take(Node.Problem.Variables)];

    /// <summary>On a curve of cycles, the cycle; elsewhere null.</summary>
    public Cycle? Cycle => Node.Linearisation is Orbit orbit ? new Cycle(Node, orbit) : null;

    /// <inheritdoc cref="CoarseState.State"/>
    public object? State => Node.State;

    /// <summary>
    /// The eigenvalues of the step over delta, largest modulus first; none on a curve of folds or of Hopf points. A cycle has its Floquet
    /// multipliers, but for the trivial one. A mode that does not outlast healing has zero, and a conserved quantity has none. Of a field,
    /// or of many variables, there are only the modes that grow and the slowest of the others.
    /// </summary>
    public IReadOnlyList<Complex> Multipliers =>
        [.. Cycle?.Orbit.Floquet.Multipliers ?? Node.Spectrum.Modes.Select(mode => mode.Multiplier)];

    /// <summary>The rate at which the leading mode grows, ln |multiplier| over delta or the period; NaN where there is none.</summary>
    public double GrowthRate => Node.GrowthRate;

    /// <summary>At a Hopf point, the angular frequency of the oscillation that sets in; elsewhere null.</summary>
    public double? Frequency => Node.Problem.FrequencyAt(Node);

    /// <summary>The number of modes that grow. Those that change their stability at this very point are not among them.</summary>
    public int UnstableModes => IsSmoothBifurcation ? Node.Bystanders.Count(mode => mode.Growth > 0) : Node.Signature.Unstable;

    /// <summary>Whether the equilibrium, or the cycle, attracts. Bifurcation points do not count as stable.</summary>
    public bool IsStable => Node.Problem.HasStability && Node.Signature.Unstable == 0 && !Label.IsBifurcation() && !IsSmoothBifurcation;

    /// <summary>False where a growth rate is within its error of zero, so that the stability is not known.</summary>
    public bool IsDecided => IsSmoothBifurcation
        ? Node.Spectrum.IsWhole && Node.Bystanders.All(mode => mode.Sign != Sign.Undecided)
        : Node.IsDecided;

    /// <summary>What is special about the point.</summary>
    public PointLabel Label => Node.Label;

    internal Node Node { get; }

    private bool IsSmoothBifurcation => Node.Zero is not null || Node.Approach == Approach.Intersection;
}
