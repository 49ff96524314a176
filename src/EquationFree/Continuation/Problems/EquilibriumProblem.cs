using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Problems;

/// <summary>Equilibria in one parameter, with their folds, Hopf points, branch points and period doublings.</summary>
internal sealed record EquilibriumProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free)
    : RestProblem(Stepper, Delta, Variables, Free)
{
    /// <summary>Whether it is linearised in a Krylov subspace, rather than by a quotient in each variable.</summary>
    public bool UsesSubspaces { get; init; }

    public override bool HasStability => true;

    public override IReadOnlyList<PointLabel> Bifurcations =>
        [PointLabel.Fold, PointLabel.Hopf, PointLabel.BranchPoint, PointLabel.PeriodDoubling];

    public override BatchMap Map(object? reference) => DriftMap(reference);

    public override Outcome<TestFunction?> ChangeOn(Arc arc) => StabilityChanges.On(arc);

    public override IEnumerable<PointLabel> HiddenBy(Node node, Mode mode) => StabilityChanges.HiddenBy(node, mode);

    public override Outcome<Node> Examine(Node node) => base.Examine(node).Select(resting => Aliasing.Resolve(this, resting));
}
