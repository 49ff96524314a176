using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>The experiments for a user's branches, curves of folds and trajectories, and the claims that each gets unasked.</summary>
internal sealed class CoarseStudy
{
    private readonly OrderedDictionary<string, Experiment<Table>> tables = [];
    private readonly OrderedDictionary<string, Experiment<TracedCurve>> curves = [];
    private readonly CoarseSetup setup;

    public CoarseStudy(
        CoarseSetup setup, IReadOnlyList<BranchPlan> branches, IReadOnlyList<FoldPlan> folds, IReadOnlyList<TrajectoryPlan> trajectories)
    {
        this.setup = setup;
        foreach (var plan in branches)
            AddCurve(plan.Name, [plan.Parameter], plan.Start, (notebook, counted) => Follow(notebook, counted, plan));
        foreach (var plan in folds)
        {
            var (branch, source) = (branches.Single(branch => branch.Name == plan.Branch), curves[plan.Branch]);
            AddCurve(
                plan.Name,
                [branch.Parameter, plan.Parameter],
                branch.Start,
                (notebook, counted) => Follow(notebook, counted, plan, branch, notebook.ResultOf(source)),
                source);
        }

        foreach (var plan in trajectories)
            AddTrajectory(plan);
        var audit = curves.Count > 0 ? AuditClaims.For(setup, [.. curves.Values]) : [];
        Claims = [.. tables.Select(table => Completeness.Claim(table.Key, table.Value)), .. audit];
    }

    /// <summary>NAME.complete for each, and the audit's claims if there is a branch.</summary>
    public IReadOnlyList<Claim> Claims { get; }

    /// <summary>The experiment that records the table, the figure and the quantities of that name.</summary>
    public Experiment<Table> this[string name] => tables[name];

    private static TracedCurve Audited(Notebook notebook, CoarseSetup setup, string name, Branch branch)
    {
        var curve = new TracedCurve(name, branch, branch.Failure)
        {
            IsRandom = setup.IsRandom,
            Remedy = branch.RunsNeeded is { } runs ? setup.Budget.Remedy(runs) : null,
        };
        if (branch.Points.Count == 0 || branch.Failure?.Reason == FailureReason.SimulatorFailed)
            return curve;
        notebook.Progress($"auditing {branch.Points.Count} points, {BurstsSoFar(setup)}");
        try
        {
            var audit = branch.Audit(setup.AuditOptions);
            if (audit.Moves)
                notebook.Progress($"trying a longer t_skip, {BurstsSoFar(setup)}");
            return curve with { Audit = audit, Regularity = audit.Regularity, Suggested = audit.SuggestHealingTime() };
        }
        catch (SimulatorException error)
        {
            return curve with { Failure = new Failure(FailureReason.SimulatorFailed, error.Message) };
        }
    }

    private static string BurstsSoFar(CoarseSetup setup) => Invariant($"{setup.Counter?.Count} bursts");

    private static TracedCurve Follow(Notebook notebook, CoarseSetup setup, BranchPlan plan)
    {
        var stepper = setup.Stepper(plan.Start, notebook.Cancellation);
        var range = new ParameterRange(plan.Parameter, plan.Range.Lower, plan.Range.Upper) { IsLogarithmic = plan.IsLogarithmic };
        var options = Options(notebook, setup, plan, plan.At, plan.MaxStep, plan.MaxPoints, plan.GoldenTolerance);
        var curve = Audited(notebook, setup, plan.Name, stepper.Continue(plan.Start, setup.Delta, range, options));

        // A singular dP/dx is a likely reason why a branch does not start, and the audit should say so.
        return curve.Regularity.Count == 0 && !setup.IsRandom && curve.Failure?.Reason != FailureReason.SimulatorFailed
            && setup.Calibrated(stepper, plan.Start).ConditioningAt(plan.Start) is { Failed: false } conditioning
            ? curve with { Regularity = [Regularity.AtGuess(conditioning.Value, setup.HealingTime > setup.Delta)] }
            : curve;
    }

