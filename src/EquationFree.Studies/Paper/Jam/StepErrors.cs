using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using MathNet.Numerics.Statistics;
using static EquationFree.Studies.Paper.Jam.OneStep;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Figures 11 and 12a: the errors of one explicit and one implicit step against a trajectory on the slow manifold.</summary>
internal static class StepErrors
{
    private const string Explicit = "fig11", Implicit = "fig12a", Table = "step_errors";
    private const string BasePoint = "The paper marks its base point in figure 8, which our copy lacks.";

    /// <summary>The base point of the figures, about where the jam grows fastest.</summary>
    private const double DrawnSigma = 0.14;

    /// <summary>The base point may lie anywhere from the unstable jam at v0 = 0.884, at 0.05, to the stable one at 0.19.</summary>
    private static readonly double[] BaseSigmas = [0.08, 0.1, 0.12, DrawnSigma, 0.16, 0.185];

    /// <summary>Where figure 11 may end: at the paper's usual healing time, or where figure 12a does.</summary>
    private static readonly double[] Windows = [300, Longest];

    public static Experiment<OneStep[]> Measured { get; } = new("errors of one step", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim(Explicit, "explicit.good.error", "With p = 1, the explicit step's error is of the order 1e-3 to 1e-5.",
            Magnitudes.From(1e-5, 1e-3), $"{Magnitudes.Reason} The quantity is the median over t_skip and delta.").Inconclusive(),
        Claim(Explicit, "explicit.good.sign_change", "With p = 1, the explicit error changes sign near t_skip = 150.",
            Expectation.Between(100, 200), "Near is taken to mean within a third.").Inconclusive(),
        Claim(Explicit, "explicit.good.fibre", "At that change of sign, the healed state lies on the base point's stable fibre.",
            Expectation.Within(1, 0.1),
            "The healing time of the change of sign, over that at which the error vanishes for delta to infinity. The paper gives one "
            + "approximate time for both, which is taken to mean within a tenth."),
        Claim(Explicit, "explicit.poor.error", "With p = 0.8, the explicit error is always of the order 1e-1 to 1e-2.",
            Expectation.Between(1e-2, 1e-1), "The paper's range."),
        Claim(Explicit, "explicit.orders_apart", "The poor lifting's error is about two orders of magnitude larger.",
            Magnitudes.Count(2), Magnitudes.Reason).Inconclusive(),
        Claim(Implicit, "implicit.orders_fallen", "With p = 0.8, the implicit step's error first falls by a few orders of magnitude.",
            Expectation.AtLeast(2), "A few is at least two. From t_skip = 0 to the greatest error between 5 and 10.").Inconclusive(),
        Claim(Implicit, "implicit.turns", "The implicit error then oscillates.", Expectation.AtLeast(2),
            "Turning points from t_skip = 10 to 1000. An oscillation has two, and the count is in doubt by one at the window's edge.")
            .Inconclusive(),
        Claim(Implicit, "implicit.residual", "The implicit error's oscillation is small against sigma.",
            Expectation.AtMost(BaseSigmas[0] / 100), "A hundredth of the least sigma."),
        Claim(Implicit, "implicit.advantage", "The implicit scheme has the smaller error, though the theorem's conditions do not hold.",
            Expectation.AtLeast(1), "The least explicit error over the greatest implicit one, for p = 0.8 and t_skip from 10 on."),
    ];

    public static void Judge(Notebook notebook, IReadOnlyList<OneStep> steps)
    {
        void ByDelta(string id, Func<OneStep, int, Quantity> measure) => notebook.Vary(
            id, steps.SelectMany(step => Deltas.Select((delta, d) => new Interpretation($"{step}, delta = {delta}", measure(step, d)))));
        void ByWindow(string id, Func<OneStep, double, double> measure) => notebook.Vary(id, steps.SelectMany(step =>
            Windows.Select(window => new Interpretation($"{step}, t_skip up to {window}", Quantity.Exact(measure(step, window))))));

        ByWindow("explicit.good.error", (step, window) => Median(step.Good, window));
        ByWindow("explicit.orders_apart", (step, window) => Math.Log10(Median(step.Poor, window) / Median(step.Good, window)));
        ByDelta("explicit.good.sign_change", (step, d) => Quantity.Exact(SignChange(step.Good[d])));
        ByDelta("explicit.good.fibre", (step, d) => Quantity.Exact(SignChange(step.Good[d])).Over(step.FibreTime));
        ByDelta("explicit.poor.error", (step, d) => Sizes(step.Poor[d]));
        ByDelta("implicit.orders_fallen", (step, d) => Quantity.Exact(Math.Abs(step.Implicit[d][0]))
            .Over(new Sampled(Healing.Zip(step.Implicit[d]).Where(point => point.First <= Early)).GreatestSize((Early / 2, Early)))
            .Orders());
        ByDelta("implicit.turns", (step, d) => new Quantity(Turns([.. step.Implicit[d].Where((_, k) => Healing[k] >= Early)]), 1));
        notebook.Vary("implicit.residual", steps.Select(step => new Interpretation($"{step}", Residual(step))));
        notebook.Vary("implicit.advantage", steps.Select(step => new Interpretation(
            $"{step}", Quantity.Exact(step.Poor.Select(Sizes).Min(size => size.Value - size.Error)).Over(Residual(step)))));

        var worst = steps.SelectMany(step => step.Good).Max(signed => Late(signed).GreatestSize().Value);
        notebook.Remark("explicit.good.error", $"{BasePoint} Nor does the text say where figure 11 ends. Longer healing makes the error "
            + $"worse, since the jam drifts meanwhile: up to {worst:0e0} by t_skip = {Longest}.");
        notebook.Remark("explicit.good.sign_change", $"{BasePoint} The paper says itself that this time depends on that point.");
        notebook.Remark("explicit.orders_apart", "It holds if figure 11 ends at a short healing time, which our copy does not show.");
        notebook.Remark("implicit.orders_fallen", "It holds for the shorter steps. What is left after the fall grows with delta, and the "
            + "text does not say which delta it means.");
        notebook.Remark("implicit.turns", "The error does rise and fall, but the figure spans only about one period of the leading "
            + "Floquet pair. response.oscillation follows that pair for longer.");
    }

