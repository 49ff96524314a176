using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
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

    private static readonly Exhibit Matching = new(
        "matching", "matching the restriction",
        "The distance from the slow manifold of the state that matches the substrate x = 1, for Michaelis-Menten kinetics "
        + "(kappa = 1, lambda = 0.5, epsilon = 0.001). The manifold is known from its expansion to second order in epsilon.",
        MeasureMatching);

    private static readonly Exhibit Constrained = new(
        "constrained-runs", "constrained runs",
        "The distance from the slow manifold of the Davis-Skodje system at x = 2, after constrained runs of order m, and after matching "
        + "with a healing time of 1.5 / sqrt(epsilon) fast times.",
        MeasureConstrainedRuns);

    public static IReadOnlyList<Claim> All =>
    [
        Matching.Claim("method.matching", "Section 2.5",
            "Matching the restriction lands within exp(-K t_skip) of the slow manifold, where K is the fast rate x + kappa = 2.",
            Expectation.Within(Substrate + MichaelisMenten.Kappa, 0.1), "The rate is K0 - O(epsilon); 5% allows for that and for the fit."),
        .. Enumerable.Range(0, HighestOrder + 1).Select(order => Constrained.Claim(OrderId(order), "Section 4.1",
            Invariant($"Constrained runs with m = {order} reach only the order {order + 1} in epsilon."),
            Expectation.Within(order + 1, 0.25), "An order is a whole number; a quarter allows for the terms of the next.")),
        Constrained.Claim("method.constrained_runs.beaten", "Section 4.1",
            "Matching beats them: at epsilon = 0.0025 it lands at least a hundred times closer than m = 2.",
            Expectation.AtMost(0.01), "The paper calls matching vastly superior, which is taken to mean by two orders of magnitude."),
    ];

    private static string OrderId(int order) => Invariant($"method.constrained_runs.m{order}");

    private static Chart[] MeasureMatching(Notebook notebook)
    {
        var (system, times) = (new MichaelisMenten(0.001), Grid.Linear(1, 8, 8));
        var states = times.Select(time => (double[])new ImplicitStepper(system.Model, time).Match([Substrate], [Substrate]).Value.State!);
        var fit = RateFit.Of(times, states.Select(u => u[1] - system.Manifold(u[0])), Law.Exponential);
        return [Chart.SemiLog("t_skip", "distance").Add("matched state", notebook.Rate("method.matching", fit))];
    }

    private static Chart[] MeasureConstrainedRuns(Notebook notebook)
    {
        var epsilons = Grid.Geometric(0.04, 0.5, 5);
        var chart = Chart.LogLog("ε", "distance");
        for (var order = 0; order <= HighestOrder; order++)
        {
            var fit = RateFit.Of(epsilons, epsilons.Select(epsilon => AfterConstrainedRuns(epsilon, order)));
            chart.Add(Invariant($"m = {order}"), notebook.Rate(OrderId(order), fit));
        }

        var best = AfterConstrainedRuns(epsilons[^1], HighestOrder);
        notebook.Record("method.constrained_runs.beaten", new Quantity(AfterMatching(epsilons[^1]) / best, IntegrationError / best));
        return [chart.Add("matching", epsilons.Select(epsilon => (epsilon, AfterMatching(epsilon))))];
    }

    private static double AfterConstrainedRuns(double epsilon, int order)
    {
        var whole = new DavisSkodje(1 / epsilon).System with { Lift = u => u, Restrict = u => u };
        return OffManifold(new ConstrainedRuns(whole.Integrated, order, Interval: epsilon).Lift([Held, 1], held: 0).Value);
    }

    // The system's time is the slow one, in which 1.5 / sqrt(epsilon) fast times last 1.5 sqrt(epsilon).
    private static double AfterMatching(double epsilon)
    {
        var observed = new DavisSkodje(1 / epsilon).System with { Restrict = u => [u[0]] };
        return OffManifold((double[])new ImplicitStepper(observed.Integrated, 1.5 * Math.Sqrt(epsilon)).Match([Held], [Held]).Value.State!);
    }

    private static double OffManifold(double[] u) => Math.Abs(u[1] - DavisSkodje.Manifold(u[0]));
}
