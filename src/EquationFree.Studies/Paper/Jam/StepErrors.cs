using EquationFree.Coarse;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using MathNet.Numerics.Statistics;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Figures 11 and 12a: the errors of one explicit and one implicit step against a trajectory on the slow manifold.</summary>
internal static class StepErrors
{
    private const string Explicit = "fig11", Implicit = "fig12a", Table = "step_errors";
    private const string Decade = "An order of magnitude, held to one decade.";

    // The paper marks its base point in figure 8 but does not print it; this is between the two jams at v0 = 0.884.
    private const double BaseSigma = 0.144, PoorBias = 0.8, Early = 10;

    private static readonly double[] Deltas = [1, 10, 100, 1000];
    private static readonly double[] Healing = [.. Curves.Grid(0, Early - 0.25, 39), .. Curves.Grid(Early, 1000, 99)];
    private static readonly Experiment Experiment = new("errors of one step", Run);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim(Explicit, "explicit.good.error", "With p = 1, the explicit step's error is of the order 1e-3 to 1e-5.",
            Expectation.Between(1e-5 / Math.Sqrt(10), 1e-3 * Math.Sqrt(10)),
            "To half a decade. The paper does not print the figure's range; this is the median over delta, and over t_skip up to its usual "
                + "300."),
        Claim(Explicit, "explicit.good.sign_change", "With p = 1, the explicit error changes sign near t_skip = 150.",
            Expectation.Between(100, 200),
            "It depends on the base point, which the paper does not print. The error bar spans the values of delta."),
        Claim(Explicit, "explicit.poor.error", "With p = 0.8, the explicit error is always of the order 1e-1 to 1e-2.",
            Expectation.Between(1e-2, 1e-1),
            "The paper's range. The error bar spans all t_skip and delta."),
        Claim(Explicit, "explicit.orders_apart", "The poor lifting's error is about two orders of magnitude larger.",
            Expectation.Approximately("2"), Decade),
        Claim(Implicit, "implicit.orders_fallen", "With p = 0.8, the implicit step's error first falls by a few orders of magnitude.",
            Expectation.AtLeast(2),
            "A few is at least two. For delta = 1, from t_skip = 0 to the greatest error between 5 and 10."),
        Claim(Implicit, "implicit.turns", "The implicit error then oscillates.", Expectation.AtLeast(2),
            "The fewest turning points, for any delta, from t_skip = 10 to 1000. That is one period of the leading Floquet pair, which has "
                + "two."),
        Claim(Implicit, "implicit.residual", "The implicit error's oscillation is small against sigma.",
            Expectation.AtMost(BaseSigma / 100),
            "A hundredth of sigma."),
        Claim(Implicit, "implicit.advantage", "The implicit scheme has the smaller error, though the theorem's conditions do not hold.",
            Expectation.AtLeast(1),
            "The least explicit error over the greatest implicit one, for p = 0.8 and t_skip from 10 on."),
    ];

    private static Claim Claim(string figure, string id, string says, Expectation expectation, string reason) =>
        new(id, says, Experiment, expectation)
        {
            Source = $"Section 6.2, figure {figure[3..]}",
            Figure = figure,
            Table = Table,
            ToleranceReason = reason,
        };

    private static void Run(Notebook notebook)
    {
        var method = new JamMethod(new Road(), notebook);
        var start = BasePoint(method);
        TrafficSimulator[] simulators = [new() { Tolerance = 1e-8 }, new() { Tolerance = 1e-10 }];
        var runs = simulators.SelectInParallel(one => Errors.Of(method with { Simulator = one }, start), notebook.Cancellation);
        var errors = runs[1];
        Quantity Measure(Func<Errors, double> read) => Quantity.FromRefinement(read(errors), read(runs[0]));
        Quantity Spanning(Func<Errors, IEnumerable<double>> read) =>
            new(Measure(run => (read(run).Min() + read(run).Max()) / 2).Value,
                (read(errors).Max() - read(errors).Min()) / 2 + Measure(run => read(run).Max()).Error);
        static IEnumerable<double> Sizes(double[][] byDelta) => byDelta.SelectMany(Late).Select(Math.Abs);
        double Typical(double[][] byDelta) =>
            byDelta.SelectMany(signed => signed.Where((_, k) => Healing[k] >= Early && Healing[k] <= method.HealingTime)).Select(Math.Abs)
                .Median();

        notebook.Record("explicit.good.error", Measure(run => Typical(run.Good)));
        notebook.Record("explicit.good.sign_change",
            Spanning(run => run.Good.Select(signed => SignChanges(signed).DefaultIfEmpty(double.NaN).First())));
        notebook.Record("explicit.poor.error", Spanning(run => Sizes(run.Poor)));
        notebook.Record("explicit.orders_apart", Measure(run => Math.Log10(Typical(run.Poor) / Typical(run.Good))));
        notebook.Record("implicit.orders_fallen", Measure(run =>
            Math.Log10(
                Math.Abs(run.Implicit[0][0]) / run.Implicit[0].Where((_, k) => Healing[k] is >= Early / 2 and <= Early).Max(Math.Abs))));
        notebook.Record("implicit.turns", Measure(run => run.Implicit.Min(signed => Turns([.. Late(signed)]))));
        notebook.Record("implicit.residual", Measure(run => Sizes(run.Implicit).Max()));
        notebook.Record("implicit.advantage", Measure(run => Sizes(run.Poor).Min() / Sizes(run.Implicit).Max()));
        notebook.Remark("explicit.good.error",
            $"Longer healing makes it worse, since the jam drifts meanwhile: {Sizes(errors.Good).Max():0e0} by t_skip = {Healing[^1]}.");
        Show(notebook, errors);
    }

    private static IEnumerable<double> Late(double[] byHealing) => byHealing.Where((_, k) => Healing[k] >= Early);

    private static int Turns(double[] values) =>
        Enumerable.Range(1, values.Length - 2).Count(k => (values[k] - values[k - 1]) * (values[k + 1] - values[k]) < 0);

    private static IEnumerable<double> SignChanges(double[] signed) => Enumerable.Range(1, Healing.Length - 1)
        .Where(k => Healing[k - 1] >= Early && signed[k - 1] * signed[k] < 0)
        .Select(k => double.Lerp(Healing[k - 1], Healing[k], signed[k - 1] / (signed[k - 1] - signed[k])));

    // A jam that grows from just above the unstable one has long been on the slow manifold when it passes the base point.
    private static double[] BasePoint(JamMethod method)
    {
        var ring = method.Road.RingAt(JamBranch.StudiedV0);
        var states = ring.States(
            TrafficLiftings.SineWave(ring, 0.08), Curves.Grid(100, 1e5, 999), method.Simulator.Tolerance, method.Notebook.Cancellation);
        return states.MinBy(state => Math.Abs(ring.Sigma(state) - BaseSigma))!;
    }

    private static void Show(Notebook notebook, Errors errors)
    {
        notebook.Record(Table, new Table(
            Column.Of("delta", Deltas.SelectMany(delta => Healing.Select(_ => delta))),
            Column.Of("t_skip", Deltas.SelectMany(_ => Healing)),
            Column.Of("explicit_p1", errors.Good.SelectMany(signed => signed)),
            Column.Of("explicit_p0.8", errors.Poor.SelectMany(signed => signed)),
            Column.Of("implicit_p0.8", errors.Implicit.SelectMany(signed => signed))));
        static Panel Plot(string title, double[][] byDelta, double until = 1000) => new(
            new Axis("t_skip"),
            new Axis("error in σ", Logarithmic: true),
            [.. byDelta.Zip(Deltas, (signed, delta) =>
                new Series($"δ = {delta}", [.. Healing.Zip(signed.Select(Math.Abs)).Where(point => point.First <= until)]))])
        {
            Title = title,
        };
        notebook.Record(new Figure(
            Explicit,
            $"The paper's figure 11. The error of one explicit step from sigma = {BaseSigma} at v0 = 0.884. Dips are changes of sign.",
            Plot("p = 1", errors.Good), Plot("p = 0.8", errors.Poor)));
        notebook.Record(new Figure(
            Implicit, "The paper's figure 12a. The error of one implicit step from the same point, with the poor lifting p = 0.8.",
            Plot("short healing", errors.Implicit, Early), Plot("long healing", errors.Implicit)));
    }

    /// <summary>Signed errors by delta and then by healing time.</summary>
    private sealed record Errors(double[][] Good, double[][] Poor, double[][] Implicit)
    {
        public static Errors Of(JamMethod method, double[] start)
        {
            var ring = method.Road.RingAt(JamBranch.StudiedV0);
            var (sigma, truth) = (ring.Sigma(start), ring.Sigmas(start, Deltas, method.Simulator.Tolerance, method.Notebook.Cancellation));
            CoarseModel Model(double bias) =>
                (method with { Bias = bias }).StepperAt(JamBranch.StudiedV0, start).Model with { Tolerance = 1e-10 };
            double[][] Against(Func<int, int, double> stepped) =>
                [.. truth.Select((exact, d) => Healing.Select((_, k) => stepped(k, d) - exact).ToArray())];

            // The explicit steps for all healing times lie on one trajectory.
            double[][] Explicit(double bias)
            {
                double[] times = [.. Healing.SelectMany(time => Deltas.Select(delta => time + delta)).Distinct().Order()];
                var values = Model(bias).Run([sigma], times).Value.Values;
                return Against((k, d) => values[Array.BinarySearch(times, Healing[k] + Deltas[d])][0]);
            }

            var stepped = Healing.SelectInParallel(
                time => new ImplicitStepper(Model(PoorBias), time).Match([sigma], [sigma / PoorBias])
                    .Then(matched => Model(PoorBias).Run(matched.X, [.. Deltas.Select(delta => time + delta)])).Value.Values,
                method.Notebook.Cancellation);
            return new Errors(Explicit(1), Explicit(PoorBias), Against((k, d) => stepped[k][d][0]));
        }
    }
}
