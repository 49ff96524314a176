using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>The experiments for a user's curves and trajectories, and the claims that each gets unasked.</summary>
internal sealed class CoarseStudy
{
    private readonly OrderedDictionary<string, Experiment<Table>> tables = [];
    private readonly OrderedDictionary<string, Experiment<TracedCurve>> curves = [];
    private readonly Dictionary<string, CurveColumns> columns = [];
    private readonly Dictionary<string, BranchPlan> branches;
    private readonly CoarseSetup setup;

    /// <param name="setup">The simulator and the method.</param>
    /// <param name="branches">The branches of equilibria, on which other curves may start.</param>
    /// <param name="others">The other curves.</param>
    /// <param name="trajectories">The trajectories.</param>
    public CoarseStudy(
        CoarseSetup setup, IReadOnlyList<BranchPlan> branches, IReadOnlyList<CurvePlan> others, IReadOnlyList<TrajectoryPlan> trajectories)
    {
        (this.setup, this.branches) = (setup, branches.ToDictionary(branch => branch.Name));
        foreach (var plan in branches.Concat(others))
            AddCurve(plan);
        foreach (var plan in trajectories)
            AddTrajectory(plan);
        var audit = curves.Count > 0 ? AuditClaims.For(setup, [.. curves.Values]) : [];
        Claims = [.. tables.Select(table => Completeness.Claim(table.Key, table.Value)), .. audit];
    }

    /// <summary>NAME.complete for each, and the audit's claims if there is a branch.</summary>
    public IReadOnlyList<Claim> Claims { get; }

    /// <summary>For each set of curves that share their parameters, the experiment that draws them together.</summary>
    public IEnumerable<Experiment> Diagrams =>
        from curve in curves
        group curve by JointDiagram.KeyOf(columns[curve.Key]) into sharing
        where sharing.Count() > 1
        select new Experiment(
            $"joint diagram of {sharing.First().Key}",
            book => new JointDiagram([.. sharing.Select(curve => (book.ResultOf(curve.Value), columns[curve.Key]))]).Write(book),
            [.. sharing.Select(curve => curve.Value)])
        {
            IsQuiet = true,
        };

    /// <summary>The experiment that records the table, the figure and the quantities of that name.</summary>
    public Experiment<Table> this[string name] => tables[name];

    public CurveColumns ColumnsOf(string curve) => columns[curve];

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
            return curve with { Audit = audit, Doubt = audit.Doubt, Regularity = audit.Regularity, Suggested = audit.SuggestHealingTime() };
        }
        catch (SimulatorException error)
        {
            return curve with { Failure = new Failure(FailureReason.SimulatorFailed, error.Message) };
        }
    }

    private static string BurstsSoFar(CoarseSetup setup) => Invariant($"{setup.Counter?.Count} bursts");

    private static TracedCurve Follow(Notebook notebook, CoarseSetup setup, CurvePlan plan, double[] guess, TracedCurve? source)
    {
        var refusal = setup.Variables.HasFields ? CoarseSetup.NoRandomFields : plan.RefusalOfChance;
        if ((setup.IsRandom || source is { IsRandom: true }) && refusal is not null)
        {
            return new TracedCurve(
                plan.Name, null, new Failure(FailureReason.NotConverged, $"its values depend on the seed, and {refusal}"));
        }

        var stepper = setup.Stepper(guess, notebook.Cancellation);
        var point = source?.Find(plan.From!).Select(found => On(found, stepper));
        if (point is { Failed: true })
            return new TracedCurve(plan.Name, null, point.Failure);
        var outset = new Outset(stepper, setup.Delta, point?.Value, Options(notebook, setup, plan));
        var curve = Audited(notebook, setup, plan.Name, plan.Follow(outset));
        if (source?.Doubt is { } inherited)
            curve = curve with { Doubt = curve.Doubt ?? $"It starts on {source.Name}, which is in doubt. {inherited}" };

        // A singular dP/dx is a likely reason why a curve does not start from its guess, and the audit should say so.
        var hasMatrix = !setup.IsRandom && !setup.Variables.HasFields;
        return curve.Regularity.Count == 0 && source is null && hasMatrix && curve.Failure?.Reason != FailureReason.SimulatorFailed
            && setup.Calibrated(stepper, guess).ConditioningAt(guess) is { Failed: false } conditioning
            ? curve with { Regularity = [Regularity.AtGuess(conditioning.Value, setup.HealingTime > setup.Delta)] }
            : curve;
    }

    // The point's own stepper would count the next curve's bursts as its branch's.
    private static CurvePoint On(CurvePoint point, ImplicitStepper stepper) =>
        new(point.Node with { Lineariser = point.Node.Lineariser with { Problem = point.Node.Problem with { Stepper = stepper } } });

    private static ContinuationOptions Options(Notebook notebook, CoarseSetup setup, CurvePlan plan)
    {
        var (defaults, points, unit) = (new ContinuationOptions(), 0, setup.IsRandom ? "round" : "point");
        var open = (double.NegativeInfinity, double.PositiveInfinity);
        return defaults with
        {
            Limits = setup.Variables.Spread(variable => plan.Limits?.GetValueOrDefault(variable.Name, open) ?? open),
            At = plan.At,
            MaxStep = plan.MaxStep ?? defaults.MaxStep,
            MaxPoints = plan.MaxPoints ?? defaults.MaxPoints,
            DifferenceStep = setup.DifferenceStep,
            IsRandom = setup.IsRandom,
            Accuracy = setup.Accuracy,
            MaxRuns = setup.Budget.ForFits,
            ChordTolerance = plan.GoldenTolerance is var (absolute, relative) ? (absolute / 2, relative / 2) : null,
            Progress = point =>
                notebook.Progress($"{unit} {++points}, {BurstsSoFar(setup)}, at {point.Node.Place}"),
        };
    }

    // A curve comes after the branch on which it starts.
    private Experiment<TracedCurve> AddCurve(CurvePlan plan)
    {
        if (curves.TryGetValue(plan.Name, out var known))
            return known;
        var branch = plan.From is { } from ? branches[from.Branch] : null;
        var (name, guess, source) = (plan.Name, GuessOf(plan), branch is null ? null : AddCurve(branch));
        var limited = plan with { Limits = plan.Limits ?? branch?.Limits };
        string[] parameters = plan.Kind.HasStability ? [plan.Parameter] : [branch!.Parameter, plan.Parameter];
        var own = columns[name] = new CurveColumns(plan.Kind, setup.Variables, parameters);
        TracedCurve Trace(Notebook notebook) => Counted(
            notebook, name, guess, counted => Follow(notebook, counted, limited, guess, source is null ? null : notebook.ResultOf(source)));
        var curve = curves[name] = new(name, Trace, source is null ? [] : [source]);
        tables[name] = new($"diagram of {name}", notebook => new CurveRecord(notebook.ResultOf(curve), own).Write(notebook), curve)
        {
            IsQuiet = true,
        };
        return curve;
    }

    private double[] GuessOf(CurvePlan plan) => plan.Start ?? GuessOf(branches[plan.From!.Branch]);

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
