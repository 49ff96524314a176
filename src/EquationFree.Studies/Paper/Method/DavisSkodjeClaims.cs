using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Method;

/// <summary>The theorem on the Davis-Skodje system, and the explicit scheme beside it. The bursts are integrated numerically.</summary>
internal static class DavisSkodjeClaims
{
    private const string RateReason = "The rate tends to g - 1 = 9. Half a unit tells that from the fast rate g = 10 itself.";

    private static readonly Expectation Rate = Expectation.Within(9, 0.5);

    private static readonly Exhibit Decay = new(
        "davis-skodje", "the theorem on Davis-Skodje",
        "The error of one coarse step on the Davis-Skodje system (g = 10, from x = 1 over delta = 0.5), against the healing time.",
        notebook => MeasureDecay(notebook, ExplicitStep));

    private static readonly Exhibit FixedPoint = new(
        "explicit-fixed-point", "the explicit scheme's false fixed point",
        "How far each scheme moves x on the Davis-Skodje system (g = 100, t_skip = delta = 0.1). The slow flow rests only at x = 0.",
        notebook => MeasureFixedPoint(notebook, ExplicitStep));

    private static readonly Exhibit Consistency = new(
        "explicit-consistency", "the explicit scheme's condition of consistency",
        "The error of one explicit step over delta = 0.5 on the Davis-Skodje system, after healing for 20 fast times, under a lifting "
        + "that the restriction inverts at once and under one that it inverts after the projection g_0 along the fibres.",
        notebook => MeasureConsistency(notebook, ConsistentLifting));

    public static IReadOnlyList<Claim> All =>
    [
        Decay.Claim("theorem.davis_skodje", "Section 3.4",
            "On the Davis-Skodje system the implicit stepper's error decays exponentially in t_skip, at the rate g - 1 = 9.",
            Rate, RateReason).Ours() with { Quantity = "davis_skodje.rate" },
        Decay.Claim("theorem.davis_skodje.control", "Section 4.1", "The explicit scheme's error decays at that rate too.",
            Rate, RateReason).Control() with { Quantity = "davis_skodje.explicit_rate" },
        Decay.Claim("method.explicit.no_convergence", "Section 4.1",
            "The explicit scheme does not converge: five times the healing leaves its error no smaller.",
            Expectation.AtLeast(1), "The quantity is the error at t_skip = 2.5 over that at 0.5."),
        FixedPoint.Claim("method.explicit.false_fixed_point", "Section 4.1",
            "The explicit scheme can have a stable fixed point where the slow flow has no equilibrium.",
            Expectation.AtLeast(0.1),
            "The only equilibrium is x = 0, and 0.1 is far beyond any error of healing, which is about exp(-20)."),
        Consistency.Claim("method.explicit.consistent", "Section 4.1",
            "The explicit scheme can approximate the slow flow where restrict(g0(lift(x))) is x: its error is then of the order epsilon.",
            Expectation.Within(1, 0.1), "An order is a whole number; a tenth of it allows for the terms of the next order."),
    ];

    /// <summary>A lifting that the restriction inverts before any healing, which is the usual stand-in for the paper's condition.</summary>
    public static double[] InvertedLifting(double[] restricted) => [restricted[0] - 0.5, 1];

    /// <param name="notebook">Where the results go.</param>
    /// <param name="scheme">The scheme that is said not to converge.</param>
    public static Chart[] MeasureDecay(Notebook notebook, CoarseStep scheme)
    {
        var (system, times, exact) = (new DavisSkodje().System, Grid.Linear(0.5, 2.5, 9), DavisSkodje.ExactStep(1, 0.5));
        RateFit Fit(Func<double, double> step) => RateFit.Of(times, times.Select(time => step(time) - exact), Law.Exponential);
        RateFit Explicit(CoarseModel model) => Fit(time => scheme(new ImplicitStepper(model, time), [1], 0.5)[0]);
        static double Growth(RateFit fit) => fit.Points[^1].Error / fit.Points[0].Error;

        var implicitFit =
            notebook.Rate("davis_skodje.rate", Fit(time => new ImplicitStepper(system.Integrated, time).Step([1], 0.5).Value.X[0]));
        var explicitFit = notebook.Rate("davis_skodje.explicit_rate", Explicit(system.Integrated));
        notebook.Remark("davis_skodje.explicit_rate",
            Invariant($"Its error grows from {explicitFit.Points[0].Error:f2} to {explicitFit.Points[^1].Error:f2}. ")
            + "The paper says that it does not converge; this control shows that the fit can tell.");
        notebook.Record("method.explicit.no_convergence", Quantity.FromRefinement(Growth(explicitFit), Growth(Explicit(system.Exact))));
        return [Chart.SemiLog("t_skip", "error").Add("implicit", implicitFit).Add("explicit", explicitFit)];
    }

