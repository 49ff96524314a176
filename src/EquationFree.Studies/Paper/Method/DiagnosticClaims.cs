using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Method;

/// <summary>What the singular values of dP/dx tell about the coarse variables and about the healing time.</summary>
internal static class DiagnosticClaims
{
    private const string Source = "Section 4.2";
    private const string ThresholdReason =
        "The quantity is the least singular value at t_skip = 12/K0. Below 0.001, errors are amplified a thousandfold.";

    private const int Decimals = 10;
    private const double Delta = 1;

    private static readonly Exhibit Singular = new(
        "least-singular-value", "diagnostics of transversality",
        "The least singular value of dP/dx on a random system, for a sound coarse description and for three that break its assumptions.",
        notebook => MeasureSingularValues(notebook, Misfits.Time));

    private static readonly Exhibit Surplus = new(
        "surplus-variable", "an equilibrium with a surplus variable",
        "The errors of the equilibrium of a random system, and of its multipliers, when one of three coarse variables is fast.",
        notebook => MeasureSurplus(notebook, Misfits.Time));

    private static readonly Exhibit Best = new(
        "best-healing-time", "the best healing time",
        "A linear system with the slow rates 0.01 and 0.3 and the fast rate 1. (a) The condition of dP/dx. "
        + "(b) The error of a step when the simulator gives ten decimals, as a root mean square over eight starts, "
        + "and the estimate from which a healing time is suggested.",
        notebook => MeasureBestHealingTime(notebook, new LinearSystem(0.01, 0.3)));

    public static IReadOnlyList<Claim> All =>
    [
        Singular.Claim("method.diagnostics.sound", Source,
            "For a sound lifting and restriction, dP/dx stays far from singular.",
            Expectation.AtLeast(Conditioning.Threshold), ThresholdReason).Ours(),
        Flags("method.diagnostics.fibre", "Its least singular value shows a lifting that runs along a fibre."),
        Flags("method.diagnostics.blind", "It shows a restriction that is blind to a slow direction.").Ours(),
        Flags("method.diagnostics.surplus", "It shows that there are too many coarse variables."),
        Surplus.Claim("method.diagnostics.surplus_equilibrium", Source,
            "With too many coarse variables, an equilibrium that is found is still the right one, with the right stability.",
            Expectation.AtMost(1e-3),
            "The greater error of the healed state and of the multipliers, which are of order 1, at the healing time at which dP/dx is "
            + "flagged as singular. Right is taken to mean to three digits."),
        Best.Claim("method.healing.condition", Source,
            "The condition of dP/dx grows with t_skip, here like exp(0.29 t_skip), from the difference of the slow rates.",
            Expectation.Within(-0.29, 0.01), "A growth is a negative rate of decay. The tolerance allows for the fast transient."),
        Best.Claim("method.healing.best", Source,
            "So there is a best t_skip: with noise, the shortest and the longest tried are both at least ten times worse.",
            Expectation.AtLeast(10), "An order of magnitude is far beyond the scatter of the rounding errors."),
        Best.Claim("method.healing.suggested", Source,
            "The healing time suggested from dP/dx gives an error within ten times the least.",
            Expectation.AtMost(10), "Near the best time, the error changes by up to exp(0.7 · 3) = 8 from one time tried to the next.")
            .Ours(),
    ];

    public static Chart[] MeasureSingularValues(Notebook notebook, double healingTime)
    {
        var (misfits, chart) = (new Misfits(ErrorDecay.Example.System), Chart.OverHealing("least singular value"));
        void Measure(string name, string label, Func<double, Conditioning> at)
        {
            notebook.Record($"method.diagnostics.{name}", new Quantity(at(healingTime).LeastSingularValue, at(healingTime).Uncertainty));
            chart.Add(label, Grid.Linear(0, 16, 33).Select(time => (time, at(time).LeastSingularValue)), marker: Marker.None);
        }

        Measure("sound", "sound", misfits.Sound);
        Measure("fibre", "lifting along a fibre", misfits.AlongFibre);
        Measure("blind", "blind restriction", misfits.Blind);
        Measure("surplus", "surplus variable", misfits.Surplus);
        return [chart.Guide("threshold", Line.Dashed, (0, Conditioning.Threshold), (16, Conditioning.Threshold))];
    }

