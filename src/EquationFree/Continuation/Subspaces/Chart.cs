using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Problems;
using EquationFree.Krylov;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Subspaces;

/// <summary>An equilibrium near a curve of folds or of Hopf points.</summary>
/// <param name="Offsets">The scaled offsets of its planes.</param>
/// <param name="Root">It, as Newton's method left it.</param>
/// <param name="Slow">Its slow modes.</param>
/// <param name="Conditions">What is zero on the curve.</param>
/// <param name="Noise">How far they may differ between two evaluations.</param>
/// <param name="Error">How far they may be off.</param>
internal sealed record Equilibrium(Vector Offsets, SubspaceRoot Root, SlowSubspace Slow, Vector Conditions, Vector Noise, Vector Error);

/// <summary>The equilibria near such a curve, as a function of the offsets of some planes.</summary>
/// <param name="Subspaces">The problem, and how it is differenced.</param>
/// <param name="Planes">One plane for each free coordinate.</param>
/// <param name="Newton">The solver.</param>
/// <param name="Careful">Whether to spend centred differences on the multipliers.</param>
internal sealed record Chart(KrylovSubspaces Subspaces, Plane[] Planes, SubspaceNewton Newton, bool Careful)
{
    /// <summary>What the lifting leans on.</summary>
    public object? Reference { get; init; }

    public Target TargetAt(Vector offsets) => new([.. Planes.Select((plane, k) =>
        (plane.Normal, plane.Offset + offsets[k] * plane.Normal.PointwiseMultiply(Subspaces.Metric.Scales).L2Norm()))]);

    public Outcome<Equilibrium> Beside(Equilibrium known, Vector offsets) =>
        (Newton with { Quotients = Subspaces.Quotients(Reference) }).Solve(TargetAt(offsets), known.Root.Sample, known.Root.Space)
            .Then(root => Evaluate(offsets, root, known.Slow.Seeds));

    public Outcome<Equilibrium> Evaluate(Vector offsets, SubspaceRoot root, IReadOnlyList<Vector> seeds)
    {
        Vector Conditions(IEnumerable<Complex> multipliers) =>
            ((CriticalProblem)Subspaces.Problem).Criticality(root.Sample.Input, [.. multipliers]).ToVector();
        return new ModeSearch(Subspaces.Quotients(Reference, Careful), seeds) { IsThorough = false }.At(root.Sample).Select(found =>
        {
            var modes = SlowSubspace.SpectrumOf(found, root.Remedy.Move).Modes;
            var conditions = Conditions(modes.Select(mode => mode.Multiplier));
            Vector Shift(Func<Mode, double> error) => modes.Where(mode => mode.Multiplier.Imaginary >= 0)
                .SelectMany(mode => Moved(modes, mode, error(mode)))
                .Aggregate(0 * conditions, (sum, moved) => sum + (Conditions(moved) - conditions).PointwiseAbs());
            var slow = new SlowSubspace(found);
            return new Equilibrium(offsets, root, slow, conditions, Shift(mode => mode.Noise), Shift(mode => mode.Error));
        });
    }

    // The multipliers with one of them, and its conjugate, off by an error: in the real part, and in the imaginary part if it has one.
    private static IEnumerable<IEnumerable<Complex>> Moved(Mode[] modes, Mode one, double error)
    {
        var isReal = one.Multiplier.Imaginary == 0;
        Complex Changed(Mode mode, Complex change) => ReferenceEquals(mode, one) ? mode.Multiplier + change
            : !isReal && mode.Multiplier == Complex.Conjugate(one.Multiplier) ? mode.Multiplier + Complex.Conjugate(change)
            : mode.Multiplier;
        Complex[] changes = isReal ? [error] : [error, new(0, error)];
        return changes.Select(change => modes.Select(mode => Changed(mode, change)));
    }
}
