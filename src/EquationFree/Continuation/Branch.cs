using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Fits;
using EquationFree.Continuation.Tracing;

namespace EquationFree.Continuation;

/// <summary>A curve of equilibria, folds, Hopf points or cycles, as far as it could be followed.</summary>
public sealed class Branch
{
    internal Branch(Expedition expedition, IEnumerable<Node> nodes, Failure? failure, bool isClosed, int bursts)
    {
        (Expedition, Failure, IsClosed, Bursts) = (expedition, failure, isClosed, bursts);
        Points = [.. nodes.Select(node => new CurvePoint(node))];
    }

    /// <summary>
    /// The points in order along the curve, oriented so that the last parameter grows at the starting point.
    /// Cycles from a Hopf point start there.
    /// </summary>
    public IReadOnlyList<CurvePoint> Points { get; }

    /// <summary>Why it could not be started or followed to both its ends; null if it could.</summary>
    public Failure? Failure { get; }

    /// <summary>Whether the curve is a loop. Its last point is then its first, but for whole turns of angles.</summary>
    public bool IsClosed { get; }

    /// <summary>The number of bursts that it cost. For a random simulator these are single runs.</summary>
    public int Bursts { get; }

    /// <summary>The quantities that the simulator was found to conserve, and that were held at their starting values.</summary>
    public IReadOnlyList<ConservedQuantity> Conserved => Points is [var first, ..] ? first.Node.Problem.Conserved : [];

    /// <summary>
    /// For a random simulator whose runs ended before all was decided and known to the accuracy: about how many would do. Else null.
    /// </summary>
    public int? RunsNeeded { get; internal init; }

    /// <summary>The summed length of its bursts.</summary>
    internal double SimulatedTime { get; init; }

    /// <summary>For a random simulator, the fits and the runs that it rests on.</summary>
    internal RandomCurve? Random { get; init; }

    /// <summary>How it was followed, so that it can be followed again under other settings.</summary>
    internal Expedition Expedition { get; }

    /// <summary>Each step that was tried, with the bursts that it cost.</summary>
    internal IReadOnlyList<(StepReport Step, int Bursts)> Steps { get; init; } = [];

    /// <summary>The points with a label, in order.</summary>
    public IReadOnlyList<CurvePoint> Labelled(PointLabel label) => [.. Points.Where(point => point.Label == label)];
}
