using EquationFree.Checking;
using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Auditing;

/// <summary>What the audit of a curve found: whether the method's assumptions hold on it, and how well its points are known.</summary>
public sealed class BranchAudit
{
    private readonly Dictionary<CurvePoint, int> rows;
    private readonly Lazy<double?> suggestion;

    internal BranchAudit(Branch branch, AuditOptions options)
    {
        (Branch, Options, Extent) = (branch, options, new Extent(branch));
        rows = branch.Points.Index().ToDictionary(row => row.Item, row => row.Index);
        Regularity = Auditing.Regularity.Along(branch);
        NearMisses = [.. Sampling.NearMisses(branch)];
        var chosen = Sampling.Rows(branch, Extent, NearMisses);
        if (branch.Random is { } random)
        {
            // To follow the curve again would double its runs, so no healing time is suggested.
            (Points, suggestion) = (new FitAuditor(branch, random, options, Extent).Audit(chosen), new((double?)null));
        }
        else
        {
            var auditor = new PointAuditor(branch, options, Extent, NearMisses);
            Points = chosen.SelectInParallel(auditor.Audit, auditor.Cancellation);
            suggestion = new(() => HealingAdvice.For(this, auditor));
            (AuditBursts, AuditTime) = (auditor.Counter.Count, auditor.Counter.SimulatedTime);
        }

        Direct = DirectChecks.Of(this);
    }

    /// <summary>The curve.</summary>
    public Branch Branch { get; }

    /// <summary>
    /// The greatest move of a point under longer healing, beyond its noise and as a share of the curve's extent. A change of stability
    /// is 1.
    /// </summary>
    public Measurement HealingMove => Greatest(Points.Select(point => point.Healing[0].Move));

    /// <summary>The same under the other liftings; zero if there are none.</summary>
    public Measurement LiftingMove => Greatest(Points.SelectMany(point => point.Liftings).Select(variant => variant.Move));

    /// <summary>The least singular value of dP/dx at any point, in scaled variables, less what the slow flow itself contracts.</summary>
    public Measurement Transversality => Least(Regularity.Select(point => point.Transversality));

    /// <summary>The least share of a coarse direction that outlasts a healing time longer than delta; 1 for a shorter one.</summary>
    public Measurement Dimension => Least(Regularity.Select(point => point.Dimension));

    /// <summary>
    /// Where plain runs of the simulator disagree with what the curve states, a sentence each; empty if they bear it out.
    /// </summary>
    public IReadOnlyList<string> Objections => [.. Direct.Objections.Select(objection => objection.Says!)];

    /// <summary>
    /// Why no verdict may rest on the curve, whatever its error bars: plain runs disagree with it, a point was lost or changed its
    /// stability, dP/dx is singular, or it may have changed over to another branch. Null if there is no such reason.
    /// </summary>
    public string? Doubt => Distrust.Of(this);

    /// <summary>
    /// Whether both moves are within the tolerance, the other two measures are at least 0.001, and nothing is objected to.
    /// </summary>
    public bool Passed => new[] { HealingMove, LiftingMove }.All(move => move.Value + move.Error <= Options.Tolerance)
        && new[] { Transversality, Dimension }.All(share => share.Value - share.Error >= Conditioning.Threshold)
        && Objections.Count == 0;

    /// <summary>Whether a point was seen to move too far, under longer healing or another lifting.</summary>
    internal bool Moves => HealingMove.Value > Options.Tolerance || LiftingMove.Value > Options.Tolerance;

    internal AuditOptions Options { get; }

    internal Extent Extent { get; }

    /// <summary>What the checker saw.</summary>
    internal Findings Direct { get; }

    /// <summary>The bursts that it took to solve points again.</summary>
    internal int AuditBursts { get; }

    /// <summary>Their summed length.</summary>
    internal double AuditTime { get; }

    internal IReadOnlyList<AuditedPoint> Points { get; }

    /// <summary>The rows at which a mode comes closest to changing its stability, and then draws back.</summary>
    internal IReadOnlyList<int> NearMisses { get; }

    /// <summary>One for each point of the curve.</summary>
    internal IReadOnlyList<Regularity> Regularity { get; }

    /// <summary>A point of the curve with its error bars.</summary>
    public MeasuredPoint Measure(CurvePoint point) => rows.TryGetValue(point, out var row)
        ? ErrorBars.Of(this, row)
        : throw new ArgumentException("The point is not one of this curve's.", nameof(point));

    /// <summary>The number of points with a label, and whether that can be trusted as a claim about the whole curve.</summary>
    public PointCount Count(PointLabel label) =>
        new(Branch.Labelled(label).Count, CountDoubts.About(this, label));

    /// <summary>
    /// A longer healing time under which the whole curve was followed again and passed its audit; null if the results hold as they are,
    /// or no such time was found. The first call does that work. For a random simulator none is tried.
    /// </summary>
    public double? SuggestHealingTime() => suggestion.Value;

    // A point that is lost proves nothing, unless another has already moved too far.
    private Measurement Greatest(IEnumerable<Move> moves)
    {
        var all = moves.Select(move => move.BeyondNoise).ToList();
        var greatest = all.Where(double.IsFinite).DefaultIfEmpty(all.Count == 0 ? 0 : double.NaN).Max();
        return new Measurement(greatest, all.All(double.IsFinite) || greatest > Options.Tolerance ? 0 : double.NaN);
    }

    private static Measurement Least(IEnumerable<Measurement> shares) => shares.MinBy(share => share.Value - share.Error);
}
