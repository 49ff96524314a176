using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>What the paper says of the branch of figure 8, judged on the travelling wave and its Floquet exponents.</summary>
internal static class BranchStability
{
    private const string Source = "Section 6, figure 8", Name = "direct_branch", Sign = "Only the sign of the leading exponent is claimed.";

    private const double PrintedFold = 0.125;

    private static readonly double[] Sigmas = [.. Curves.Grid(0.001, 0.009, 8), .. Curves.Grid(0.01, 0.34, 66)];
    private static readonly Experiment Experiment = new(
        "stability of the travelling wave", notebook => Run(notebook, notebook.ResultOf(Witness.Branch)), Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Of("direct.fold.v0", "The travelling wave's branch folds at v0 = 0.88 too.", Expectation.Printed("0.88")).Ours(),
        Of("direct.fold.sigma", "Its fold lies below the printed sigma = 0.125 too, so that difference is not the method's error.",
            Expectation.AtMost(0.124), "The lower end of what the printed value allows.").Ours(),
        Of("direct.fold.near", "That fold lies at the sigma = 0.12 of section 6.2.", Expectation.Printed("0.12")).Ours()
            with { Quantity = "direct.fold.sigma" },
        Of("direct.fold.exponent", "The witness agrees with itself: the slow Floquet exponent is zero at its fold.",
            Expectation.Within(0, 1e-8), "A ten-thousandth of the exponent's size along the branch.").Ours(),
        Of("direct.large_jam.exponent", "From the printed fold at sigma = 0.125 up to v0 = 0.91, the jams are stable.",
            Expectation.AtMost(0), Sign),
        Of("direct.small_jam.exponent", "Below the fold the jam stays unstable all the way to the Hopf point.", Expectation.AtLeast(0),
            Sign).Refuted(),
        Of("direct.onset", "The travelling wave meets uniform flow at the first Hopf point of the formula.", Expectation.Within(0, 1e-8),
            "An identity, held to the tolerance of the paper's solver.").Ours(),
        Of("healing.hopf_degeneracy", "The Hopf bifurcation is close to degenerate.", Expectation.AtMost(0.1),
            "At a degenerate one, the second fold would lie on the Hopf point. This is its distance from there, as a share of the main "
            + "fold's, and close is taken to mean within a tenth.") with { Source = "Section 6.2, figure 10" },
    ];

    public static void Run(Notebook notebook, DirectBranch branch)
    {
        var onset = branch.Waves[0];
        var (_, main, small) = Witness.BothFolds(onset.Road);
        var points = Sigmas.Select(sigma => (Sigma: sigma, Label: sigma == Sigmas[0] || sigma == Sigmas[^1] ? "EP" : ""))
            .Concat<(double Sigma, string Label)>([(main.Sigma.Value, "LP"), (small.Sigma.Value, "LP")])
            .OrderBy(at => at.Sigma).ToList()
            .SelectInParallel(at => new Point(branch.WaveAt(at.Sigma), at.Label), notebook.Cancellation);

        // Each exponent is given the error of the one that decides, since refining them all would treble the cost.
        Sampled Exponents(IEnumerable<Point> stretch, Point decisive)
        {
            var error = decisive.LeadingWithError().Error;
            return new Sampled(stretch.Select(point => (point.Wave.Sigma, new Quantity(point.Leading, error))));
        }

        var large = points.Where(point => point.Wave.Sigma >= PrintedFold).ToList();
        var lower = points.Where(point => point.Wave.Sigma < main.Sigma.Value).ToList();
        var least = Exponents(lower, lower.MinBy(point => point.Leading)!).Least();
        var hopf = Quantity.Exact(onset.V0);

        notebook.Record("direct.fold.v0", main.V0);
        notebook.Record("direct.fold.sigma", main.Sigma);
        notebook.Record("direct.small_fold.v0", small.V0);
        notebook.Record("direct.small_fold.sigma", small.Sigma);
        notebook.Record("direct.fold.exponent", points.Last(point => point.Label == "LP").LeadingWithError());
        notebook.Record("direct.large_jam.exponent", Exponents(large, large.MaxBy(point => point.Leading)!).Greatest());
        notebook.Record("direct.small_jam.exponent", least);
        notebook.Vary("healing.hopf_degeneracy",
        [
            new("the distance in v0", small.V0.Minus(hopf).Over(main.V0.Minus(hopf)).Size()),
            new("the distance in sigma", small.Sigma.Over(main.Sigma)),
        ]);
        notebook.Record("direct.onset", Refinement.Of(onset.V0, onset.Refined().V0).Minus(Quantity.Exact(onset.Road.HopfV0(1))));
        notebook.Record(Name, new Table(
            Column.Of("v0", points.Select(point => point.Wave.V0)),
            Column.Of("sigma", points.Select(point => point.Wave.Sigma)),
            Column.Of("period", points.Select(point => point.Wave.Period)),
            Column.Of("slow_exponent", points.Select(point => point.Spectrum.Slow)),
            Column.Of("next_exponent", points.Select(point => point.Spectrum.Band[0].Real)),
            Column.Of("stable", points.Select(point => point.Label != "LP" && point.Spectrum.IsStable)),
            Column.Of("label", points.Select(point => point.Label))));
        notebook.Record(Draw(branch, points, main, small));
        Explain(notebook, branch, main, small, least.Value);
    }

