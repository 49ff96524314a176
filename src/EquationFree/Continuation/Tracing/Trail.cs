using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// The nodes accepted so far, with their signatures steadied against noise. While a multiplier is within the noise of the unit circle,
/// the signature may change once; and if it comes out of the noise as it went in, that change is taken back.
/// </summary>
internal sealed class Trail(Node start)
{
    private readonly List<Node> nodes = [];
    private Signature decided = start.Signature;
    private int decidedCount;

    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>The arc between two nodes, with the signatures by which its special points are to be judged.</summary>
    public Arc ArcTo(Node current, Node next)
    {
        if (HasFirmChange(current, next))
        {
            var arc = new Arc(current, next);
            var unstable = Math.Max(0, current.Signature.Unstable + (arc.Turns == arc.Crosses ? 0 : (int)next.Spectrum.Real!.Sign));
            return arc with { To = next with { Signature = next.Signature with { Unstable = unstable } } };
        }

        if (current.Signature.Agrees(decided, next.Metric))
            return new Arc(current, next);
        if (!next.IsDecided)
            return new Arc(current, next with { Signature = current.Signature });
        return new Arc(next.Signature.Agrees(decided, next.Metric) ? current with { Signature = decided } : current, next);
    }

    public void Add(Arc arc, List<Node> between)
    {
        if (arc.To.IsDecided && arc.To.Signature.Agrees(decided, arc.Metric))
        {
            var doubtful = nodes[decidedCount..].Where(node => !node.Label.IsBifurcation())
                .Select(node => node with { Signature = decided }).ToList();
            nodes.RemoveRange(decidedCount, nodes.Count - decidedCount);
            nodes.AddRange(doubtful);
        }

        nodes.AddRange(between.Append(arc.To).Select(node => node with { Linearisation = node.Linearisation.Lighter() }));
        if (between.Any(node => node.Label.IsBifurcation()))
            MergePitchfork();
        if (arc.To.IsDecided || HasFirmChange(arc.From, arc.To))
            (decided, decidedCount) = (arc.To.Signature, nodes.Count);
    }

    // A fold or a branch point rests on one real multiplier, and is not in doubt because some oscillation is.
    private static bool HasFirmChange(Node current, Node next)
    {
        var (arc, spectrum) = (new Arc(current, next), next.Spectrum);
        return (arc.Turns || arc.Crosses) && !spectrum.IsDecided && spectrum.Real is not null
            && spectrum.Modes.Where(mode => mode.Sign == Sign.Undecided).All(spectrum.IsComplex);
    }

    // A step that lands right beside a pitchfork's tip sees its turn and its crossing one after the other.
    private void MergePitchfork()
    {
        var latest = nodes.Where(node => node.Label.IsBifurcation()).TakeLast(2).OrderBy(node => node.Label).ToList();
        if (latest is [{ Label: PointLabel.Fold } fold, { Label: PointLabel.BranchPoint } crossing]
            && fold.Metric.Length(fold.Position - crossing.Position) < Arc.Coincident + fold.Metric.Length(fold.Uncertainty))
        {
            nodes[nodes.FindLastIndex(node => ReferenceEquals(node, fold))] = fold with { Label = PointLabel.None, Zero = null };
        }
    }
}
