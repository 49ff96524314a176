using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>A point of a curve, with what became of it when the method's settings were varied.</summary>
/// <param name="Row">Its row in the curve's table, from 0.</param>
/// <param name="Node">The point.</param>
/// <param name="Noise">How far noise and tolerances leave each coordinate in doubt: three standard errors.</param>
/// <param name="Healing">Its counterparts under ever longer healing times.</param>
/// <param name="Liftings">Its counterparts under the other liftings.</param>
internal sealed record AuditedPoint(
    int Row, Node Node, Vector Noise, IReadOnlyList<Outcome<Counterpart>> Healing, IReadOnlyList<Outcome<Counterpart>> Liftings)
{
    /// <summary>
    /// The half-width of each coordinate's error bar; NaN if the point was lost under every longer healing time. Twice the shift covers
    /// the error if the longer healing removes at least half of it.
    /// </summary>
    public Vector Error => Healing.All(counterpart => counterpart.Failed)
        ? Noise * double.NaN
        : Noise + (2 * Greatest(Healing)).PointwiseMaximum(Greatest(Liftings));

    private Vector Greatest(IEnumerable<Outcome<Counterpart>> counterparts) => counterparts.Where(counterpart => !counterpart.Failed)
        .Aggregate(0 * Node.Position, (greatest, counterpart) => greatest.PointwiseMaximum(counterpart.Value.Shift.PointwiseAbs()));
}