    private static Claim Claim(string figure, string id, string says, Expectation expectation, string reason) =>
        new(id, says, Measured, expectation)
        {
            Source = $"Section 6.2, figure {figure[3..]}",
            Figure = figure,
            Table = Table,
            ToleranceReason = reason,
        };

    private static OneStep[] Run(Notebook notebook)
    {
        // The errors go down to 1e-9, and the integrator's own must lie far below them.
        var method = new JamMethod(new Road(), notebook);
        var precise = method with { Simulator = new TrafficSimulator { Tolerance = 1e-9 } };
        var steps = BasePoints(method, notebook.ResultOf(Witness.Branch))
            .SelectInParallel(start => From(precise, start), notebook.Cancellation);
        Judge(notebook, steps);
        Show(notebook, steps);
        return steps;
    }

    // A jam that grows from just above the unstable one has long been on the slow manifold when it passes the base points.
    private static double[][] BasePoints(JamMethod method, DirectBranch direct)
    {
        const double Above = 1.05, Duration = 6e4;
        var ring = method.Road.RingAt(JamBranch.StudiedV0);
        var start = direct.WaveAt(Above * direct.UnstableSigma(ring.V0).Value).State();
        var states = ring.States(start, Curves.Grid(0, Duration, 1200), method.Simulator.Tolerance, method.Notebook.Cancellation);
        return Array.ConvertAll(BaseSigmas, sigma => states.MinBy(state => Math.Abs(ring.Sigma(state) - sigma))!);
    }

    private static double Median(double[][] byDelta, double window) =>
        byDelta.Select(Late).SelectMany(error => Curves.Grid(Early, window, 200).Select(time => Math.Abs(error.At(time)))).Median();

    // From the least size of an error to its greatest.
    private static Quantity Sizes(double[] signed) =>
        Interpretation.Span([new("least", Late(signed).Least()), new("greatest", Late(signed).Greatest())]).Size();

    private static Quantity Residual(OneStep step) => step.Implicit.Select(signed => Late(signed).GreatestSize()).GreatestSize();

    private static int Turns(double[] values) =>
        Enumerable.Range(1, values.Length - 2).Count(k => (values[k] - values[k - 1]) * (values[k + 1] - values[k]) < 0);

    private static void Show(Notebook notebook, OneStep[] steps)
    {
        var rows = (
            from step in steps
            from d in Enumerable.Range(0, Deltas.Length)
            from k in Enumerable.Range(0, Healing.Length)
            select (Step: step, D: d, K: k)).ToList();
        notebook.Record(Table, new Table(
            Column.Of("delta", rows.Select(row => Deltas[row.D])),
            Column.Of("t_skip", rows.Select(row => Healing[row.K])),
            Column.Of("explicit_p1", rows.Select(row => row.Step.Good[row.D][row.K])),
            Column.Of("explicit_p0.8", rows.Select(row => row.Step.Poor[row.D][row.K])),
            Column.Of("implicit_p0.8", rows.Select(row => row.Step.Implicit[row.D][row.K])),
            Column.Of("base_sigma", rows.Select(row => row.Step.Sigma))));

        // Beyond the transient the lines follow the splines, so that a change of sign shows as a dip.
        static Series Curve(string label, double[] signed, double until) => new(label,
        [
            .. Healing.Zip(signed.Select(Math.Abs)).Where(point => point.First <= Early),
            .. until > Early ? Curves.Grid(Early, until, 330).Graph(Late(signed).At).Select(at => (at.Item1, Math.Abs(at.Item2))) : [],
        ]);
        static Panel Plot(string title, IEnumerable<Series> curves) =>
            new(new Axis("t_skip"), new Axis("error in σ", Logarithmic: true), [.. curves]) { Title = title };
        static Panel ByDelta(string title, double[][] errors, double until = Longest) =>
            Plot(title, errors.Zip(Deltas, (signed, delta) => Curve($"δ = {delta}", signed, until)));
        var drawn = steps[Array.IndexOf(BaseSigmas, DrawnSigma)];
        notebook.Record(new Figure(
            Explicit,
            $"The paper's figure 11. (a, b) The error of one explicit step from sigma = {DrawnSigma} at v0 = 0.884. Dips are changes of "
            + "sign. (c) The same from each of the base points that the paper's might be.",
            ByDelta("p = 1", drawn.Good),
            ByDelta("p = 0.8", drawn.Poor),
            Plot($"p = 1, δ = {Deltas[0]}", steps.Select(step => Curve($"σ = {step.Sigma:f3}", step.Good[0], Longest)))));
        notebook.Record(new Figure(
            Implicit,
            $"The paper's figure 12a. The error of one implicit step from sigma = {DrawnSigma}, with the poor lifting p = 0.8.",
            ByDelta("short healing", drawn.Implicit, Early),
            ByDelta("long healing", drawn.Implicit)));
    }
}
