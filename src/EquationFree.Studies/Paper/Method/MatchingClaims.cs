using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Method;

/// <summary>
/// Two ways onto the slow manifold: matching the restriction, and constrained runs. The bursts are integrated numerically.
/// </summary>
internal static class MatchingClaims
{
    private const double Substrate = 1;
    private const double Held = 2;
    private const int HighestOrder = 2;
    private const double IntegrationError = 1e-12;

    private static readonly double[] Epsilons = Grid.Geometric(0.04, 0.5, 5);

    private static readonly Exhibit Matching = new(
        "matching", "matching the restriction",
        "The distance from the slow manifold of the state that matches the substrate x = 1, for Michaelis-Menten kinetics "
        + "(kappa = 1, lambda = 0.5, epsilon = 0.001). The manifold is known from its expansion to second order in epsilon.",
        notebook => MeasureMatching(notebook, Substrate));

    private static readonly Exhibit Constrained = new(
        "constrained-runs", "constrained runs",
        "The distance from the slow manifold of the Davis-Skodje system at x = 2, after constrained runs of order m, and after matching "
        + "with a healing time of 1.5 / sqrt(epsilon) fast times.",
        MeasureConstrainedRuns);

    private static readonly Exhibit AllOrders = new(
        "matching-all-orders", "matching beyond all orders",
        "Matching on the Davis-Skodje system at x = 2, with a healing time of 1 / sqrt(epsilon) fast times. (a) The distance from the "
        + "slow manifold. (b) Its order in epsilon from each point to the next, which for a power law would level off.",
        notebook => MeasureAllOrders(notebook, epsilon => AfterMatching(epsilon, factor: 1)));

    public static IReadOnlyList<Claim> All =>
    [
        Matching.Claim("method.matching", "Section 2.5",
            "Matching the restriction lands within exp(-K t_skip) of the slow manifold, where K is the fast rate x + kappa = 2.",
            Expectation.Within(Substrate + MichaelisMenten.Kappa, 0.1), "The rate is K0 - O(epsilon); 5% allows for that and for the fit."),
        AllOrders.Claim("method.matching.all_orders", "Section 2.5",
            "With t_skip = epsilon^-p, that distance is small beyond all orders of epsilon: for p = 1/2, its order keeps growing.",
            Expectation.AtLeast(1.2),
            "The least factor by which the order grows as epsilon is halved. It tends to 1 for any power law, and to 1.41 for "
            + "exp(-K / sqrt(epsilon)); the bound lies midway."),
        .. Enumerable.Range(0, HighestOrder + 1).Select(order => Constrained.Claim(OrderId(order), "Section 4.1",
            Invariant($"Constrained runs with m = {order} reach only the order {order + 1} in epsilon."),
            Expectation.Within(order + 1, 0.25), "An order is a whole number; a quarter allows for the terms of the next.").Ours()),
        Constrained.Claim("method.constrained_runs.beaten", "Section 4.1",
            "Matching beats them: at epsilon = 0.0025 it lands at least a hundred times closer than m = 2.",
            Expectation.AtMost(0.01), "The paper calls matching vastly superior, which is taken to mean by two orders of magnitude.")
            .Ours(),
    ];

    public static Chart[] MeasureMatching(Notebook notebook, double substrate)
    {
        var (system, times) = (new MichaelisMenten(0.001), Grid.Linear(1, 8, 8));
        var states = times.Select(time => (double[])new ImplicitStepper(system.Model, time).Match([substrate], [substrate]).Value.State!);
        var fit = RateFit.Of(times, states.Select(u => u[1] - system.Manifold(u[0])), Law.Exponential);
        return [Chart.SemiLog("t_skip", "distance").Add("matched state", notebook.Rate("method.matching", fit))];
    }

    /// <param name="notebook">Where the results go.</param>
    /// <param name="distance">How far from the slow manifold a method lands, given epsilon.</param>
    public static Chart[] MeasureAllOrders(Notebook notebook, Func<double, double> distance)
    {
        var distances = Array.ConvertAll(Epsilons, epsilon => distance(epsilon));
        double[] orders = [.. distances.Zip(distances.Skip(1), (wide, narrow) => Math.Log2(wide / narrow))];
        var growth = orders.Zip(orders.Skip(1), (order, next) => next / order).Min();

        // The error of the least distance goes into one order, and at worst into the least factor.
        var error = Math.Log2(1 + IntegrationError / distances.Min()) / orders.Min();
        notebook.Record("method.matching.all_orders", new Quantity(growth, error));
        notebook.Remark("method.matching.all_orders", Invariant($"The order grows from {orders[0]:f1} to {orders[^1]:f1}."));
        return
        [
            Chart.LogLog("ε", "distance").Add("matching", Epsilons.Zip(distances)),
            new Chart(new Axis("ε", Logarithmic: true), new Axis("order in ε")).Add("order", Epsilons.Skip(1).Zip(orders)),
        ];
    }

    public static double AfterConstrainedRuns(double epsilon, int order)
    {
        var whole = new DavisSkodje(1 / epsilon).System with { Lift = u => u, Restrict = u => u };
        return OffManifold(new ConstrainedRuns(whole.Integrated, order, Interval: epsilon).Lift([Held, 1], held: 0).Value);
    }

    private static string OrderId(int order) => Invariant($"method.constrained_runs.m{order}");

    private static Chart[] MeasureConstrainedRuns(Notebook notebook)
    {
        var chart = Chart.LogLog("ε", "distance");
        for (var order = 0; order <= HighestOrder; order++)
        {
            var fit = RateFit.Of(Epsilons, Epsilons.Select(epsilon => AfterConstrainedRuns(epsilon, order)));
            chart.Add(Invariant($"m = {order}"), notebook.Rate(OrderId(order), fit));
        }

        var best = AfterConstrainedRuns(Epsilons[^1], HighestOrder);
        notebook.Record("method.constrained_runs.beaten", new Quantity(AfterMatching(Epsilons[^1]) / best, IntegrationError / best));
        return [chart.Add("matching", Epsilons.Select(epsilon => (epsilon, AfterMatching(epsilon))))];
    }

    // The system's time is the slow one, in which 1 / sqrt(epsilon) fast times last sqrt(epsilon).
    private static double AfterMatching(double epsilon, double factor = 1.5)
    {
        var observed = new DavisSkodje(1 / epsilon).System with { Restrict = u => [u[0]] };
        var stepper = new ImplicitStepper(observed.Integrated, factor * Math.Sqrt(epsilon));
        return OffManifold((double[])stepper.Match([Held], [Held]).Value.State!);
    }

    private static double OffManifold(double[] u) => Math.Abs(u[1] - DavisSkodje.Manifold(u[0]));
}
