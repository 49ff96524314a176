using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Tracing;
using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Follows equilibria in one parameter, and their folds in two.</summary>
public static class Continuations
{
    /// <summary>Follows the equilibria of the stepper in both directions, unstable ones included, and locates their bifurcations.</summary>
    /// <param name="stepper">The coarse stepper. Its model's value of the parameter is where the branch starts.</param>
    /// <param name="start">A guess of the healed state there.</param>
    /// <param name="delta">The time over which a state must not move to count as an equilibrium.</param>
    /// <param name="parameter">The parameter to vary.</param>
    /// <param name="options">Limits, steps and tolerances; the defaults adapt to the simulator.</param>
    public static Branch Continue(
        this ImplicitStepper stepper, double[] start, double delta, ParameterRange parameter, ContinuationOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delta);
        options ??= new ContinuationOptions();
        var guess = start.Append(ValueOf(stepper, parameter)).ToVector();
        return Trace(new EquilibriumProblem(stepper, delta, start.Length, [Free(parameter)]), options, (problem, limits) =>
            Start.Equilibrium(problem, guess, limits, options.Tolerances));
    }

    /// <summary>Follows a fold of a branch in both directions as a second parameter varies too, and locates cusps.</summary>
    /// <param name="fold">A point labelled <see cref="PointLabel.Fold"/>. Its own parameter keeps the range that its branch had.</param>
    /// <param name="parameter">The second parameter.</param>
    /// <param name="options">Limits, steps and tolerances; the defaults adapt to the simulator.</param>
    public static Branch ContinueFold(this CurvePoint fold, ParameterRange parameter, ContinuationOptions? options = null)
    {
        var (node, branch) = (fold.Node, fold.Node.Problem);
        if (fold.Label != PointLabel.Fold || parameter.Name == branch.Free[0].Name)
            throw new ArgumentException("A curve of folds starts at a fold, and needs a parameter other than that of its branch.");
        options ??= new ContinuationOptions();
        var value = ValueOf(branch.Stepper, parameter);

        var steps = node.Metric.Scales * (options.DifferenceStep ?? Math.Max(FoldProblem.LeastStep, node.Lineariser.Span));
        var folds = new FoldProblem(branch.Stepper, branch.Delta, branch.Variables, [branch.Free[0], Free(parameter)], steps);
        return Trace(folds, options, (problem, _) => Start.Extending(node, problem, value, options.Tolerances));
    }

    private static FreeParameter Free(ParameterRange range) => new(range.Name, range.Lower, range.Upper);

    private static double ValueOf(ImplicitStepper stepper, ParameterRange range)
    {
        if (!(range.Lower < range.Upper) || !double.IsFinite(range.Upper - range.Lower))
            throw new ArgumentException($"The range of '{range.Name}' must be finite and not empty.");
        return stepper.Model.Parameters.TryGetValue(range.Name, out var value) && value >= range.Lower && value <= range.Upper
            ? value
            : throw new ArgumentException($"The model must give '{range.Name}' a value within its range, at which to start.");
    }

    private static Branch Trace(Problem uncounted, ContinuationOptions options, Func<Problem, Box, Outcome<Node>> findStart)
    {
        var counter = new CountingSimulator(uncounted.Stepper.Model.Simulator);
        var problem = uncounted with { Stepper = uncounted.Stepper with { Model = uncounted.Stepper.Model with { Simulator = counter } } };
        var limits = Limits(problem, options);
        Outcome<Node> start;
        try
        {
            start = findStart(problem, limits);
        }
        catch (SimulatorException error)
        {
            start = new Failure(FailureReason.SimulatorFailed, error.Message);
        }

        if (start.Failed)
            return new Branch(uncounted, [], start.Failure, isClosed: false, counter.Count);

        var route = new Route(limits, options.At, options.MaxStep, options.MaxPoints)
        {
            ChordTolerance = options.ChordTolerance,
            Progress = node => options.Progress?.Invoke(new CurvePoint(node)),
        };
        var (forward, backward) = (new Tracer(start.Value, route), new Tracer(start.Value.Reversed(), route));
        var ahead = forward.Run();
        var behind = forward.IsClosed || ahead?.Reason == FailureReason.SimulatorFailed ? ahead : backward.Run();
        List<Node> nodes = [.. Enumerable.Reverse(backward.Nodes), start.Value, .. forward.Nodes];
        return new Branch(
            uncounted, Labelled(nodes, options, forward.IsClosed, behind, ahead), ahead ?? behind, forward.IsClosed, counter.Count);
    }

    private static Box Limits(Problem problem, ContinuationOptions options)
    {
        if (options.Limits is { } given && given.Count != problem.Variables)
            throw new ArgumentException($"There must be limits for each of the {problem.Variables} variables, or none.");
        var limits = problem.Bounds;
        foreach (var (i, limit) in (options.Limits ?? []).Index())
            (limits.Lower[i], limits.Upper[i]) = limit;
        return limits;
    }

    // Marks the ends, and the points that fell on a requested value without being sent there. A point with two labels takes two rows.
    private static IEnumerable<Node> Labelled(
        List<Node> nodes, ContinuationOptions options, bool isClosed, Failure? first, Failure? last) =>
        nodes.SelectMany((node, k) =>
        {
            var labels = new List<PointLabel>();
            if (k == 0 && !isClosed)
                labels.Add(first is null ? PointLabel.End : PointLabel.GaveUp);
            var isRepeat = isClosed && k == nodes.Count - 1;
            if (node.Label == PointLabel.None && !isRepeat && options.At.Contains(node.Position[node.Problem.Parameter]))
                labels.Add(PointLabel.Requested);
            if (k == nodes.Count - 1 && !isClosed)
                labels.Add(last is null ? PointLabel.End : PointLabel.GaveUp);
            return labels.Count == 0 ? [node] : labels.Select(label => node with { Label = label });
        });
}
