using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Tracing;
using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Follows one curve from its start in both directions, and labels and examines its points.</summary>
/// <param name="Problem">What is followed.</param>
/// <param name="Options">The user's settings.</param>
/// <param name="FindStart">Finds the first point of a problem, within limits.</param>
internal sealed record Expedition(Problem Problem, ContinuationOptions Options, Func<Problem, Box, Outcome<Node>> FindStart)
{
    /// <inheritdoc cref="Route.Until"/>
    public Func<Node, bool>? Until { get; init; }

    /// <summary>Says why a curve that was followed to both ends is not the one that was asked for; null if it is.</summary>
    public Func<List<Node>, Failure?> Check { get; init; } = _ => null;

    /// <summary>For cycles: the Hopf point or the guess at which they were asked to start.</summary>
    public CycleOrigin? Origin { get; init; }

    /// <param name="spent">The bursts of an earlier attempt, which count toward its cost.</param>
    public Branch Run(int spent = 0)
    {
        var counter = new CountingSimulator(Problem.Stepper.Model.Simulator);
        using var recalling = new RecallingSimulator(counter);
        var counted = Problem.On(recalling);
        var start = Surviving(() => FindStart(counted, Limits(Problem)));
        if (start.Failed)
            return new Branch(this, [], start.Failure, isClosed: false, spent + counter.Count);

        var (steps, logged) = (new List<(StepReport, int)>(), counter.Count);
        var route = new Route(Limits(start.Value.Problem), Options.At, Options.MaxStep, Options.MaxPoints)
        {
            ChordTolerance = Options.ChordTolerance,
            Until = Until,
            Progress = node => Options.Progress?.Invoke(new CurvePoint(node)),
            Log = step =>
            {
                steps.Add((step, counter.Count - logged));
                logged = counter.Count;
            },
        };
        var (forward, backward) = (new Tracer(start.Value, route), new Tracer(start.Value.Reversed(), route));
        var ahead = forward.Run();
        var behind = forward.IsClosed || ahead?.Reason == FailureReason.SimulatorFailed ? ahead : backward.Run();

        var nodes = Labelled([.. Enumerable.Reverse(backward.Nodes), start.Value, .. forward.Nodes], forward.IsClosed, behind, ahead);
        var failure = ahead ?? behind;
        if (failure is null && Check(nodes) is { } wrong)
            return new Branch(this, [], wrong, isClosed: false, spent + counter.Count) { Steps = steps };
        var examined = nodes.ConvertAll(node =>
            failure?.Reason != FailureReason.SimulatorFailed && (node.Label.IsBifurcation() || node.Label == PointLabel.End)
                ? Surviving(() => node.Problem.Examine(node))
                : node);
        failure ??= examined.Select(node => node.Failure).FirstOrDefault(fault => fault is not null);
        return new Branch(
            this, nodes.Zip(examined, (node, seen) => seen.Failed ? node : seen.Value), failure, forward.IsClosed, spent + counter.Count)
        {
            Steps = steps,
            SimulatedTime = counter.SimulatedTime,
        };
    }

    private static Outcome<Node> Surviving(Func<Outcome<Node>> work)
    {
        try
        {
            return work();
        }
        catch (SimulatorException error)
        {
            return new Failure(FailureReason.SimulatorFailed, error.Message);
        }
    }

    /// <summary>A curve ends on the user's limits, and where the simulator's domain or a parameter's range does.</summary>
    public Box Limits(Problem problem)
    {
        if (Options.Limits is { } given && given.Count != Problem.Variables)
            throw new ArgumentException($"There must be limits for each of the {Problem.Variables} variables, or none.");
        var limits = problem.Bounds;
        foreach (var (i, (lower, upper)) in (Options.Limits ?? []).Index())
            (limits.Lower[i], limits.Upper[i]) = (Math.Max(limits.Lower[i], lower), Math.Min(limits.Upper[i], upper));
        return limits;
    }

    // Marks the ends, and the points that fell on a requested value without being sent there. A point with two labels takes two rows.
    private List<Node> Labelled(List<Node> nodes, bool isClosed, Failure? first, Failure? last) =>
    [
        .. nodes.SelectMany((node, k) =>
        {
            var labels = new List<PointLabel>();
            if (k == 0 && !isClosed)
                labels.Add(first is null ? PointLabel.End : PointLabel.GaveUp);
            if (node.Label != PointLabel.None)
                labels.Add(node.Label);
            else if (!(isClosed && k == nodes.Count - 1) && Options.At.Contains(node.Position[Problem.Parameter]))
                labels.Add(PointLabel.Requested);
            if (k == nodes.Count - 1 && !isClosed)
                labels.Add(last is null ? PointLabel.End : PointLabel.GaveUp);
            return labels.Count == 0 ? [node] : labels.Select(label => node with { Label = label });
        }),
    ];
}
