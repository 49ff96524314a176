using EquationFree.Continuation;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Figures;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Draws figure 14, and beside it where the method leaves the full system.</summary>
internal static class TwoParameterFigure
{
    /// <summary>The two branches next to the cusp are shown enlarged, up to this sigma.</summary>
    private const double Foot = 0.1;

    public static Figure Draw(string name, Branch folds, IReadOnlyList<(double H, Branch Branch)> scan, IReadOnlyList<FoldPair> direct)
    {
        var hopf = Enumerable.Range(1, 4).Select(j => Guide(
            j == 1 ? "Hopf, j = 1 to 4" : null, [.. Curves.Grid(1, 1.7, 70).Select(h => (new Road(SafetyDistance: h).HopfV0(j), h))]));
        var scanned = scan.SelectMany(one => one.Branch.Labelled(PointLabel.Fold).Select(fold => (fold.V0, one.H)));
        Panel Plane(string? title, (double, double) v0, (double, double) h) => new(
            new Axis("v_0") { Range = v0 },
            new Axis("h") { Range = h },
            [
                .. hopf,
                new Series("curve of folds", [.. folds.Points.Select(fold => (fold.V0, fold.H))], Line.Solid, Marker.Circle) { Colour = 1 },
                Marks("folds of the scan", [.. scanned], Marker.Cross, 0),
                Marks("ends of the scan", [.. scan.Select(one => (one.Branch.Points[0].V0, one.H))], Marker.Dot, 2),
            ])
        {
            Title = title,
        };
        var paired = folds.Points
            .Join(direct, fold => fold.H, pair => pair.SafetyDistance, (fold, pair) => (Fold: fold, Direct: pair.Main));
        Series Deviation(string label, Func<CurvePoint, DirectFold, double> of, Marker marker) =>
            new(label, [.. paired.Select(at => (at.Fold.H, Math.Abs(of(at.Fold, at.Direct))))], Line.Solid, marker);
        return new Figure(
            name,
            $"The paper's figure 14, at its t_skip = 300. (a) Branches for h = {string.Join(", ", scan.Select(one => one.H))}, from left "
            + "to right. (b, c) The curve of folds with the Hopf curves. The rest is not in the paper. (d) That curve's distance from the "
            + "travelling wave's fold, which grows toward the cusp. (e, f) The two branches next to the cusp. Their shape is right, "
            + "but the sign of dF/dσ is not: it misses both folds at h = 1.11, and at 1.13 gives two that are not there.",
            [
                Branches([.. scan.Select(one => one.Branch)], [], null),
                Plane(null, (0.84, 1.12), (1, 1.72)),
                Plane("the range of the scan", (0.85, 0.92), (1.06, 1.27)),
                new Panel(
                    new Axis("h"),
                    new Axis("error of the fold", Logarithmic: true),
                    Deviation("in v_0", (fold, truth) => fold.V0 - truth.V0.Value, Marker.Dot),
                    Deviation("in σ", (fold, truth) => fold.Sigma - truth.Sigma.Value, Marker.Square)),
                .. scan.Join(direct, one => one.H, pair => pair.SafetyDistance, (one, pair) => Enlarged(one.Branch, pair)).Take(2),
            ]);
    }

    private static Panel Enlarged(Branch branch, FoldPair direct)
    {
        var wave = new DirectBranch(new Road(SafetyDistance: direct.SafetyDistance), Foot);
        var line = Curves.Grid(0, Foot, 100).Select(sigma => (V0: wave.V0(sigma).Value, Sigma: sigma)).ToList();
        Series[] truth =
        [
            Guide("direct", line),
            Marks("its folds", [.. new[] { direct.Main, direct.Small }.Select(fold => (fold.V0.Value, fold.Sigma.Value))], Marker.Diamond),
        ];
        var (least, greatest) = (line.Min(point => point.V0), line.Max(point => point.V0));
        var panel = Branches([branch], truth, $"h = {direct.SafetyDistance}");
        var margin = (greatest - least) / 10;
        return panel with { X = panel.X with { Range = (least - margin, greatest + margin) }, Y = panel.Y with { Range = (0, Foot) } };
    }

    // The lines of all the branches, with one entry in the legend for each kind.
    private static Panel Branches(IReadOnlyList<Branch> branches, Series[] others, string? title)
    {
        var lines = branches.SelectMany(branch => Diagram.Lines(branch.Points, 1, 0)).Where(series => series.Label is not null)
            .GroupBy(series => series.Label)
            .Select(kind => kind.First() with { Points = [.. kind.SelectMany(series => series.Points.Append((double.NaN, double.NaN)))] });
        var folds = branches.SelectMany(branch => branch.Labelled(PointLabel.Fold)).Select(fold => (fold.V0, fold.Sigma)).ToList();
        Series[] marks = folds.Count == 0 ? [] : [Marks("folds", folds, Marker.Square)];
        return new Panel(new Axis("v_0"), new Axis("healed σ"), [.. lines, .. marks, .. others]) { Title = title };
    }
}
