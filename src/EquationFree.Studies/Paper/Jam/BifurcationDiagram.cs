using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The whole of figure 8: the jam branch with its profiles, the uniform flow, and the backward trajectory.</summary>
internal static class BifurcationDiagram
{
    /// <summary>The name of the diagram alone, with which the report opens.</summary>
    public const string Lead = "bifurcation_diagram";

    private const string Name = "fig08";
    private const double BackwardStep = 5000, BackwardSteps = 30;

    private static readonly double[] ProfileSigmas = [0.32, 0.19, 0.123, 0.05, 0.01];

    public static Experiment<Witnessed[]> Drawn { get; } =
        new("bifurcation diagram", Run, JamBranch.Traced, JamBranch.Judged, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("uniform.onset.v0", "The uniform flow changes its stability at v0 = 0.887.", Drawn, Expectation.Printed("0.887"))
        {
            Source = "Section 7, figure 8", Figure = Name,
        },
        new("backward.deviation", "Backward Euler steps of -5000 at v0 = 0.884 lead from the stable jam to the unstable one.", Drawn,
            Expectation.Within(0, 1e-3))
        {
            Source = "Section 6, figure 8", Figure = Name, Table = "backward",
            ToleranceReason = "The branch's slope there turns the 1e-4 allowed in v0 into 1e-3 in sigma.",
        },
    ];

    /// <summary>Euler's steps at v0 = 0.884 from beside the stable jam; backward in time if their sum is negative.</summary>
    public static Trajectory Integrate(JamMethod method, Branch branch, double duration)
    {
        // An equilibrium would stay put, so the trajectory starts one of the paper's continuation steps below the stable jam.
        var stable = branch.Labelled(PointLabel.Requested)[1];
        var stepper = method.StepperAt(JamBranch.StudiedV0, stable.State);
        var trajectory = new ProjectiveIntegrator(stepper with { Model = stepper.Model with { Tolerance = 1e-7 } }, JamMethod.Delta)
            .Euler([stable.Sigma - 1e-3], duration, BackwardStep);
        return trajectory.Failure is { } failure
            ? throw new InvalidOperationException($"The backward trajectory stopped: {failure.Message}.")
            : trajectory;
    }

    /// <summary>Where a trajectory ends, in doubt by how far its last steps still move.</summary>
    public static Quantity End(Trajectory trajectory)
    {
        var last = trajectory.Points.TakeLast(5).Select(point => point.Healed[0]).ToList();
        return new Quantity(last[^1], last.Max() - last.Min());
    }

    private static Witnessed[] Run(Notebook notebook)
    {
        var (method, branch) = (new JamMethod(new Road(), notebook), notebook.ResultOf(JamBranch.Traced));
        var (onset, backward) = (UniformOnset.V0(method), Integrate(method, branch, -BackwardSteps * BackwardStep));
        notebook.Record("uniform.onset.v0", onset);
        notebook.Record("backward", new Table(
            Column.Of("t", backward.Points.Select(point => point.Time)),
            Column.Of("sigma", backward.Points.Select(point => point.Healed[0]))));

        // Its end is a fixed point of the method, so it has the audit's error for the branch there, and whatever it still lacks of that.
        var unstable = notebook.ResultOf(JamBranch.Judged).Single(value => value.Name == "branch.unstable.sigma");
        var reached = End(backward);
        var end = reached with { Error = Math.Abs(reached.Value - unstable.Measured.Value) + unstable.Measured.Error };
        notebook.Record("backward.sigma", end);
        notebook.Record("backward.deviation", reached.Minus(unstable.Truth));

        Draw(notebook, branch, notebook.ResultOf(Witness.Branch), onset.Value, backward);
        return [new("uniform.onset.v0", onset, Quantity.Exact(method.Road.HopfV0(1))), new("backward.sigma", end, unstable.Truth)];
    }

    private static void Draw(Notebook notebook, Branch branch, DirectBranch direct, double onset, Trajectory backward)
    {
        var shown = ProfileSigmas.Select(sigma => branch.Points.MinBy(point => Math.Abs(point.Sigma - sigma))!).ToList();
        var diagram = new Panel(
            new Axis("v_0"),
            new Axis("σ"),
            [
                .. Diagram.Lines(branch.Points, 1, 0).Where(series => series.Label is not null),
                new Series(null, [(0.875, 0), (onset, 0)]) { Colour = 0 },
                new Series(null, [(onset, 0), (0.91, 0)], Line.Dashed) { Colour = 1 },
                Marks("direct", [.. Curves.Grid(0.02, 0.32, 15).Select(sigma => (direct.V0(sigma).Value, sigma))], Marker.Diamond),
                Marks("backward steps", [.. backward.Points.Select(point => (JamBranch.StudiedV0, point.Healed[0]))], Marker.Cross, 2),
                Marks(null, [(branch.MainFold!.V0, branch.MainFold!.Sigma), (onset, 0)], Marker.Square),
            ])
        {
            Annotations = [new("LP", branch.MainFold!.V0, branch.MainFold!.Sigma), new("HB", onset, 0)],
        };
        var inTime = backward.Points.Select(point => (point.Time, point.Healed[0]));
        var profiles = shown.Select(point => new Series($"σ = {point.Sigma:f2}", Centred((double[])point.State!).ByCar()));
        notebook.Record(new Figure(
            Lead,
            "The paper's chief result, recomputed: the size σ of a traffic jam against the drivers' speed v_0. Lines are the paper's "
            + "method, and diamonds are computed without it. LP is the fold, and HB the Hopf point.",
            diagram));
        notebook.Record(new Figure(
            Name,
            "The paper's figure 8. The diagram of jams and uniform flow in healed sigma; headway profiles along the branch, each shifted "
            + "to centre its jam; and the backward trajectory at v0 = 0.884 against time.",
            diagram,
            new Panel(new Axis("car"), new Axis("headway"), [.. profiles]),
            new Panel(new Axis("t"), new Axis("σ"), new Series(null, [.. inTime], Line.Solid, Marker.Cross) { Colour = 2 })));
    }

    // The headways, turned round the ring until the trough of their first harmonic is in the middle.
    private static IEnumerable<double> Centred(double[] state)
    {
        var cars = state.Length / 2;
        double Harmonic(int shift) => Enumerable.Range(0, cars).Sum(n => state[(n + shift) % cars] * Math.Cos(2 * Math.PI * n / cars));
        var best = Enumerable.Range(0, cars).MaxBy(Harmonic);
        return Enumerable.Range(0, cars).Select(n => state[(n + best) % cars]);
    }
}