    /// <inheritdoc cref="MeasureDecay"/>
    public static Chart[] MeasureFixedPoint(Notebook notebook, CoarseStep scheme)
    {
        const double time = 0.1;
        var model = new DavisSkodje(100).System.Exact;
        double Explicit(double x) => scheme(new ImplicitStepper(model, time), [x], time)[0];
        double Implicit(double x) => new ImplicitStepper(model, time).Step([x], time).Value.X[0];
        double Iterate(double x, int count) => Enumerable.Range(0, count).Aggregate(x, (y, _) => Explicit(y));

        // Iterates from both sides close in on the fixed point only if it is stable.
        notebook.Record("method.explicit.false_fixed_point", Quantity.FromRefinement(Iterate(0.01, 150), Iterate(3, 150)));
        var grid = Grid.Linear(0, 2.5, 26);
        return
        [
            new Chart(new Axis("x"), new Axis("step(x) - x"))
                .Guide(null, Line.Dotted, (0, 0), (2.5, 0))
                .Guide("slow flow", Line.Solid, [.. grid.Select(x => (x, DavisSkodje.ExactStep(x, time) - x))])
                .Add("implicit", grid.Select(x => (x, Implicit(x) - x)), Line.None)
                .Add("explicit", grid.Select(x => (x, Explicit(x) - x))),
        ];
    }

    /// <param name="notebook">Where the results go.</param>
    /// <param name="lifting">The lifting that is said to be consistent.</param>
    public static Chart[] MeasureConsistency(Notebook notebook, Func<double[], double[]> lifting)
    {
        const double FastTimes = 20, Delta = 0.5;
        var epsilons = Grid.Geometric(1e-3, 0.5, 6);
        double Error(double epsilon, Func<double[], double[]> lift)
        {
            var system = new DavisSkodje(1 / epsilon).System with { Lift = lift };
            double[] Healed(double x) => system.Restrict([x, DavisSkodje.Manifold(x)]);
            var stepped = ExplicitStep(new ImplicitStepper(system.Exact, FastTimes * epsilon), Healed(1), Delta);
            return ErrorDecay.Distance(stepped, Healed(DavisSkodje.ExactStep(1, Delta)));
        }

        var fit = notebook.Rate("method.explicit.consistent", RateFit.Of(epsilons, epsilons.Select(epsilon => Error(epsilon, lifting))));
        notebook.Remark("method.explicit.consistent",
            "The paper calls the condition necessary. With restrict(lift(x)) = x alone, the error stays at "
            + Invariant($"{Error(epsilons[^1], InvertedLifting):f2}."));
        return
        [
            Chart.LogLog("ε", "error")
                .Add("R g_0 L = id", fit)
                .Add("R L = id", epsilons.Select(epsilon => (epsilon, Error(epsilon, InvertedLifting)))),
        ];
    }

    private static double[] ExplicitStep(ImplicitStepper stepper, double[] x, double delta) =>
        new ExplicitStepper(stepper.Model, stepper.HealingTime).Step(x, delta).Value;

    // The fibres are vertical, so this solves x + x / (2 (1 + x)) = w, and starts off the manifold.
    private static double[] ConsistentLifting(double[] restricted)
    {
        var half = (restricted[0] - 1.5) / 2;
        return [half + Math.Sqrt(half * half + restricted[0]), 1];
    }
}