    public static Chart[] MeasureSurplus(Notebook notebook, double healingTime)
    {
        var example = ErrorDecay.Example;
        var (system, slow) = (example.System, example.System.Recipe.Slow);

        // The surplus mode is fast, so its true multiplier is as good as zero.
        var errors = Grid.Linear(healingTime / 2, healingTime, 13)
            .Select(time => (Time: time, Found: new Misfits(system).SurplusEquilibrium(time, example.Delta)))
            .Select(at => at.Found.Failed ? (at.Time, State: double.NaN, Multipliers: double.NaN) : (
                at.Time,
                State: ErrorDecay.Distance(at.Found.Value.Healed, [.. system.Healed(new double[slow]), 0]),
                Multipliers: ErrorDecay.Distance(at.Found.Value.Multipliers, [.. example.ExactMultipliers, 0]))).ToList();
        notebook.Record(
            "method.diagnostics.surplus_equilibrium",
            new Quantity(Math.Max(errors[^1].State, errors[^1].Multipliers), Misfits.SurplusTolerance));
        return
        [
            Chart.OverHealing("error")
                .Add("equilibrium", errors.Select(error => (error.Time, error.State)))
                .Add("multipliers", errors.Select(error => (error.Time, error.Multipliers))),
        ];
    }

    public static Chart[] MeasureBestHealingTime(Notebook notebook, LinearSystem linear)
    {
        var (system, times) = (linear.System, Grid.Linear(6, 48, 15));
        var conditions = times.Select(time => new ImplicitStepper(system.Exact, time).ConditioningAt([0, 0]).Value.Condition);
        var growth = notebook.Rate("method.healing.condition", RateFit.Of(times, conditions, Law.Exponential));

        ISimulator rounded = system with { Restrict = u => [.. system.Restrict(u).Select(value => Math.Round(value, Decimals))] };
        var model =
            new CoarseModel(rounded) { Scales = [1, 1], Noise = 0.5 * Math.Pow(10, -Decimals), DifferenceStep = 0.1, Tolerance = 1e-12 };
        var scan = model.SuggestHealingTime([0, 0], Delta, times).Value;
        var errors = times.ToDictionary(time => time, time => StepError(linear, new ImplicitStepper(model, time)));
        var (bestTime, least) = errors.MinBy(error => error.Value.Value);
        Quantity OverLeast(Quantity error) =>
            new(error.Value / least.Value, double.Hypot(error.Error, error.Value * least.Error / least.Value) / least.Value);

        notebook.Record("method.healing.best", OverLeast(new[] { errors[times[0]], errors[times[^1]] }.MinBy(error => error.Value)));
        notebook.Record("method.healing.suggested", OverLeast(errors[scan.Suggested.HealingTime]));
        notebook.Remark("method.healing.suggested",
            Invariant($"It suggests t_skip = {scan.Suggested.HealingTime}; the best tried is {bestTime}."));
        return
        [
            Chart.SemiLog("t_skip", "condition of dP/dx").Add("condition", growth),
            Chart.SemiLog("t_skip", "error")
                .Add("true", errors.Select(error => (error.Key, error.Value.Value)))
                .Add("estimated", scan.Trials.Select(trial => (trial.HealingTime, trial.Error)), Line.Dashed, Marker.Circle),
        ];
    }

    private static Claim Flags(string id, string says) =>
        Singular.Claim(id, Source, says, Expectation.AtMost(Conditioning.Threshold), ThresholdReason);

    private static Quantity StepError(LinearSystem linear, ImplicitStepper stepper) => EnsembleClaims.RootMeanSquare(
        [.. Grid.Linear(0.3, 1.7, 8)
            .Select(x => ErrorDecay.Distance(stepper.Step([x, x], Delta).Value.X, linear.ExactStep([x, x], Delta)))]);
}
