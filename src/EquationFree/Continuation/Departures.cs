using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using EquationFree.Continuation.Fits;
using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Starting;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Goes on from a branch's special points, to the branch that crosses, a curve of Hopf points, or cycles.</summary>
public static class Departures
{
    /// <summary>Unless the user says otherwise, cycles are followed until their period is this many times the first.</summary>
    private const double PeriodGrowth = 50;

    /// <summary>Follows the other branch through a branch point in both directions.</summary>
    /// <param name="point">A point of a branch of equilibria that is labelled <see cref="PointLabel.BranchPoint"/>.</param>
    /// <param name="range">The range of its branch's parameter; by default, the one that the branch had.</param>
    /// <param name="options">Limits, steps and tolerances; the defaults adapt to the simulator.</param>
    public static Branch SwitchBranch(
        this CurvePoint point, (double Lower, double Upper)? range = null, ContinuationOptions? options = null)
    {
        var (node, branch) = (point.Node, BranchOf(point, PointLabel.BranchPoint, "A crossing branch"));
        options ??= new ContinuationOptions();
        var crossing = branch with { Free = [Ranged(branch.Free[0], range)] };
        return new Expedition(crossing, options, (problem, limits) => Switching.From(node, problem, limits, options.Tolerances))
        {
            Check = nodes => Switching.Strayed(node, nodes),
        }.Run();
    }

    /// <summary>Follows a Hopf point in both directions as a second parameter varies too. It ends at a Bogdanov-Takens point.</summary>
    /// <param name="hopf">A point labelled <see cref="PointLabel.Hopf"/>. Its own parameter keeps the range that its branch had.</param>
    /// <param name="parameter">The second parameter.</param>
    /// <param name="options">Limits, steps and tolerances; the defaults adapt to the simulator.</param>
    public static Branch ContinueHopf(this CurvePoint hopf, ParameterRange parameter, ContinuationOptions? options = null)
    {
        var (node, branch) = (hopf.Node, BranchOf(hopf, PointLabel.Hopf, "A curve of Hopf points"));
        if (parameter.Name == branch.Free[0].Name)
            throw new ArgumentException("A curve of Hopf points needs a parameter other than that of its branch.");
        options ??= new ContinuationOptions();
        var value = Continuations.ValueOf(branch.Stepper, parameter);

        var steps = HopfProblem.FirstSteps(node, options.DifferenceStep);
        FreeParameter[] free = [HopfProblem.Frequency, branch.Free[0], Continuations.Free(parameter)];
        var points = new HopfProblem(branch.Stepper, branch.Delta, branch.Variables, free, steps) { Conservation = branch.Conservation };
        return new Expedition(points, options, (problem, _) => HopfStart.At(node, (HopfProblem)problem, value, options.Tolerances)).Run();
    }

    /// <summary>Follows the cycles that are born at a Hopf point, unstable ones included, and locates their bifurcations.</summary>
    /// <param name="hopf">A point labelled <see cref="PointLabel.Hopf"/>.</param>
    /// <param name="range">The range of its branch's parameter; by default, the one that the branch had.</param>
    /// <param name="maxPeriod">The curve ends where the period passes this; by default, 50 times the first.</param>
    /// <param name="options">Steps and tolerances; the defaults adapt to the simulator. Cycles take no limits.</param>
    public static Branch SwitchToCycles(
        this CurvePoint hopf, (double Lower, double Upper)? range = null, double? maxPeriod = null, ContinuationOptions? options = null)
    {
        var (node, branch) = (hopf.Node, BranchOf(hopf, PointLabel.Hopf, "Cycles"));
        var free = Ranged(branch.Free[0], range);
        options ??= new ContinuationOptions();
        var period = Math.Tau / (hopf.Frequency ?? 0);
        var cycles = Cycles(branch.Stepper, branch.Delta, branch.Variables, free, period, maxPeriod, options);
        Outcome<Node> FindStart(Problem problem, Box limits) => SmallCycle.About(node, (CycleProblem)problem, limits, options.Tolerances);
        return new Expedition(cycles with { Conservation = branch.Conservation }, options, FindStart)
        {
            Origin = new CycleOrigin(new Checking.Start(hopf.Healed.ToVector(), hopf.Parameters.ToVector(), period), IsGuess: false),
        }.Run();
    }