    private static Claim Of(string id, string says, Expectation expectation, string? reason = null) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Name, Table = Name, ToleranceReason = reason };

    private static void Explain(Notebook notebook, DirectBranch branch, DirectFold main, DirectFold small, double leastExponent)
    {
        var hopf = branch.Waves[0].V0;
        var position = $"The fold is at v0 = {main.V0.Value:f7}, sigma = {main.Sigma.Value:f5}. The branch is so flat there that at the "
            + $"paper's sigma = 0.125, v0 is higher by only {branch.V0(PrintedFold).Value - main.V0.Value:0.0e0}. The authors call "
            + "their value approximate and say 0.12 in section 6.2; no conclusion rests on the third digit.";
        var secondFold = $"The Hopf bifurcation at v0 = {hopf:f8} is supercritical. Small jams are stable up to a second fold at "
            + $"v0 = {small.V0.Value:f8}, sigma = {small.Sigma.Value:f7}, and unstable only from there to the main fold. The stable "
            + $"stretch is {small.V0.Value - hopf:0.0e0} wide in v0 and its exponent no lower than about {leastExponent:0e0}, far below "
            + "what the paper's bursts resolve. The authors say themselves that they cannot decide the criticality, and that it seems "
            + "nearly degenerate, which is right. No conclusion rests on it.";
        notebook.Remark("direct.fold.sigma", position);
        notebook.Remark("direct.small_jam.exponent", secondFold);
        notebook.Record(new Finding("The very smallest jams are stable, up to a second fold", secondFold) { Weight = 3 });
        notebook.Record(new Finding($"The main fold lies at sigma = {main.Sigma.Value:f3}, not 0.125", position) { Weight = 2 });
    }

    private static Figure Draw(DirectBranch branch, Point[] points, DirectFold main, DirectFold small)
    {
        const double Foot = 0.009;
        var hopf = branch.Waves[0].V0;
        Panel Diagram(string xLabel, double top, Func<double, double> x, params (string Label, double Sigma)[] special)
        {
            (double, double) At(double sigma) => (x(branch.V0(sigma).Value), sigma);
            Series Stretch(string? label, double from, double to, Line line) =>
                new(label, [.. Curves.Grid(from, Math.Min(to, top), 60).Select(At)], line) { Colour = line == Line.Solid ? 0 : 1 };
            Series[] series =
            [
                Stretch("stable", 0, small.Sigma.Value, Line.Solid),
                Stretch("unstable", small.Sigma.Value, main.Sigma.Value, Line.Dashed),
                .. top > main.Sigma.Value ? [Stretch(null, main.Sigma.Value, top, Line.Solid)] : Array.Empty<Series>(),
                new(null, [.. special.Select(point => At(point.Sigma))], Line.None, Marker.Square) { Colour = Series.Black },
            ];
            return new Panel(new Axis(xLabel), new Axis("σ"), series)
            {
                Annotations = [.. special.Select(point => new Annotation(point.Label, At(point.Sigma).Item1, point.Sigma))],
            };
        }

        (double, double)[] Exponent(Func<FloquetSpectrum, double> of, double top) =>
            [.. points.Where(point => point.Wave.Sigma <= top).Select(point => (point.Wave.Sigma, of(point.Spectrum)))];
        static Series Zero(double top) => new(null, [(0, 0), (top, 0)], Line.Dotted) { Colour = Series.Black };
        return new Figure(
            Name,
            "The jam as a travelling wave of all 60 cars at h = 1.2, computed without the paper's method. (a) The branch. (b) Its foot, "
            + "with the second fold. (c) The real parts of the two leading Floquet exponents. (d) The slow one at the foot.",
            Diagram("v_0", Sigmas[^1], v0 => v0, ("HB", 0), ("LP", main.Sigma.Value)),
            Diagram("(v_0 − Hopf point) × 1e6", Foot, v0 => 1e6 * (v0 - hopf), ("HB", 0), ("LP", small.Sigma.Value)),
            new Panel(
                new Axis("σ"),
                new Axis("exponent × 1000"),
                new Series("slow, real", Exponent(spectrum => 1e3 * spectrum.Slow, Sigmas[^1])),
                new Series("next, complex", Exponent(spectrum => 1e3 * spectrum.Band[0].Real, Sigmas[^1]), Line.Dashed),
                Zero(Sigmas[^1])),
            new Panel(
                new Axis("σ"),
                new Axis("exponent × 1e8"),
                new Series("slow, real", Exponent(spectrum => 1e8 * spectrum.Slow, Foot), Line.Solid, Marker.Dot),
                Zero(Foot)));
    }

    private sealed record Point(TravellingWave Wave, string Label)
    {
        public FloquetSpectrum Spectrum { get; } = new(Wave);

        public double Leading => Spectrum.Exponents[0].Real;

        public Quantity LeadingWithError() => Refinement.Of(Leading, new FloquetSpectrum(Wave.Refined()).Exponents[0].Real);
    }
}
