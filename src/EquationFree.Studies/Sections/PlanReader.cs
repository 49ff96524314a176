using System.Text.RegularExpressions;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Fitting;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Toml;

namespace EquationFree.Studies.Sections;

/// <summary>Reads [method], [[branch]], [[fold]] and [[trajectory]].</summary>
internal sealed partial class PlanReader(SimulatorSection simulator)
{
    private const int MaxEnsemble = 100_000;
    private const int MaxPoints = 100_000;

    /// <summary>A trajectory and its error bar look at this many equal parts of delta.</summary>
    private const int TrajectoryParts = 8;

    /// <param name="study">The file.</param>
    /// <param name="bursts">The simulator.</param>
    /// <param name="parts">The number of curves and trajectories, which share the runs.</param>
    public CoarseSetup Setup(Entry study, ISimulator bursts, int parts)
    {
        var method = study.Optional("method")?.WithKeys(
            "t_skip", "delta", "accuracy", "max_runs", "ensemble", "seed", "audit_tolerance", "scales", "difference_step")
            ?? throw study.Error("a study with a branch or a trajectory needs a [method], with t_skip and delta");
        var scales = method.Optional("scales")?.WithKeys(simulator.Variables);
        var setup = new CoarseSetup(
            bursts, simulator.Variables, simulator.Parameters, method["t_skip"].NotNegative, method["delta"].Positive);
        RequireWholeSteps(method["t_skip"], steps: 1, "a multiple of");
        RequireWholeSteps(method["delta"], steps: 1, "a multiple of");
        if (study.Each("trajectory").Count > 0)
            RequireWholeSteps(method["delta"], TrajectoryParts, Invariant($"for a trajectory, a multiple of {TrajectoryParts} times"));
        return setup with
        {
            Liftings = simulator.Liftings,
            Stochastic = simulator.Stochastic,
            Ensemble = method.Optional("ensemble")?.Whole(1, MaxEnsemble),
            Accuracy = Share(method.Optional("accuracy")),
            Budget = new RunBudget(method.Optional("max_runs")?.Whole(1, Effort.MostRuns), parts, simulator.Liftings.Length),
            Seed = method.Optional("seed")?.Whole(0, int.MaxValue) ?? setup.Seed,
            AuditTolerance = method.Optional("audit_tolerance")?.Positive ?? setup.AuditTolerance,
            Scales = scales is null ? null : [.. simulator.Variables.Select(variable => scales.Optional(variable)?.Positive)],
            DifferenceStep = Share(method.Optional("difference_step")),
            Domain = simulator.Domain,
            Periods = simulator.Periods,
            TimeStep = simulator.TimeStep,
            NeedsFrequencies = study.Each("claim").Any(IsOnFrequency),
        };
    }

    public BranchPlan Branch(Entry branch)
    {
        branch.WithKeys("name", "parameter", "range", "start", "limits", "at", "golden", "max_step", "max_points", "scale");
        var parameter = branch["parameter"].OneOf("parameter", simulator.Parameters.Keys);
        var (range, start) = (Range(branch["range"], parameter), Start(branch["start"]));
        var limits = simulator.Limits.ToDictionary();
        foreach (var (variable, interval) in branch.Optional("limits")?.WithKeys(simulator.Variables).Members ?? [])
            limits[variable] = interval.Interval(open: true);
        foreach (var (variable, interval) in limits)
            Within(branch["start"][variable], interval, "its limits");
        var isLogarithmic = branch.Optional("scale")?.OneOf("scale", "linear", "log") == "log";
        if (isLogarithmic && range.Lower <= 0)
            throw branch["scale"].Error(Invariant($"a logarithmic scale needs a range above zero, and this one starts at {range.Lower}"));
        return new BranchPlan(branch["name"].Text, parameter, range, start)
        {
            IsLogarithmic = isLogarithmic,
            Limits = limits,
            At = At(branch, range),
            MaxStep = Share(branch.Optional("max_step")),
            MaxPoints = branch.Optional("max_points")?.Whole(2, MaxPoints),
            GoldenTolerance = Goldens.Tolerance(branch),
        };
    }

