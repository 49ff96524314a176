using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using MathNet.Numerics.RootFinding;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Figure 4: the shape of the optimal velocity, as the simulator has it. It is a definition, so these are checks.</summary>
internal static class VelocityFunction
{
    private const string Source = "Section 5, figure 4", Figure = "fig04";
    private const string Identity = "An identity, held to the tolerance of the paper's solver.";

    private static readonly Ring Ring = new() { V0 = 1 };
    private static readonly Experiment Experiment = new("optimal velocity", Run);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("velocity.inflection", "The simulator's optimal velocity has its inflection at h = 1.2.", Experiment,
            Expectation.Within(Ring.H, 1e-8))
        {
            Kind = ClaimKind.Check, Source = Source, Figure = Figure, ToleranceReason = Identity,
        },
        new("velocity.limit", "On an open road V / v0 tends to 1 + tanh h.", Experiment, Expectation.Within(1 + Math.Tanh(Ring.H), 1e-8))
        {
            Kind = ClaimKind.Check, Source = Source, Figure = Figure, ToleranceReason = Identity,
        },
    ];

    private static void Run(Notebook notebook)
    {
        Func<double, double> v = Ring.OptimalVelocity;
        double Inflection(double step) => Brent.FindRoot(x => (v(x + step) - 2 * v(x) + v(x - step)) / (step * step), 0, 5, 1e-12);
        var inflection = Refinement.Of(Inflection(0.02), Inflection(0.01), Refinement.RootRoundOff);
        var limit = Refinement.Of(v(30), v(60));
        notebook.Record("velocity.inflection", inflection);
        notebook.Record("velocity.limit", limit);
        notebook.Record(new Figure(Figure, "The paper's figure 4: the optimal velocity for h = 1.2, in units of v0.", new Panel(
            new Axis("headway"),
            new Axis("V / v_0"),
            new Series("optimal velocity", Curves.Grid(0, 5, 100).Graph(v)),
            Guide("limit, 1 + tanh h", [(0, limit.Value), (5, limit.Value)]),
            new Series("inflection point", [(inflection.Value, v(inflection.Value))], Line.None, Marker.Circle) { Colour = 1 })));
    }
}
