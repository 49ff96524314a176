using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>The extent of a curve in each coordinate, by which the audit measures distances.</summary>
internal sealed class Extent
{
    /// <summary>A change of stability counts as a move by the whole extent.</summary>
    public const double StabilityChange = 1;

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

    /// <summary>
    /// How far a counterpart lies from its point, or from another counterpart, beyond the noise of both and as a share of the extent.
    /// NaN if a counterpart was not found.
    /// </summary>
    public double Move(Node point, Vector noise, Outcome<Counterpart> counterpart, Outcome<Counterpart>? from = null)
    {
        if (counterpart.Failed || from?.Failed == true)
            return double.NaN;
        var (node, other, extent) = (from?.Value.Node ?? point, counterpart.Value.Node, At(point));
        if (node.IsDecided && other.IsDecided && node.Spectrum.Unstable != other.Spectrum.Unstable && !IsNearBifurcation(point))
            return StabilityChange;

        // Sliding along the curve changes no diagram, except in the parameter at which a bifurcation happens.
        var move = (from is null ? counterpart.Value.Shift : counterpart.Value.Shift - from.Value.Shift).PointwiseDivide(extent);
        var doubt = 2 * noise.PointwiseMaximum(counterpart.Value.Uncertainty).PointwiseDivide(extent);
        var along = point.Tangent.PointwiseDivide(extent).Normalize(2);
        var across = Math.Max(0, (move - along * along.DotProduct(move)).L2Norm() - doubt.L2Norm());
        var inParameters = (move.PointwiseAbs() - doubt).Skip(point.Problem.Variables).Max();
        return point.Label.IsBifurcation() ? Math.Max(across, inParameters) : across;
    }

    // Where a parameter's decades matter, it is measured against its scale at the node.
    private Vector At(Node node) =>
        sizes.MapIndexed((i, size) => i < node.Problem.Variables ? size : Math.Min(size, node.Metric.Scales[i]));

    private bool IsNearBifurcation(Node node) =>
        branch.Points.Any(point => point.Label.IsBifurcation() && Distance(point.Node, node) < NearBifurcation);
}
