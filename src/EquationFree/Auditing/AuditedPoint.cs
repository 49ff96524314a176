using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>What became of a point under one other setting.</summary>
/// <param name="Setting">The setting, in words.</param>
/// <param name="Found">The point under it.</param>
/// <param name="Move">How far that is, by <see cref="Extent.Move"/>; NaN if it was not found.</param>
internal sealed record Variant(string Setting, Outcome<Counterpart> Found, double Move);

/// <summary>A point of a curve, with what became of it when the method's settings were varied.</summary>
/// <param name="Row">Its row in the curve's table, from 0.</param>
/// <param name="Node">The point.</param>
/// <param name="Noise">How far noise and tolerances leave each coordinate in doubt: three standard errors.</param>
/// <param name="Healing">It under ever longer healing times. The first one judges it, and the others are there to find a better one.</param>
/// <param name="Liftings">It under the other liftings.</param>
internal sealed record AuditedPoint(int Row, Node Node, Vector Noise, IReadOnlyList<Variant> Healing, IReadOnlyList<Variant> Liftings)
{
    /// <summary>The error of the leading growth over delta that its derivatives cause, if that was measured.</summary>
    public double GrowthError { get; init; } = double.NaN;

    /// <summary>The half-width of each coordinate's error bar.</summary>
    public Vector Error => Noise + Noise.MapIndexed((i, _) => MethodError(counterpart => counterpart.Shift[i]));

    /// <summary>
    /// What healing and the lifting leave in doubt of anything that changes with them; NaN if the point was lost under every longer
    /// healing time. Twice the change covers the error if the longer healing removes at least half of it.
    /// </summary>
    public double MethodError(Func<Counterpart, double> change)
    {
        double Greatest(IEnumerable<Variant> variants, double ifNone) => variants.Where(variant => !variant.Found.Failed)
            .Select(variant => Math.Abs(change(variant.Found.Value))).DefaultIfEmpty(ifNone).Max();
        return Math.Max(2 * Greatest(Healing, ifNone: double.NaN), Greatest(Liftings, ifNone: 0));
    }
}
