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
        MeasureDecay);

    private static readonly Exhibit FixedPoint = new(
        "explicit-fixed-point", "the explicit scheme's false fixed point",
        "How far each scheme moves x on the Davis-Skodje system (g = 100, t_skip = delta = 0.1). The slow flow rests only at x = 0.",
        MeasureFixedPoint);

    public static IReadOnlyList<Claim> All =>
    [
        Decay.Claim("theorem.davis_skodje", "Section 3.4",
            "On the Davis-Skodje system the implicit stepper's error decays exponentially in t_skip, at the rate g - 1 = 9.",
            Rate, RateReason) with { Quantity = "davis_skodje.rate" },
        Decay.Claim("theorem.davis_skodje.control", "Section 4.1",
            "Control, which the same check must refute: the explicit scheme's error decays at that rate too.",
            Rate, RateReason) with { Quantity = "davis_skodje.explicit_rate", ExpectedVerdict = Verdict.Refuted },
        Decay.Claim("method.explicit.no_convergence", "Section 4.1",
            "The explicit scheme does not converge: five times the healing leaves its error no smaller.",
            Expectation.AtLeast(1), "The quantity is the error at t_skip = 2.5 over that at 0.5."),
        FixedPoint.Claim("method.explicit.false_fixed_point", "Section 4.1",
            "The explicit scheme can have a stable fixed point where the slow flow has no equilibrium.",
            Expectation.AtLeast(0.1),
            "The only equilibrium is x = 0, and 0.1 is far beyond any error of healing, which is about exp(-20)."),
    ];

    private static Chart[] MeasureDecay(Notebook notebook)
    {
        var (system, times, exact) = (new DavisSkodje().System, Grid.Linear(0.5, 2.5, 9), DavisSkodje.ExactStep(1, 0.5));
        RateFit Fit(Func<double, double> step) => RateFit.Of(times, times.Select(time => step(time) - exact), Law.Exponential);
        RateFit Explicit(CoarseModel model) => Fit(time => new ExplicitStepper(model, time).Step([1], 0.5).Value[0]);
        static double Growth(RateFit fit) => fit.Points[^1].Error / fit.Points[0].Error;

        var implicitFit =
            notebook.Rate("davis_skodje.rate", Fit(time => new ImplicitStepper(system.Integrated, time).Step([1], 0.5).Value.X[0]));
        var explicitFit = notebook.Rate("davis_skodje.explicit_rate", Explicit(system.Integrated));
        notebook.Remark("davis_skodje.explicit_rate",
            Invariant($"Its error grows from {explicitFit.Points[0].Error:f2} to {explicitFit.Points[^1].Error:f2}. ")
            + "The paper says so too; this claim is here to show that the check can fail.");
        notebook.Record("method.explicit.no_convergence", Quantity.FromRefinement(Growth(explicitFit), Growth(Explicit(system.Exact))));
        return [Chart.SemiLog("t_skip", "error").Add("implicit", implicitFit).Add("explicit", explicitFit)];
    }

    private static Chart[] MeasureFixedPoint(Notebook notebook)
    {
        const double time = 0.1;
        var model = new DavisSkodje(100).System.Exact;
        double Explicit(double x) => new ExplicitStepper(model, time).Step([x], time).Value[0];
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
}
