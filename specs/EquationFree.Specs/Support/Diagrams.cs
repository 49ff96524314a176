using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Support;

/// <summary>Assertions on curves and their error bars.</summary>
internal static class Diagrams
{
    /// <summary>Audits a curve, which has to be whole, have these labels, pass, and leave no count in doubt.</summary>
    public static BranchAudit Sound(this Branch curve, string labels, AuditOptions options = null)
    {
        Assert.That(curve.Failure, Is.Null);
        Assert.That(string.Join(' ', curve.Points.Select(point => point.Label.Code()).Where(code => code != "")), Is.EqualTo(labels));
        var audit = curve.Audit(options);
        Assert.That(audit.Passed, Is.True, $"{audit.HealingMove}, {audit.LiftingMove}, {audit.Transversality}, {audit.Dimension}");
        Assert.That(curve.Expedition.Problem.Bifurcations.Select(label => audit.Count(label).Doubt), Is.All.Null);
        return audit;
    }

    public static MeasuredPoint At(this BranchAudit audit, PointLabel label, int number = 1) =>
        audit.Measure(audit.Branch.Labelled(label)[number - 1]);

    /// <summary>The error bar has to cover a truth that is known to so much, and be no wider than a bound.</summary>
    public static void Covers(this Measurement measured, double truth, double widest, double known = 1e-9)
    {
        Assert.That(measured.Value, Is.EqualTo(truth).Within(measured.Error + known));
        Assert.That(measured.Error, Is.AtMost(widest));
    }
}
