using EquationFree.Auditing;
using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Figure 14: branches for several h, and the fold continued in v0 and h.</summary>
internal static class TwoParameters
{
    private const string Name = "fig14", Table = "fold_curve";
    private const double PapersH = 1.2, GreatestH = 1.7;

    private static readonly double[] Scanned = [1.08, 1.11, 1.13, 1.15, 1.175, 1.2, 1.225, 1.25];

    public static Experiment<Branch> FoldCurve { get; } =
        new("curve of folds", notebook => TraceFolds(new JamMethod(new Road(), notebook)));

    public static Experiment<BranchAudit> Audited { get; } =
        new("audit of the curve of folds", notebook => notebook.ResultOf(FoldCurve).Audit(JamMethod.OneLongerTime), FoldCurve);

    public static Experiment<Branch[]> Scan { get; } = new("scan over h", notebook => TraceScan(new JamMethod(new Road(), notebook)));

    private static Experiment Judged { get; } = new("accuracy of the folds", Run, FoldCurve, Scan, Witness.FoldCurve);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("fold_curve.scan_deviation", "The curve of folds agrees with the main folds of the one-parameter branches.",
            Expectation.AtMost(1e-4), JamMethod.Agreement).Inconclusive(),
        Claim("scan.hopf_deviation", "The one-parameter branches end on the first Hopf curve of the formula.", Expectation.AtMost(1e-4),
            JamMethod.Agreement) with { Table = "scan" },
        Claim("fold_curve.deviation", "From h = 1.2 to 1.7, the curve of folds is the full system's.", Expectation.AtMost(1e-4),
            JamMethod.Agreement).Ours(),
        Claim("fold_curve.near_cusp.deviation", "From h = 1.2 down to 1.13 it is too, in the plane of v0 and h that the paper draws.",
            Expectation.AtMost(1e-4), JamMethod.Agreement).Ours(),
        Claim("scan.wrong_folds", "At t_skip = 300, each branch of the scan has as many folds as the full system.",
            Expectation.Within(0, 0), "A count of the branches that have not.").Ours().Refuted() with { Table = "scan" },
    ];

    public static Branch TraceFolds(JamMethod method, double greatestH = GreatestH)
    {
        // The fold's equation holds a derivative, and its Jacobian another. At the default tolerance, the integrator's noise ends the
        // curve near h = 1.5. Toward the cusp the method has left the true fold well before sigma = 0.06.
        var precise = method with { Simulator = new TrafficSimulator { Tolerance = 1e-10 }, Sigmas = (0.1, 0.3) };
        var fold = (precise with { MaxStep = 0.08 }).Follow(0.885, greatestV0: 1.1).MainFold!;
        var options = precise.Options with
        {
            Limits = [(0.06, 1)],
            At = [.. Witness.SafetyDistances.Where(h => h < greatestH)],
            MaxStep = 0.07,
            ReferenceTolerance = 2e-4,
            Tolerance = 1e-5,
        };
        var folds = JamMethod.Whole(fold.ContinueFold(new ParameterRange("h", 1, greatestH), options));
        method.Notebook.Record(Table, Diagram.Table(folds.Points, ["sigma"], ["v0", "h"]));
        method.Notebook.Setting("curve of folds: points, bursts", $"{folds.Points.Count}, {folds.Bursts}");
        method.Notebook.Setting("curve of folds: integrator's tolerance", precise.Simulator.Tolerance);
        return folds;
    }

    /// <param name="notebook">Where the results go.</param>
    /// <param name="folds">The curve of folds.</param>
    /// <param name="branches">The scan, by rising h.</param>
    /// <param name="direct">The folds of the travelling wave.</param>
    public static void Judge(Notebook notebook, Branch folds, Branch[] branches, IReadOnlyList<FoldPair> direct)
    {
        var scan = Scanned.Zip(branches, (h, branch) => (H: h, Branch: branch)).ToList();
        Interpretation Agreement(string choice, Func<Branch, Quantity?> foldOf) => new(choice, scan
            .Select(one => foldOf(one.Branch)?.Minus(folds.Points.MinBy(fold => Math.Abs(fold.H - one.H))!.SolvedV0))
            .OfType<Quantity>().DefaultIfEmpty(Quantity.Unknown).GreatestSize().Size());
        notebook.Vary("fold_curve.scan_deviation",
        [
            Agreement("a branch's fold where dF/dsigma changes its sign", branch => branch.MainFold?.SolvedV0),
            Agreement("a branch's fold where it turns in v0", TurningPoint),
        ]);
        notebook.Remark("fold_curve.scan_deviation", "The two agree at every h that the curve of folds reaches. But the branch for "
            + $"h = {Scanned[1]} turns in v0 while its dF/dsigma keeps its sign, so at t_skip = 300 the curve does not get there. The text "
            + "does not list the values of h, nor say how the folds were read off.");
        notebook.Record("scan.hopf_deviation", new Sampled(scan.Select(one =>
            (one.H, one.Branch.Points[0].SolvedV0.Minus(Quantity.Exact(new Road(SafetyDistance: one.H).HopfV0(1)))))).GreatestSize());

        var paired = folds.Points.Join(direct, fold => fold.H, pair => pair.SafetyDistance, (fold, pair) => (Fold: fold, Direct: pair.Main))
            .ToList();
        var deviation = new Sampled(paired.Select(at => (at.Fold.H, at.Fold.SolvedV0.Minus(at.Direct.V0))));
        var nearest = paired.MinBy(at => at.Fold.H);
        notebook.Record("fold_curve.deviation", deviation.GreatestSize((PapersH, GreatestH)));
        notebook.Record("fold_curve.near_cusp.deviation", deviation.GreatestSize((nearest.Fold.H, PapersH)));
        notebook.Remark("fold_curve.near_cusp.deviation",
            $"At h = {nearest.Fold.H} the fold is also {Math.Abs(nearest.Fold.Sigma - nearest.Direct.Sigma.Value):g1} off in sigma, which "
            + "that plane does not show. With longer healing the method follows the fold through the cusp: see fold_curve.cusp.h.");

        // The witness has no pair of folds below its cusp, and the small fold may lie below the branch's end.
        int TrueCount(double h, Branch branch) => direct.Where(pair => pair.SafetyDistance == h)
            .SelectMany(pair => new[] { pair.Main, pair.Small }).Count(fold => fold.Sigma.Value > branch.Points[0].Sigma);
        var wrong = scan.Select(one => (one.H, Found: one.Branch.Labelled(PointLabel.Fold).Count, True: TrueCount(one.H, one.Branch)))
            .Where(count => count.Found != count.True).ToList();
        var counts = string.Join("; ", wrong.Select(count => $"{count.Found} in place of {count.True} at h = {count.H}"));
        notebook.Record("scan.wrong_folds", Quantity.Exact(wrong.Count));
        notebook.Remark("scan.wrong_folds", "The branches have the right shape. But folds are found by the sign of dF/dsigma, which the "
            + $"paper calls inaccurate for small jams, and that gives {counts}. The paper does not count them.");
    }

    // The least v0 on the stretch where the branch last turns from falling to rising; null if it only rises.
    private static Quantity? TurningPoint(Branch branch)
    {
        var points = branch.Points;
        var turn = Enumerable.Range(1, points.Count - 1).LastOrDefault(k => points[k].V0 < points[k - 1].V0);
        return turn == 0
            ? null
            : new Sampled(points.Select(point => (point.Sigma, point.SolvedV0))).Least((points[turn - 1].Sigma, points[turn + 1].Sigma));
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

    private static void Run(Notebook notebook)
    {
        var (folds, scan, direct) = (notebook.ResultOf(FoldCurve), notebook.ResultOf(Scan), notebook.ResultOf(Witness.FoldCurve));
        Judge(notebook, folds, scan, direct);
        notebook.Record(TwoParameterFigure.Draw(Name, folds, [.. Scanned.Zip(scan)], direct));
    }
}
