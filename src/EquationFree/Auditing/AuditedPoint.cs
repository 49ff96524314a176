using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>What became of a point under one other setting.</summary>
/// <param name="Setting">The setting, in words.</param>
/// <param name="Found">The point under it.</param>
/// <param name="Move">How far that is.</param>
internal sealed record Variant(string Setting, Outcome<Counterpart> Found, Move Move);

/// <summary>A point of a curve, with what became of it when the method's settings were varied.</summary>
internal sealed class AuditedPoint(int row, Node node, Vector noise, IReadOnlyList<Variant> healing, IReadOnlyList<Variant> liftings)
{
    /// <summary>Its row in the curve's table, from 0.</summary>
    public int Row => row;

    public Node Node => node;

    /// <summary>How far noise and tolerances leave each coordinate in doubt: three standard errors.</summary>
    public Vector Noise => noise;

    /// <summary>It under ever longer healing times. The first one judges it, and the others are there to find a better one.</summary>
    public IReadOnlyList<Variant> Healing => healing;

    /// <summary>It under the other liftings.</summary>
    public IReadOnlyList<Variant> Liftings => liftings;

    /// <summary>For a labelled point or a near miss, its modes from derivatives over twice the span, which shows their bias.</summary>
    public Spectrum? Coarser { get; init; }

    /// <summary>For a bifurcation that healing still moves: it under the next healing time, for its error bar alone.</summary>
    public Variant? Further { get; init; }

    /// <summary>The half-width of each coordinate's error bar.</summary>
    public Vector Error => field ??= Noise + Noise.MapIndexed((i, _) => MethodError(found => found.Size[i], found => found.Uncertainty[i]));

    public AuditedPoint WithLongerHealing(Variant longer) => new(Row, Node, Noise, [.. Healing, longer], Liftings) { Coarser = Coarser };

    public AuditedPoint WithFurther(Variant further) => new(Row, Node, Noise, Healing, Liftings) { Coarser = Coarser, Further = further };

    /// <summary>
    /// What healing and the lifting leave in doubt of anything that changes with them; NaN if the point was lost under every longer
    /// healing time. Twice the change covers the error if the longer healing removes at least half of it.
    /// </summary>
    /// <param name="change">The size of its change at a counterpart.</param>
    /// <param name="uncertainty">
    /// The counterpart's own error in that. It grows with the healing time, so after the first it is taken off.
    /// </param>
    public double MethodError(Func<Counterpart, double> change, Func<Counterpart, double> uncertainty)
    {
        static IEnumerable<Counterpart> Found(IEnumerable<Variant> variants) =>
            variants.Where(variant => !variant.Found.Failed).Select(variant => variant.Found.Value);
        var changes = Found(Further is null ? Healing : [.. Healing, Further])
            .Select((found, k) => change(found) - (k == 0 ? 0 : uncertainty(found))).DefaultIfEmpty(double.NaN);
        return Math.Max(2 * changes.Max(), Found(Liftings).Select(change).DefaultIfEmpty(0).Max());
    }

    /// <summary>The error of something that a mode's multiplier gives, from healing, the lifting and the derivatives.</summary>
    public double ErrorOf(Mode mode, Func<Mode, double> value)
    {
        double Change(Spectrum other) => Math.Abs(value(other.Like(mode)) - value(mode));
        return mode.Error + (Coarser is null ? 0 : 2 * Change(Coarser))
            + MethodError(found => Change(found.Node.Spectrum), found => found.Node.Spectrum.Like(mode).Error);
    }
}
