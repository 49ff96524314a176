using EquationFree.Continuation.Curves;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation.Fits;

/// <summary>A curve that was followed on fits, with what they leave open.</summary>
internal sealed class FittedCurve
{
    /// <summary>The runs aim to have each sign this many times clear of its error, since the audit adds to that error.</summary>
    private const double SafeMargin = 1.3;

    /// <summary>The error band may be this many times as wide as the accuracy.</summary>
    private const double Unlabelled = 1.5;

    /// <summary>Within this scaled distance of a crossing, a branch is ill determined however many the runs.</summary>
    private const double BesideCrossing = 0.15;

    private readonly List<Doubt> wary;

    /// <param name="simulator">The fits.</param>
    /// <param name="traced">The curve that the tracer found on them.</param>
    /// <param name="requested">The values of the parameter that it was to land on.</param>
    /// <param name="examine">Gives a point the label that a further time shows, which the fits alone cannot.</param>
    public FittedCurve(FittedSimulator simulator, Branch traced, IReadOnlyList<double> requested, Func<Node, Node> examine)
    {
        var nodes = traced.Points.SelectMany((point, row) => AtAbsorbingEnd(simulator, point.Node, row == 0)).Select(examine).ToList();
        (Simulator, Traced) = (simulator, traced);
        Points = [.. nodes.Select((_, row) => new FittedPoint(simulator, nodes, row))];
        Doubts = [.. new Doubts(Points, traced.IsClosed, margin: 1).All(simulator.Crossings, requested)];
        wary = [.. new Doubts(Points, traced.IsClosed, SafeMargin).All(simulator.Crossings, requested)];
    }

    public FittedSimulator Simulator { get; }

    /// <summary>The curve as the tracer left it, which takes the fits for exact.</summary>
    public Branch Traced { get; }

    public IReadOnlyList<FittedPoint> Points { get; }

    public IReadOnlyList<Doubt> Doubts { get; }

    /// <summary>The points with their errors, less the labels that noise has made.</summary>
    public IEnumerable<Node> Nodes => Points.Select((point, row) => Doubts.Any(doubt => doubt.Spurious.Contains(row))
        ? point.Node with { Label = PointLabel.None, Zero = null, Oscillation = null, Spectrum = Undecided(point.Node) }
        : point.Node);

    /// <summary>Whether all that the user can make claims about is decided, and known to an accuracy.</summary>
    public bool IsSettled(double accuracy) =>
        !Doubts.Any(doubt => doubt.Goals.Count > 0) && !Inaccurate(labelled: true, accuracy).Any();

    /// <summary>What is still to be decided, or to be known to an accuracy. The points with no label come last, and matter less.</summary>
    public IEnumerable<Goal> Goals(double accuracy)
    {
        var first = wary.Concat(Doubts).SelectMany(doubt => doubt.Goals).Where(goal => goal.Need > 1)
            .Concat(Inaccurate(labelled: true, Effort.OwnShare * accuracy)).Concat(Untested()).ToList();
        return first.Count > 0 ? first : Inaccurate(labelled: false, Unlabelled * accuracy);
    }

    // A branch can meet an absorbing bound only where it crosses the branch that lies in it, even if the tracer landed there unawares.
    private static Node[] AtAbsorbingEnd(FittedSimulator simulator, Node node, bool isFirst)
    {
        const double Near = 0.1;
        var bound = simulator.Atlas.Absorbing.FirstOrDefault(each => each.Variable == node.Plane.Coordinate);
        var crossing = simulator.Crossings.FirstOrDefault(each => each.Region.Radius([.. node.Position]) < Near);
        if (node is not { Label: PointLabel.End, Approach: Approach.Corrector } || bound is null || crossing is null)
            return [node];
        var end =
            node with { Position = crossing.Region.Centre.ToVector().With(bound.Variable, bound.Value), Approach = Approach.Intersection };
        return isFirst ? [end, end with { Label = PointLabel.BranchPoint }] : [end with { Label = PointLabel.BranchPoint }, end];
    }

    private static Spectrum Undecided(Node node) =>
        new([.. node.Spectrum.Modes.Select(
            mode => node.Bystanders.Contains(mode) ? mode : mode with { Bias = 2 * Math.Abs(mode.Growth) + mode.Bias })]);

    // The accuracy may be reached with too few runs to tell a fit's bias from its noise. Under a bifurcation, that has to be settled.
    private IEnumerable<Goal> Untested() =>
        from point in Points
        where point.Node.Label.IsBifurcation()
        where Simulator.Atlas.Fits.Any(fit => fit.IsSuspect && fit.Region.Holds([.. point.Node.Position], Atlas.Covered))
        let parameter = point.Node.Problem.Parameter
        select point.Goal(parameter, point.Errors[parameter].Width / SafeMargin);

    private IEnumerable<Goal> Inaccurate(bool labelled, double accuracy) => Points
        .Where(point => labelled ? point.Node.Label != PointLabel.None : point.Node.Label == PointLabel.None)
        .SelectMany(point => Coordinates(point.Node).Select(i => point.Goal(i, accuracy * point.Node.Metric.Scales[i])))
        .Where(goal => goal.Need > 1);

    /// <summary>The coordinates that the accuracy is about: a bifurcation's parameters, and all of any other point's.</summary>
    public IEnumerable<int> Coordinates(Node node)
    {
        bool IsBeside(Node other) =>
            other.Approach == Approach.Intersection && node.Metric.Length(node.Position - other.Position) < BesideCrossing;
        var (variables, size) = (node.Problem.Variables, node.Problem.Size);
        if (node.Label.IsBifurcation())
            return Enumerable.Range(variables, size - variables);
        return node.Label == PointLabel.GaveUp || Points.Any(point => IsBeside(point.Node)) ? [] : Enumerable.Range(0, size);
    }
}
