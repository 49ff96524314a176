using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Method;

/// <summary>Projective integration along the slow manifold of a very stiff Davis-Skodje system.</summary>
internal static class ProjectiveClaims
{
    private const string Source = "Section 2.4";
    private const string OrderReason = "An order is a whole number; a tenth of it allows for the terms of the next order.";
    private const double Stiffness = 1e6;
    private const double HealingTime = 35 / Stiffness;
    private const double Delta = 15 / Stiffness;
    private const double LongStep = 200 * (HealingTime + Delta);

    private static readonly Exhibit Orders = new(
        "projective-integration", "projective integration",
        "The error of projective integration over one slow time on the Davis-Skodje system with g = 1e6. "
        + "(a) Euler's scheme, whose bursts last t_skip + delta = 5e-5. (b) The scheme of order 5, with delta = 0.005.",
        notebook => Measure(notebook, ProjectiveScheme.Euler));

    public static IReadOnlyList<Claim> All =>
    [
        Orders.Claim("method.projective.order", Source, "Projective Euler is of first order.", Expectation.Within(1, 0.1), OrderReason),
        Orders.Claim("method.projective.backward", Source,
            "It runs backward at the same order, although the full system would grow like exp(1e6 t) that way.",
            Expectation.Within(1, 0.1), OrderReason),
        Orders.Claim("method.projective.long_steps", Source,
            "Its steps can be far longer than a burst: with steps of 200 (t_skip + delta), the error after one slow time is below 0.01.",
            Expectation.AtMost(0.01), "A scheme of first order is off by about its step, which is 0.01 of the slow time."),
        Orders.Claim("method.projective.higher_order", Source,
            "Other schemes apply to the implicit coarse ODE too: that of Dormand and Prince keeps its order 5.",
            Expectation.Within(5, 0.5), OrderReason).Ours(),
    ];

    public static Chart[] Measure(Notebook notebook, ProjectiveScheme euler)
    {
        RateFit Fit(ProjectiveScheme scheme, double delta, double duration, double[] steps) =>
            RateFit.Of(steps, steps.Select(step => Error(scheme, delta, duration, step, HealingTime)));
        double LongStepError(double healingTime) => Error(euler, Delta, 1, LongStep, healingTime);

        notebook.Record("method.projective.long_steps",
            Quantity.FromRefinement(LongStepError(HealingTime), LongStepError(2 * HealingTime)));
        var steps = Grid.Geometric(0.1, 0.5, 5);
        var fifth = Fit(ProjectiveScheme.DormandPrince, 0.005, 1, [1.0 / 8, 1.0 / 12, 1.0 / 16, 1.0 / 24, 1.0 / 32]);
        return
        [
            Chart.LogLog("step", "error")
                .Add("forward", notebook.Rate("method.projective.order", Fit(euler, Delta, 1, steps)))
                .Add("backward", notebook.Rate("method.projective.backward", Fit(euler, Delta, -1, steps))),
            Chart.LogLog("step", "error").Add("forward", notebook.Rate("method.projective.higher_order", fifth)),
        ];
    }

    private static double Error(ProjectiveScheme scheme, double delta, double duration, double step, double healingTime)
    {
        var system = new DavisSkodje(Stiffness).System;
        double[] Healed(double x) => system.Restrict([x, DavisSkodje.Manifold(x)]);
        var integrator = new ProjectiveIntegrator(new ImplicitStepper(system.Exact, healingTime), delta);
        var (points, failure) = integrator.Integrate(scheme, Healed(1), duration, step);
        return failure is null ? ErrorDecay.Distance(points[^1].Healed, Healed(DavisSkodje.ExactStep(1, duration))) : double.NaN;
    }
}
