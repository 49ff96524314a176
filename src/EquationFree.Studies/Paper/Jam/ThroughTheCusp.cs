using EquationFree.Auditing;
using EquationFree.Continuation;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The fold followed through the cusp by the paper's method, under healing times that are long enough there.</summary>
internal static class ThroughTheCusp
{
    private const string Name = "cusp_by_method";

    /// <summary>The slow rate vanishes at the cusp, so what healing leaves is divided by a longer time than the paper's.</summary>
    private const double Delta = 8000;

    /// <summary>The curve runs from the main fold at this h, through the cusp, to this sigma on the small fold.</summary>
    private const double StartH = 1.11, LeastSigma = 0.03;

    /// <summary>The branch to the first fold starts on the stable jam, this far beyond the Hopf point and near this sigma.</summary>
    private const double StartBeyond = 2e-4, StartSigma = 0.08;

    /// <summary>That branch ends a little below its fold.</summary>
    private const double BelowFold = 0.05;

    /// <summary>The slowest of the fast modes takes about 5000 units of time to fall by a factor of e here.</summary>
    private static readonly double[] HealingTimes = [8000, 12_000, 20_000];

    // A burst is ten times as long as the paper's, so steps are as long, and tolerances as wide, as an error of 1e-3 in h allows.
    private static readonly ContinuationOptions Options = new() { MaxStep = 4, Tolerance = 3e-4, ReferenceTolerance = 2e-3 };

    /// <summary>The audit of the curve under the longest healing time.</summary>
    public static Experiment<BranchAudit> Longest { get; } =
        new("the fold through the cusp", notebook => Follow(notebook, HealingTimes[^1]).Audit(JamMethod.OneLongerTime));

    public static Experiment<Branch[]> Shorter { get; } = new(
        "the cusp under shorter healing",
        notebook => HealingTimes[..^1].SelectInParallel(time => Follow(notebook, time), notebook.Cancellation));

    public static Experiment<Witnessed[]> Judged { get; } = new("the cusp by the paper's method", Run, Longest, Shorter, Witness.Cusp);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("fold_curve.cusp.h", "With t_skip = 20,000, the paper's method follows the fold through a cusp in the range of the scan.",
            Expectation.Between(1.08, 1.25), "The text gives no position; this is the range of its scan."),
        Claim("fold_curve.cusp.deviation", "That cusp is the full system's.", Expectation.Within(0, 1e-3),
            "In h, to under a hundredth of the scan's range."),
    ];

    private static Claim Claim(string id, string says, Expectation expectation, string reason) => new(id, says, Judged, expectation)
    {
        Kind = ClaimKind.Check,
        Source = "Section 6.3",
        Figure = Name,
        Table = Name,
        ToleranceReason = reason,
    };

    private static Branch Follow(Notebook notebook, double healingTime)
    {
        var road = new Road(SafetyDistance: StartH);
        var method = new JamMethod(road, notebook) { HealingTime = healingTime, Simulator = JamMethod.ForSmallJams };
        var v0 = road.HopfV0(1) + StartBeyond;
        var stepper = method.StepperAt(v0);
        var branch = JamMethod.Whole((stepper with { Model = stepper.Model with { Scales = [LeastSigma] } })
            .Continue([StartSigma], Delta, new ParameterRange("v0", 0.8, v0), Options with { Limits = [(BelowFold, 1)] }));
        var fold = branch.MainFold ?? throw new InvalidOperationException($"With t_skip = {healingTime} there is no fold at h = {StartH}.");
        return JamMethod.Whole(fold.ContinueFold(new ParameterRange("h", 0.9, StartH), Options with { Limits = [(LeastSigma, 1)] }));
    }

    private static Witnessed[] Run(Notebook notebook)
    {
        var (audit, truth) = (notebook.ResultOf(Longest), notebook.ResultOf(Witness.Cusp));
        if (audit.Branch.Labelled(PointLabel.Cusp) is not [var cusp])
            throw new InvalidOperationException($"The curve of folds has {audit.Count(PointLabel.Cusp).Value} cusps, and not one.");
        Witnessed[] values =
        [
            new("fold_curve.cusp.h", audit.HOf(cusp), truth.SafetyDistance),
            new("fold_curve.cusp.v0", audit.V0Of(cusp), truth.V0),
            new("fold_curve.cusp.sigma", audit.SigmaOf(cusp), truth.Sigma),
        ];
        foreach (var value in values)
            notebook.Record(value.Name, value.Measured);
        notebook.Record("fold_curve.cusp.deviation", new Quantity(cusp.H, cusp.Node.Uncertainty[^1]).Minus(truth.SafetyDistance));
        notebook.Setting(
            "the cusp: t_skip, delta, integrator's tolerance", $"{HealingTimes[^1]}, {Delta}, {JamMethod.ForSmallJams.Tolerance}");

        // Under shorter healing a curve may have several cusps, or none.
        Branch[] curves = [.. notebook.ResultOf(Shorter), audit.Branch];
        var cusps = curves.Zip(HealingTimes).SelectMany(one => one.First.Labelled(PointLabel.Cusp)
            .Select(point => (Time: one.Second, Point: point, Error: point.H - truth.SafetyDistance.Value))).ToList();
        notebook.Record(Name, new Table(
            Column.Of("t_skip", cusps.Select(one => one.Time)),
            Column.Of("h", cusps.Select(one => one.Point.H)),
            Column.Of("v0", cusps.Select(one => one.Point.V0)),
            Column.Of("sigma", cusps.Select(one => one.Point.Sigma)),
            Column.Of("error_in_h", cusps.Select(one => one.Error))));
        notebook.Record(new Finding(
            "Our remark: the method reaches the cusp, with far longer healing",
            "At the paper's t_skip = 300 the branches near the cusp have the right shape, but dF/dsigma is too inaccurate to follow "
            + $"their folds into it. With t_skip = {HealingTimes[^1]:n0} and delta = {Delta:n0}, the method puts the cusp at h = "
            + $"{cusp.H:f4} ± {values[0].Measured.Error:f4}. The full system has it at {truth.SafetyDistance.Value:f6}."));

        var lines = curves.Zip(HealingTimes, (curve, time) =>
            new Series($"t_skip = {time:n0}", [.. curve.Points.Select(fold => (fold.H, fold.Sigma))], Line.Solid, Marker.Dot));
        notebook.Record(new Figure(
            Name,
            $"The cusp by the paper's method, with delta = {Delta:n0}. (a) The curve of folds, which turns in h at the cusp. (b) The size "
            + "of the error in the cusp's h against the healing time, and the error bar that the audit gives the last.",
            new Panel(new Axis("h"), new Axis("healed σ"),
            [
                .. lines,
                Marks("cusps", [.. cusps.Select(one => (one.Point.H, one.Point.Sigma))], Marker.Square),
                Marks("direct", [(truth.SafetyDistance.Value, truth.Sigma.Value)], Marker.Diamond),
            ]),
            new Panel(
                new Axis("t_skip"),
                new Axis("error in h", Logarithmic: true),
                new Series("true", [.. cusps.Select(one => (one.Time, Math.Abs(one.Error)))], Line.None, Marker.Dot),
                Marks("the audit's", [(HealingTimes[^1], values[0].Measured.Error)], Marker.Circle, 1))));
        return values;
    }
}
