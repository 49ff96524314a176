using EquationFree.Continuation.Curves;
using EquationFree.Fitting;

namespace EquationFree.Continuation.Fits;

/// <summary>A curve that was followed on fits, with what they leave open.</summary>
internal sealed class FittedCurve
{
    /// <summary>The runs aim to have each sign this many times clear of its error, since the audit adds to that.</summary>
    private const double SafeMargin = 1.3;

    /// <summary>Within this scaled distance of a crossing, a branch is ill determined however many the runs.</summary>
    private const double BesideCrossing = 0.15;

    private readonly Doubts wary;
    private readonly IReadOnlyList<double> requested;

    public FittedCurve(FittedSimulator simulator, Branch traced, IReadOnlyList<double> requested)
    {
        var nodes = traced.Points.Select(point => point.Node).ToList();
        (Simulator, Traced, this.requested) = (simulator, traced, requested);
        Points = [.. nodes.Select((_, row) => new FittedPoint(simulator, nodes, row))];
        Doubts = [.. new Doubts(Points, traced.IsClosed, margin: 1).All(simulator.Crossings, requested)];
        wary = new Doubts(Points, traced.IsClosed, SafeMargin);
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

    /// <summary>What is still to be decided, or to be known to an accuracy.</summary>
    public IEnumerable<Goal> Goals(double accuracy) => wary.All(Simulator.Crossings, requested).SelectMany(doubt => doubt.Goals)
        .Concat(Points.SelectMany(point => Coordinates(point.Node).Select(i => point.Goal(i, Effort.OwnShare * accuracy * Scale(point.Node, i)))))
        .Where(goal => goal.Need > 1);

    /// <summary>The greatest error of a coordinate that the accuracy is about, as a share of its scale.</summary>
    public double Accuracy => Points
        .SelectMany(point => Coordinates(point.Node).Select(i => point.Errors[i].Width / Scale(point.Node, i))).DefaultIfEmpty(0).Max();

    private static Spectrum Undecided(Node node) =>
        new([.. node.Spectrum.Modes.Select(mode => node.Bystanders.Contains(mode) ? mode : mode with { Bias = 2 * Math.Abs(mode.Growth) + mode.Bias })]);

    private static double Scale(Node node, int i) => node.Metric.Scales[i];

    // Of a bifurcation it is the parameter that matters, and of any other point its distance from the curve.
    private IEnumerable<int> Coordinates(Node node)
    {
        bool IsBeside(Node other) => other.Approach == Approach.Intersection && node.Metric.Length(node.Position - other.Position) < BesideCrossing;
        var (variables, size) = (node.Problem.Variables, node.Problem.Size);
        if (node.Label.IsBifurcation())
            return Enumerable.Range(variables, size - variables);
        return node.Label == PointLabel.GaveUp || Points.Any(point => IsBeside(point.Node)) ? [] : Enumerable.Range(0, size);
    }
}
