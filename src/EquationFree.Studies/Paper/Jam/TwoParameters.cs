using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Figure 14: branches for several h, and the fold continued in v0 and h.</summary>
internal static class TwoParameters
{
    private const string Name = "fig14", Table = "fold_curve";
    private const double PapersH = 1.2;

    private static readonly double[] Scanned = [1.08, 1.11, 1.13, 1.15, 1.175, 1.2, 1.225, 1.25];

    public static Experiment<Branch> FoldCurve { get; } =
        new("curve of folds", notebook => TraceFolds(new JamMethod(new Road(), notebook)));

    public static Experiment<Branch[]> Scan { get; } = new("scan over h", notebook => TraceScan(new JamMethod(new Road(), notebook)));

    private static Experiment Judged { get; } = new("accuracy of the folds", Judge, FoldCurve, Scan, Witness.FoldCurve);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("fold_curve.scan_deviation", "The curve of folds agrees with the folds of the one-parameter branches.",
            Expectation.AtMost(1e-4), JamMethod.Agreement),
        Claim("fold_curve.deviation", "From h = 1.2 to 1.7, the curve of folds is the full system's.", Expectation.AtMost(1e-4),
            JamMethod.Agreement),
        Claim("fold_curve.near_cusp.deviation", "The continuation traces the fold on its way into the cusp.", Expectation.AtMost(1e-3),
            "In sigma, below h = 1.2; one unit of the last digit that the paper prints for the fold.") with
            {
                ExpectedVerdict = Verdict.Refuted,
            },
        Claim("scan.hopf_deviation", "The one-parameter branches end on the first Hopf curve of the formula.", Expectation.AtMost(1e-4),
            JamMethod.Agreement)
            with { Table = "scan" },
    ];

    public static Branch TraceFolds(JamMethod method)
    {
        // The fold's equation holds a derivative, and its Jacobian another. At the default tolerance, the integrator's noise ends the
        // curve near h = 1.5. Toward the cusp the method has left the true fold well before sigma = 0.06.
        var precise = method with { Simulator = new TrafficSimulator { Tolerance = 1e-10 }, Sigmas = (0.1, 0.3) };
        var fold = (precise with { MaxStep = 0.08 }).Follow(0.885, greatestV0: 1.1).MainFold!;
        var options = precise.Options with
        {
            Limits = [(0.06, 1)],
            At = [.. Witness.SafetyDistances.Where(h => h < 1.7)],
            ReferenceTolerance = 2e-4,
            Tolerance = 1e-5,
        };
        var folds = JamMethod.Whole(fold.ContinueFold(new ParameterRange("h", 1, 1.7), options));
        method.Notebook.Record(Table, Diagram.Table(folds.Points, ["sigma"], ["v0", "h"]));
        method.Notebook.Setting("curve of folds: points, bursts", $"{folds.Points.Count}, {folds.Bursts}");
        method.Notebook.Setting("curve of folds: integrator's tolerance", precise.Simulator.Tolerance);
        return folds;
    }

    private static Branch[] TraceScan(JamMethod method)
    {
        Branch At(Road road) => (method with { Road = road }).Follow(Math.Round(road.HopfV0(1) + 0.02, 3));
        var branches = Scanned.SelectInParallel(h => At(method.Road with { SafetyDistance = h }), method.Notebook.Cancellation);
        method.Notebook.Record("scan", BranchFamily.Table("h", Scanned, branches));
        return branches;
    }

    private static Claim Claim(string id, string says, Expectation expectation, string reason) =>
        new(id, says, Judged, expectation) { Source = "Section 6.3, figure 14", Figure = Name, Table = Table, ToleranceReason = reason };

    private static double H(CurvePoint fold) => fold.Parameters[1];

    private static void Judge(Notebook notebook)
    {
        var (folds, scan) =
            (notebook.ResultOf(FoldCurve), Scanned.Zip(notebook.ResultOf(Scan), (h, branch) => (H: h, Branch: branch)).ToList());
        var paired = folds.Points.Join(notebook.ResultOf(Witness.FoldCurve), H, pair => pair.SafetyDistance, (fold, pair) => (
            H: H(fold),
            V0: fold.SolvedV0.Minus(pair.Main.V0),
            Sigma: new Quantity(fold.Sigma, fold.Node.Uncertainty[0]).Minus(pair.Main.Sigma))).ToList();
        var scanned = folds.Points.Join(scan, H, one => one.H, (fold, one) => (fold, one.Branch.MainFold)).ToList();
        Quantity Worst(IEnumerable<Quantity> deviations) => deviations.DefaultIfEmpty(Quantity.Unknown).GreatestSize();

        var nearCusp = Worst(paired.Where(at => at.H < PapersH).Select(at => at.Sigma));
        notebook.Record(
            "fold_curve.scan_deviation", Worst(scanned.Select(at => at.fold.SolvedV0.Minus(at.MainFold?.SolvedV0 ?? Quantity.Unknown))));
        notebook.Record("fold_curve.deviation", Worst(paired.Where(at => at.H >= PapersH).Select(at => at.V0)));
        notebook.Record("fold_curve.near_cusp.deviation", nearCusp);
        notebook.Record(
            "scan.hopf_deviation", Worst(scan.Select(one => one.Branch.Points[0].SolvedV0.Minus(Quantity.Exact(Hopf(one.H, 1))))));
        notebook.Remark("fold_curve.near_cusp.deviation",
            $"By h = {paired.Min(at => at.H)} the method's fold is {nearCusp.Value:g1} off in sigma, since the "
            + "slow exponent there is too small to resolve against the slowly decaying modes. The cusp exists, as the paper says, but only "
            + "the direct method locates it. In the plane of v0 and h the error does not show.");

        Series Deviation(string label, Func<(double H, Quantity V0, Quantity Sigma), Quantity> of, Marker marker) =>
            new(label, [.. paired.Select(at => (at.H, Math.Abs(of(at).Value)))], Line.Solid, marker);
        var hopf = Enumerable.Range(1, 4).Select(j =>
            Guide(j == 1 ? "Hopf, j = 1 to 4" : null, [.. Curves.Grid(1, 1.7, 70).Select(h => (Hopf(h, j), h))]));
        Panel Plane(string? title, (double, double) v0, (double, double) h) => new(
            new Axis("v_0") { Range = v0 },
            new Axis("h") { Range = h },
            [
                .. hopf,
                new Series(
                    "curve of folds", [.. folds.Points.Select(fold => (fold.V0, H(fold)))], Line.Solid, Marker.Circle) { Colour = 1 },
                Marks("folds of the scan", [.. scanned.Select(at => (at.MainFold?.V0 ?? double.NaN, H(at.fold)))], Marker.Cross, 0),
                Marks("ends of the scan", [.. scan.Select(one => (one.Branch.Points[0].V0, one.H))], Marker.Dot, 2),
            ])
        {
            Title = title,
        };
        notebook.Record(new Figure(
            Name,
            "The paper's figure 14. Branches for h from 1.08 to 1.25; the curve of folds with the Hopf curves, whole and over the range of "
            + "the scan; and, not in the paper, that curve's distance from the travelling wave's fold, which grows toward the cusp.",
            new Panel(new Axis("v_0"), new Axis("healed σ"), [.. scan.Select(one => new Series($"h = {one.H}", one.Branch.InPlane))]),
            Plane(null, (0.84, 1.12), (1, 1.72)),
            Plane("the range of the scan", (0.85, 0.92), (1.06, 1.27)),
            new Panel(new Axis("h"), new Axis("error of the fold", Logarithmic: true), Deviation("in v_0", at => at.V0, Marker.Dot),
                Deviation("in σ", at => at.Sigma, Marker.Square))));
    }

    private static double Hopf(double h, int mode) => new Road(SafetyDistance: h).HopfV0(mode);
}
