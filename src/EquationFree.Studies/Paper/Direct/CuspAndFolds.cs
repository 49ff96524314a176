using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>What the paper says of the folds in the plane of v0 and h, judged on the travelling wave.</summary>
internal static class CuspAndFolds
{
    private const string Source = "Section 6.3, figure 14", Name = "direct_fold_curve";

    /// <summary>Where figure 14b may end: with the scan, or with the range of appendix B.</summary>
    private static readonly double[] GreatestHs = [1.25, 1.7];

    private static readonly Experiment Experiment = new(
        "fold curve of the travelling wave",
        notebook => Run(notebook, notebook.ResultOf(Witness.FoldCurve), notebook.ResultOf(Witness.Cusp)),
        Witness.FoldCurve,
        Witness.Cusp);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("cusp.h", "Within the scan over h, the fold merges with another in a cusp.", Experiment, Expectation.Between(1.08, 1.25))
        {
            Source = Source, Figure = Name, Table = Name, ToleranceReason = "The text gives no position; this is the range of its scan.",
        },
        new("direct.small_fold.hopf_distance", "The curve of folds runs so close to the first Hopf curve that it hides it.", Experiment,
            Expectation.AtMost(0.002))
        {
            Source = Source, Figure = Name, Table = Name, ToleranceReason = "A hundredth of the paper's range of v0, about a line's width.",
            ExpectedVerdict = Verdict.Inconclusive,
        },
    ];

    public static void Run(Notebook notebook, IReadOnlyList<FoldPair> pairs, Cusp cusp)
    {
        var merged = new DirectFold(cusp.V0, cusp.Sigma, IsMain: true);
        List<FoldPair> rows = [new(cusp.SafetyDistance.Value, merged, merged), .. pairs];
        static double Hopf(double h) => new Road(SafetyDistance: h).HopfV0(1);
        static Quantity FromHopf(FoldPair row, DirectFold fold) => fold.V0.Minus(Quantity.Exact(Hopf(row.SafetyDistance)));
        notebook.Record("cusp.h", cusp.SafetyDistance);
        notebook.Record("cusp.v0", cusp.V0);
        notebook.Record("cusp.sigma", cusp.Sigma);
        Interpretation Distance(string fold, Func<FoldPair, DirectFold> of, double greatestH) => new(
            $"the {fold} fold, up to h = {greatestH}",
            new Sampled(rows.Select(row => (row.SafetyDistance, FromHopf(row, of(row)))))
                .GreatestSize((rows[0].SafetyDistance, greatestH)));
        notebook.Vary("direct.small_fold.hopf_distance", GreatestHs.SelectMany(h =>
            new[] { Distance("small", row => row.Small, h), Distance("main", row => row.Main, h) }));
        notebook.Remark(
            "cusp.h", $"It is at h = {cusp.SafetyDistance.Value:f6}, v0 = {cusp.V0.Value:f6}, sigma = {cusp.Sigma.Value:f6}.");
        notebook.Remark("direct.small_fold.hopf_distance", "It is true of the small fold at every h, and of the main fold near the cusp "
            + "only. The figure would show which folds the authors drew, and how far.");
        notebook.Record(Name, new Table(
            Column.Of("h", rows.Select(row => row.SafetyDistance)),
            Column.Of("v0", rows.Select(row => row.Main.V0.Value)),
            Column.Of("sigma", rows.Select(row => row.Main.Sigma.Value)),
            Column.Of("small_v0", rows.Select(row => row.Small.V0.Value)),
            Column.Of("small_sigma", rows.Select(row => row.Small.Sigma.Value))));

        Panel Sheets(string label, Func<DirectFold, double> of, params Series[] others) => new(
            new Axis(label),
            new Axis("h"),
            [
                new Series("main fold", [.. rows.Select(row => (of(row.Main), row.SafetyDistance))], Line.Solid, Marker.Dot),
                new Series("small fold", [.. rows.Select(row => (of(row.Small), row.SafetyDistance))], Line.Dashed, Marker.Circle),
                .. others,
                Marks("cusp", [(of(merged), cusp.SafetyDistance.Value)], Marker.Square),
            ]);
        var hopf = Guide("Hopf, j = 1", [.. Curves.Grid(1, 1.7, 70).Select(h => (Hopf(h), h))]);
        notebook.Record(new Figure(
            Name,
            "Both folds of the travelling wave of 60 cars as h varies, and the cusp in which they merge.",
            Sheets("v_0", fold => fold.V0.Value, hopf),
            Sheets("σ", fold => fold.Sigma.Value)));
    }
}
