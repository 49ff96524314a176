using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Continuation;

namespace EquationFree.Specs.Known;

/// <summary>A curve as the checker gets it, which a test may change before it is checked.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Curve">What it states.</param>
/// <param name="Simulator">What it is checked against.</param>
/// <param name="Budget">What a study would allow for that.</param>
internal sealed record Specimen(string Name, StatedCurve Curve, ISimulator Simulator, Budget Budget)
{
    private static readonly Textbook Switch = new((u, p, q) => [p + q * u[0] - Math.Pow(u[0], 3)]) { Tolerance = 1e-13 };

    private static readonly Lazy<Specimen[]> RightOnes = new(() =>
    [
        Of("a switch behind a fast variable", (Switch with { IsHidden = true }).Stepper(1, 1, 16).Continue([1.3], 5, new("p", -1, 1))),
        Of("Lorenz's rolls", Textbook.Lorenz.Stepper(10).Continue([4.9, 4.9, 9], 0.05, new("p", 5, 30))),
        Of("a transcritical crossing", new Textbook((u, p, _) => [u[0] * (p - u[0])]).Stepper(1).Continue([1], 0.5, new("p", -0.7, 1))),
        Of("the logistic map", NoisyFamilies.LogisticMap(0, seed: 1).Continue([0.6], 2, new("p", 2.2, 3.5))),
        Of("Bratu's field", Medium.Bratu(40).Continue(Medium.Bratu(40).Flat(0), 0, (0, 4), 0.02, limit: 3)),
        Of("a curve of folds", Switch.Find(PointLabel.Fold, [1.3], 1, (-1, 1)).ContinueFold(new("q", -0.5, 1.5))),
        Of("a curve of Hopf points", Textbook.Brusselator.Find(PointLabel.Hopf, [1, 1], 1, (0.5, 6)).ContinueHopf(new("q", 0.7, 1.5))),
        Of("Bautin's cycles", Textbook.Bautin.Find(PointLabel.Hopf, [0, 0], -1, (-1, 0.5)).SwitchToCycles()),
        Of("a switch under noise", Diffusion.Switch.Continue([1.3], 1, -1, 1, maxRuns: 6000)),
    ]);

    /// <summary>One right curve of each kind.</summary>
    public static IReadOnlyList<Specimen> Right => RightOnes.Value;

    public IReadOnlyList<StatedRow> Rows => Curve.Rows;

    public static Specimen Of(string name, Branch branch)
    {
        var audit = branch.Audit();
        return new Specimen(name, new Statement(audit).Curve(), DirectChecks.SimulatorOf(audit), DirectChecks.BudgetOf(audit));
    }

    public Findings Check() => Checker.Check(Curve, Simulator, Budget);

    public Specimen WithRows(IEnumerable<StatedRow> rows) => this with { Curve = Curve with { Rows = [.. rows] } };

    public Specimen WithRow(int index, Func<StatedRow, StatedRow> change) =>
        WithRows(Rows.Select((row, k) => k == index ? change(row) : row));

    public int IndexOf(RowLabel label, int number = 1) => Where(row => row.Label == label)[number - 1];

    public List<int> Where(Func<StatedRow, bool> holds) => [.. Enumerable.Range(0, Rows.Count).Where(index => holds(Rows[index]))];

    public override string ToString() => Name;
}
