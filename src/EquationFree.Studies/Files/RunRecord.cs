using EquationFree.Studies.Coarse;
using EquationFree.Studies.Sections;
using EquationFree.Studies.Workers;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Files;

/// <summary>What the provenance of a report says about a study's simulator and method.</summary>
internal static class RunRecord
{
    /// <summary>The settings and the seed that were in force, defaults included.</summary>
    public static Experiment Settings(SimulatorSection simulator, CoarseSetup setup) => new("settings", notebook =>
    {
        notebook.Setting("simulator", simulator.Command is { } command ? string.Join(' ', command) : "traffic, built in");
        notebook.Setting("variables", string.Join(", ", setup.Variables.All));
        notebook.Setting("liftings", string.Join(", ", setup.Liftings));
        notebook.Setting("stochastic", setup.Stochastic ? "true" : "false");
        foreach (var (name, value) in setup.Parameters)
            notebook.Setting($"parameter {name}", value);
        notebook.Setting("t_skip", setup.HealingTime);
        notebook.Setting("delta", setup.Delta);
        if (setup.TimeStep is { } timeStep)
            notebook.Setting("time_step", timeStep);
        notebook.Setting("ensemble", setup.Ensemble ?? 1);
        if (setup.Accuracy is { } accuracy)
            notebook.Setting("accuracy", accuracy);
        if (setup.Budget.MaxRuns is { } runs)
            notebook.Setting("max_runs", runs);
        notebook.Setting("seed", setup.Seed);
        notebook.Setting("audit_tolerance", setup.AuditTolerance);
        foreach (var (variable, scale) in setup.Variables.Names.Zip(setup.Scales ?? []).Where(pair => pair.Second is not null))
            notebook.Setting($"scale of {variable}", scale!);
        if (setup.DifferenceStep is { } step)
            notebook.Setting("difference_step", step);
    })
    {
        IsInEveryRun = true,
    };

    /// <summary>What the workers did for the curves. It is less than these asked for, by what the journal could answer.</summary>
    public static Experiment Cost(WorkerSimulator workers, Experiment[] curves) =>
        new("cost", notebook => notebook.Setting("bursts that workers ran", workers.BurstsRun), curves) { IsQuiet = true };
}
