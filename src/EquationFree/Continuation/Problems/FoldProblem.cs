using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Problems;

/// <summary>
/// Folds in two parameters (the paper's section 6.3, for any number of variables): equilibria at which the determinant of dF/dx, taken
/// in healed coordinates, is zero too.
/// </summary>
internal sealed record FoldProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free, Vector Steps)
    : CriticalProblem(Stepper, Delta, Variables, Free, Steps)
{
    /// <summary>A multiplier that is much further from 1 than this has no part in the fold.</summary>
    private const double Far = 0.1;

    public override IReadOnlyList<PointLabel> Bifurcations => [PointLabel.Cusp];

    // A weaker mode is lost in the error of the quotients, and would spoil the determinant.
    protected override double LeastSurvival => 1e-5;

    public override Outcome<TestFunction?> ChangeOn(Arc arc)
    {
        if (arc.Crosses && arc.CanShorten)
            return Arc.Crowded;
        return arc.Turns ? new TestFunction(arc.Drift, _ => PointLabel.Cusp) : null;
    }

    // Each factor levels off at 1 away from the fold, so it hardly matters which of the faster modes are among them.
    public override double[] Criticality(Vector input, IReadOnlyList<Complex> multipliers) =>
        [multipliers.Aggregate(Complex.One, (product, each) => product * (1 - each) / double.Hypot((1 - each).Magnitude, Far)).Real];

    // A mode that does not outlast healing has a multiplier of zero, and so gives a factor of -1.
    protected override double[] Criticality(Vector input, Matrix? slopes) =>
        [(slopes?.Determinant() ?? 1) * ((Variables - (slopes?.RowCount ?? 0)) % 2 == 0 ? 1 : -1)];
}