    private static TracedCurve Follow(Notebook notebook, CoarseSetup setup, FoldPlan plan, BranchPlan branchPlan, TracedCurve branch)
    {
        if (branch.Failure?.Reason == FailureReason.SimulatorFailed)
            return new TracedCurve(plan.Name, null, branch.Failure);
        var folds = branch.Branch!.Labelled(PointLabel.Fold);
        if (plan.Fold > folds.Count)
        {
            var missing = new Failure(FailureReason.OutOfBounds, $"'{plan.Branch}' has {folds.Count} folds, and no LP{plan.Fold}");
            return new TracedCurve(plan.Name, null, missing);
        }

        // The fold's own stepper would count these bursts as its branch's.
        var fold = folds[plan.Fold - 1].Node;
        var problem = fold.Problem with { Stepper = setup.Stepper(branchPlan.Start, notebook.Cancellation) };
        var start = new CurvePoint(fold with { Lineariser = fold.Lineariser with { Problem = problem } });
        var options = Options(notebook, setup, branchPlan, plan.At, plan.MaxStep, plan.MaxPoints, plan.GoldenTolerance);
        return Audited(notebook, setup, plan.Name,
            start.ContinueFold(new ParameterRange(plan.Parameter, plan.Range.Lower, plan.Range.Upper), options));
    }

    private static ContinuationOptions Options(
        Notebook notebook, CoarseSetup setup, BranchPlan branch, double[] at, double? maxStep, int? maxPoints, (double, double)? golden)
    {
        var (defaults, points, unit) = (new ContinuationOptions(), 0, setup.IsRandom ? "round" : "point");
        return defaults with
        {
            Limits = [.. setup.Variables.Select(
                name => branch.Limits.GetValueOrDefault(name, (double.NegativeInfinity, double.PositiveInfinity)))],
            At = at,
            MaxStep = maxStep ?? defaults.MaxStep,
            MaxPoints = maxPoints ?? defaults.MaxPoints,
            DifferenceStep = setup.DifferenceStep,
            IsRandom = setup.IsRandom,
            Accuracy = setup.Accuracy,
            MaxRuns = setup.Budget.ForFits,
            ChordTolerance = golden is var (absolute, relative) ? (absolute / 2, relative / 2) : null,
            Progress = point =>
                notebook.Progress($"{unit} {++points}, {BurstsSoFar(setup)}, at {point.Node.Problem.Describe(point.Node.Position)}"),
        };
    }

    private void AddCurve(
        string name, string[] parameters, double[] start, Func<Notebook, CoarseSetup, TracedCurve> follow, params Experiment[] needs)
    {
        var curve = curves[name] = new(name, notebook => Counted(notebook, name, start, counted => follow(notebook, counted)), needs);
        tables[name] = new(
            $"diagram of {name}", notebook => new CurveRecord(notebook.ResultOf(curve), setup.Variables, parameters).Write(notebook), curve)
        {
            IsQuiet = true,
        };
    }

    private void AddTrajectory(TrajectoryPlan plan) => tables[plan.Name] = new(
        plan.Name, notebook => Counted(notebook, plan.Name, plan.Start, counted => counted.IsRandom
            ? new TrajectoryRecord(counted, plan, notebook).OfRandom()
            : new TrajectoryRun(counted, plan, notebook).Record()));

    private T Counted<T>(Notebook notebook, string name, double[] start, Func<CoarseSetup, T> work)
    {
        var counter = new CountingSimulator(setup.Simulator);
        var counted = (setup with { Simulator = setup.Budget.Cap(counter), Counter = counter })
            .CheckedForChance(start, notebook.Cancellation);
        if (counted.IsRandom != setup.IsRandom)
            notebook.Setting($"stochastic for {name}", counted.IsRandom ? "true, since seeds matter" : "false, since seeds do not matter");
        var result = work(counted);
        var points = result is TracedCurve curve ? Invariant($"{curve.Points.Count} points, ") : "";
        notebook.Done = points + BurstsSoFar(counted);
        notebook.Setting($"bursts for {name}", counter.Count);
        notebook.Record($"{name}.bursts", Quantity.Exact(counter.Count));
        return result;
    }
}
