using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Fitting;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Toml;

namespace EquationFree.Studies.Sections;

/// <summary>Reads [method] and [[trajectory]].</summary>
internal sealed class PlanReader(SimulatorSection simulator)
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
        var scales = method.Optional("scales")?.WithKeys(simulator.Variables.Names);
        var setup = new CoarseSetup(
            bursts, simulator.Variables, simulator.Parameters, method["t_skip"].NotNegative, method["delta"].Positive);
        RequireWholeSteps(method["t_skip"], steps: 1, "a multiple of");
        RequireWholeSteps(method["delta"], steps: 1, "a multiple of");
        if (simulator.Variables.HasFields && method.Optional("ensemble") is { Value: > 1.0 } ensemble)
            throw ensemble.Error(CoarseSetup.NoRandomFields);
        if (study.Each("trajectory").Count > 0 && !simulator.Variables.HasFields)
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
            Scales = scales is null ? null : [.. simulator.Variables.Names.Select(variable => scales.Optional(variable)?.Positive)],
            DifferenceStep = Share(method.Optional("difference_step")),
            Domain = simulator.Domain,
            Periods = simulator.Periods,
            TimeStep = simulator.TimeStep,
            NeedsFrequencies = study.Each("claim").Any(IsOnFrequency),
        };
    }

    public TrajectoryPlan Trajectory(Entry trajectory)
    {
        trajectory.WithKeys("name", "start", "duration", "step", "tolerance", "golden");
        if (simulator.Variables.Names.Contains("t"))
            throw trajectory.Error("a trajectory's table has its own column 't', so no variable can have that name");
        if (trajectory.Optional("step") is not null)
            trajectory.Forbid("tolerance", "is for step control, which a fixed 'step' turns off");
        var duration = trajectory["duration"]
            .Where(time => time != 0 && double.IsFinite(time), "a time other than zero, negative to go backward");
        if (simulator.Variables.HasFields)
        {
            trajectory["duration"].Where(time => time > 0, "positive for a field, whose fine modes would explode backward in time");
            RequireWholeSteps(trajectory["duration"], steps: 1, "a multiple of");
        }

        return new TrajectoryPlan(trajectory["name"].Text, StartReader.Read(trajectory["start"], simulator), duration)
        {
            Step = trajectory.Optional("step")?.Where(
                step => step >= Math.Abs(duration) / MaxPoints && double.IsFinite(step),
                Invariant($"a positive time that covers the duration in at most {MaxPoints} steps")),
            Tolerance = Share(trajectory.Optional("tolerance")),
        };
    }

    public static double? Share(Entry? share) => share?.Where(number => number is > 0 and <= 1, "a share above 0, and at most 1");

    public static double Within(Entry value, (double Lower, double Upper) interval, string name) => value.Where(
        number => number >= interval.Lower && number <= interval.Upper, Invariant($"within {name}, [{interval.Lower}, {interval.Upper}]"));

    private bool IsOnFrequency(Entry claim) =>
        claim.Optional("quantity")?.Value is string quantity && quantity.Split('.') is [_, _, "frequency"]
        && !simulator.Variables.Names.Contains("frequency") && !simulator.Parameters.ContainsKey("frequency");

    private void RequireWholeSteps(Entry time, int steps, string multiple)
    {
        if (simulator.TimeStep is > 0 and var step)
            time.Where(value => Clock.IsMultiple(value, steps * step), Invariant($"{multiple} the simulator's time_step, {step}"));
    }
}