    /// <summary>Follows the cycle nearest to a guess in both directions, and locates its bifurcations.</summary>
    /// <param name="stepper">The coarse stepper. Its model's value of the parameter is where the curve starts.</param>
    /// <param name="start">A guess of a healed state on the cycle.</param>
    /// <param name="period">A guess of its period.</param>
    /// <param name="delta">A time over which the state moves a little. The audit lengthens the healing by at least that.</param>
    /// <param name="parameter">The parameter to vary.</param>
    /// <param name="maxPeriod">The curve ends where the period passes this; by default, 50 times the guess.</param>
    /// <param name="options">Steps and tolerances; the defaults adapt to the simulator. Cycles take no limits.</param>
    public static Branch ContinueCycle(
        this ImplicitStepper stepper, double[] start, double period, double delta, ParameterRange parameter, double? maxPeriod = null,
        ContinuationOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delta);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(period);
        var value = Continuations.ValueOf(stepper, parameter);
        Continuations.CheckModel(stepper, delta, start.Length);
        options ??= new ContinuationOptions();
        if (options.IsRandom ?? stepper.Model.Simulator is Ensemble)
            throw new ArgumentException("Cycles of a random simulator cannot be followed.");
        var cycles = Cycles(stepper, delta, start.Length, Continuations.Free(parameter), period, maxPeriod, options);
        Outcome<Node> FindStart(Problem problem, Box limits) =>
            options.IsRandom is null && Chance.Matters(problem.Stepper, start, delta, isExpected: false)
                ? new Failure(
                    FailureReason.NotConverged, "the values depend on the seed, and cycles of a random simulator cannot be followed")
                : CycleStart.AtGuess((CycleProblem)problem, start.ToVector(), period, limits, options.Tolerances);
        var guess = new Checking.Start(start.ToVector(), Vector.Build.Dense([value]), period) { Reference = stepper.Model.Reference };
        return new Expedition(cycles, options, FindStart) { Origin = new CycleOrigin(guess, IsGuess: true) }.Run();
    }

    private static EquilibriumProblem BranchOf(CurvePoint point, PointLabel label, string what)
    {
        if (point.Label != label || point.Node.Problem is not EquilibriumProblem branch)
            throw new ArgumentException($"{what} must start at a point of a branch of equilibria that is labelled {label.Code()}.");
        return point.Node.Linearisation is Response
            ? throw new ArgumentException($"{what} of a random simulator cannot be followed.")
            : branch;
    }

    private static FreeParameter Ranged(FreeParameter known, (double Lower, double Upper)? range)
    {
        var free = range is var (lower, upper) ? known with { Lower = lower, Upper = upper } : known;
        return free.Lower < free.Upper && double.IsFinite(free.Width) && !(free.IsLogarithmic && free.Lower <= 0)
            ? free
            : throw new ArgumentException($"The range of '{free.Name}' must be finite and not empty, and above zero if it is logarithmic.");
    }

    private static CycleProblem Cycles(
        ImplicitStepper stepper,
        double delta,
        int variables,
        FreeParameter free,
        double period,
        double? maxPeriod,
        ContinuationOptions options)
    {
        if (stepper.Model.TimeStep > 0)
            throw new ArgumentException("Cycles of a simulator that takes whole steps cannot be followed.");
        if (stepper.Model.LayoutOf(variables).HasFields)
            throw new ArgumentException("Cycles of fields cannot be followed.");
        if (options.Limits is not null || maxPeriod <= 0)
            throw new ArgumentException("Cycles take no limits on their variables, and their greatest period must be above zero.");
        return new CycleProblem(stepper, delta, variables, [new FreeParameter("period", 0, maxPeriod ?? PeriodGrowth * period), free])
        {
            HasChosenMaxPeriod = maxPeriod is not null,
        };
    }
}
