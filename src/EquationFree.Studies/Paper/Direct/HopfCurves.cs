using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>The paper's formula for the Hopf points of uniform flow, against the eigenvalues of the model's Jacobian.</summary>
internal static class HopfCurves
{
    private const int DrawnModes = 4;
    private const string Source = "Section 6.3, figure 14b", Name = "hopf";
    private const string Agreement = "Both are exact but for rounding, so they are held to the tolerance of the paper's solver.";

    private static readonly Road Road = new();
    private static readonly Experiment FirstModes = new("Hopf curves", notebook => Compare(notebook, Road, (road, j) => road.HopfV0(j)));
    private static readonly Experiment AllModes = new("Hopf points of all modes", CompareAllModes);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("hopf.j1.v0", "The eigenvalues of the full system put the loss of stability at v0 = 0.887 too.", FirstModes,
            Expectation.Printed("0.887"))
        {
            Kind = ClaimKind.Check, Source = "Section 7, figure 8", Figure = Name, Table = Name,
        },
        new("hopf.formula", "The formula gives the Hopf curves of j = 1 to 4 for h from 1 to 1.7: its v0 is that of the eigenvalues.",
            FirstModes, Expectation.AtMost(1e-8))
        {
            Source = Source, Figure = Name, Table = Name, ToleranceReason = Agreement,
        },
        new("hopf.higher_modes", "At h = 1.2 it gives the Hopf point of each further j below N/2 too, in relative terms.", AllModes,
            Expectation.AtMost(1e-8))
        {
            Kind = ClaimKind.Check, Source = "Section 6.3", Table = "hopf_modes", ToleranceReason = Agreement,
        },
        new("hopf.mode_count", "Of the modes j = 1 to N - 1, all turn unstable but j = N/2, where the formula has no value.", AllModes,
            Expectation.Within(Road.Cars - 2, 0))
        {
            Kind = ClaimKind.Check, Source = "Section 6.3", Table = "hopf_modes",
            ToleranceReason = "A count of the unstable eigenvalues, at ten times the greatest v0 that the formula gives.",
        },
    ];

    /// <summary>Records the curves of a road, and how far a formula for the v0 of mode j is from them.</summary>
    public static void Compare(Notebook notebook, Road road, Func<Road, int, double> formula)
    {
        var modes = Enumerable.Range(1, DrawnModes).ToList();
        IEnumerable<Road> Roads(int intervals) => Curves.Grid(1, 1.7, intervals).Select(h => road with { SafetyDistance = h });
        var points = modes.SelectMany(mode => Roads(7).Select(at => (Road: at, Mode: mode))).ToList()
            .SelectInParallel(at => new HopfPoint(at.Road, at.Mode, formula(at.Road, at.Mode)), notebook.Cancellation);
        foreach (var point in points.Where(point => point.Road == road))
            notebook.Record($"hopf.j{point.Mode}.v0", point.V0);
        notebook.Record("hopf.formula", points.Select(point => point.Difference).GreatestSize());
        notebook.Record(Name, Tabulate(points));

        Series Curve(int mode) => new($"j = {mode}", [.. Roads(70).Select(at => (formula(at, mode), at.SafetyDistance))]);
        var crossings = new Series(
            "eigenvalues", [.. points.Select(point => (point.V0.Value, point.Road.SafetyDistance))], Line.None, Marker.Circle);
        notebook.Record(new Figure(
            Name,
            "Hopf curves of uniform flow: the paper's formula (lines), and where eigenvalues of the model's 120 by 120 Jacobian cross "
            + "the imaginary axis (circles).",
            new Panel(new Axis("v_0"), new Axis("h"), [.. modes.Select(Curve), crossings with { Colour = Series.Black }])));
    }

    private static void CompareAllModes(Notebook notebook)
    {
        var points = Enumerable.Range(DrawnModes + 1, Road.Cars / 2 - DrawnModes - 1).ToList()
            .SelectInParallel(mode => new HopfPoint(Road, mode, Road.HopfV0(mode)), notebook.Cancellation);
        var far = 10 * points[^1].Formula;
        notebook.Record("hopf.higher_modes", points.Select(point => point.Difference.Over(point.V0)).GreatestSize());
        notebook.Record("hopf.mode_count", Quantity.Exact(2 * UniformFlow.GrowthRates(Road.RingAt(far)).Count(rate => rate > 0)));
        notebook.Record("hopf_modes", Tabulate(points));
        notebook.Remark("hopf.mode_count", "The paper's range of j includes N/2, which is listed with the misprints.");
    }

    private static Table Tabulate(HopfPoint[] points) => new(
        Column.Of("h", points.Select(point => point.Road.SafetyDistance)),
        Column.Of("j", points.Select(point => (double)point.Mode)),
        Column.Of("v0", points.Select(point => point.V0.Value)),
        Column.Of("v0_error", points.Select(point => point.V0.Error)),
        Column.Of("v0_formula", points.Select(point => point.Formula)));

    // The formula is only the secant method's first guess; a wrong one would cost iterations and leave the root as it is.
    private sealed record HopfPoint(Road Road, int Mode, double Formula)
    {
        public Quantity V0 { get; } = UniformFlow.HopfV0(Road, Mode, Formula);

        public Quantity Difference => V0.Minus(Quantity.Exact(Formula));
    }
}
