using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>The extent of a curve in each coordinate, by which the audit measures distances.</summary>
internal sealed class Extent
{
    /// <summary>A coordinate that hardly varies along the curve is measured against this share of its scale instead.</summary>
    private const double LeastShare = 0.1;

    /// <summary>
    /// Within this distance of a bifurcation, a change of stability is only that bifurcation's move, which is judged itself.
    /// </summary>
    private const double NearBifurcation = 0.05;

    private readonly Branch branch;
    private readonly Vector sizes;

    public Extent(Branch branch)
    {
        var positions = branch.Points.Select(point => point.Node.Position).ToList();
        var extent = positions.Aggregate((a, b) => a.PointwiseMaximum(b)) - positions.Aggregate((a, b) => a.PointwiseMinimum(b));
        var first = branch.Points[0].Node;
        (this.branch, sizes) = (branch, first.Problem.Layout.Pooled(extent).PointwiseMaximum(first.Metric.Scales * LeastShare));
    }

    public double Distance(Node from, Node to) => (to.Position - from.Position).PointwiseDivide(At(from).PointwiseMaximum(At(to))).L2Norm();

    public double Length(Node at, Vector offset) => offset.PointwiseDivide(At(at)).L2Norm();

    /// <summary>How far a counterpart lies from its point, or from another counterpart.</summary>
    public Move MoveOf(Node point, Vector noise, Outcome<Counterpart> counterpart, Outcome<Counterpart>? from = null)
    {
        if (counterpart.Failed || from?.Failed == true)
            return Move.Unknown;
        var (node, other, extent) = (from?.Value.Node ?? point, counterpart.Value.Node, At(point));
        if (node.IsDecided && other.IsDecided && node.Spectrum.Unstable != other.Spectrum.Unstable && !IsNearBifurcation(point))
            return Move.OfStability;

        // Sliding along the curve changes no diagram, except in the parameter at which a bifurcation happens.
        var move = (from is null ? counterpart.Value.Shift : counterpart.Value.Shift - from.Value.Shift).PointwiseDivide(extent);
        var doubt = 2 * noise.PointwiseMaximum(counterpart.Value.Uncertainty).PointwiseDivide(extent);
        var along = point.Tangent.PointwiseDivide(extent).Normalize(2);
        var across = new Move((move - along * along.DotProduct(move)).L2Norm(), doubt.L2Norm());
        var inParameters = move.Zip(doubt, (shift, error) => new Move(Math.Abs(shift), error)).Skip(point.Problem.Variables);
        return point.Label.IsBifurcation() && double.IsFinite(across.BeyondNoise)
            ? inParameters.Prepend(across).MaxBy(each => each.Severity)
            : across;
    }

    // Where a parameter's decades matter, it is measured against its scale at the node.
    private Vector At(Node node) =>
        sizes.MapIndexed((i, size) => i < node.Problem.Variables ? size : Math.Min(size, node.Metric.Scales[i]));

    private bool IsNearBifurcation(Node node) =>
        branch.Points.Any(point => point.Label.IsBifurcation() && Distance(point.Node, node) < NearBifurcation);
}