    public FoldPlan Fold(Entry fold, IReadOnlyList<BranchPlan> branches)
    {
        fold.WithKeys("name", "from", "parameter", "range", "at", "golden", "max_step", "max_points");
        var number = Subject.Ordinal(FoldNumber().Match(fold["from"].Text));
        var from = fold["from"].OneOf("fold", branches.Select(branch => Invariant($"{branch.Name}.LP{number}")));
        var branch = branches.Single(branch => from == Invariant($"{branch.Name}.LP{number}"));
        if (fold["parameter"].Text == branch.Parameter)
            throw fold["parameter"].Error($"a fold is followed in a second parameter, and '{branch.Parameter}' is its branch's own");
        var parameter = fold["parameter"].OneOf("parameter", simulator.Parameters.Keys.Where(name => name != branch.Parameter));
        var range = Range(fold["range"], parameter);
        return new FoldPlan(fold["name"].Text, branch.Name, number, parameter, range)
        {
            At = At(fold, range),
            MaxStep = Share(fold.Optional("max_step")),
            MaxPoints = fold.Optional("max_points")?.Whole(2, MaxPoints),
            GoldenTolerance = Goldens.Tolerance(fold),
        };
    }

    public TrajectoryPlan Trajectory(Entry trajectory)
    {
        trajectory.WithKeys("name", "start", "duration", "step", "tolerance", "golden");
        if (simulator.Variables.Contains("t"))
            throw trajectory.Error("a trajectory's table has its own column 't', so no variable can have that name");
        if (trajectory.Optional("step") is not null)
            trajectory.Forbid("tolerance", "is for step control, which a fixed 'step' turns off");
        var duration = trajectory["duration"]
            .Where(time => time != 0 && double.IsFinite(time), "a time other than zero, negative to go backward");
        return new TrajectoryPlan(trajectory["name"].Text, Start(trajectory["start"]), duration)
        {
            Step = trajectory.Optional("step")?.Where(
                step => step >= Math.Abs(duration) / MaxPoints && double.IsFinite(step),
                Invariant($"a positive time that covers the duration in at most {MaxPoints} steps")),
            Tolerance = Share(trajectory.Optional("tolerance")),
        };
    }

    [GeneratedRegex("[0-9]+$")]
    private static partial Regex FoldNumber();

    private static double? Share(Entry? share) => share?.Where(number => number is > 0 and <= 1, "a share above 0, and at most 1");

    private static double[] At(Entry curve, (double Lower, double Upper) range) =>
        [.. (curve.Optional("at")?.Items ?? []).Select(value => Within(value, range, "the range")).Distinct()];

    private static double Within(Entry value, (double Lower, double Upper) interval, string name) => value.Where(
        number => number >= interval.Lower && number <= interval.Upper, Invariant($"within {name}, [{interval.Lower}, {interval.Upper}]"));

    private bool IsOnFrequency(Entry claim) =>
        claim.Optional("quantity")?.Value is string quantity && quantity.Split('.') is [_, _, "frequency"]
        && !simulator.Variables.Contains("frequency") && !simulator.Parameters.ContainsKey("frequency");

    private void RequireWholeSteps(Entry time, int steps, string multiple)
    {
        if (simulator.TimeStep is > 0 and var step)
            time.Where(value => Clock.IsMultiple(value, steps * step), Invariant($"{multiple} the simulator's time_step, {step}"));
    }

    private (double Lower, double Upper) Range(Entry entry, string parameter)
    {
        var (range, start) = (entry.Interval(), simulator.Parameters[parameter]);
        if (!double.IsFinite(range.Upper - range.Lower))
            throw entry.Error("the range is wider than a double can hold");
        return start >= range.Lower && start <= range.Upper
            ? range
            : throw entry.Error(Invariant($"the range must include the start, which [parameters] puts at {parameter} = {start}"));
    }

    private double[] Start(Entry start)
    {
        start.WithKeys(simulator.Variables);
        return [.. simulator.Variables.Select((variable, i) =>
            simulator.Domain is { } domain ? Within(start[variable], domain[i], "the simulator's domain") : start[variable].Number)];
    }
}
