using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Auditing;

/// <summary>An error bar assumes that its curve is the right one. This finds any sign that it is not.</summary>
internal static class Distrust
{
    /// <summary>The first reason why no verdict may rest on a curve, as a sentence; null if there is none.</summary>
    public static string? Of(BranchAudit audit) => audit.Objections is [var objection, ..]
        ? $"Plain runs disagree with the curve. {objection}"
        : Unsettled(audit) ?? Singular(audit) ?? MayChangeOver(audit);

    // Only the first longer healing time judges a point.
    private static string? Unsettled(BranchAudit audit) => (
        from point in audit.Points
        from variant in point.Liftings.Prepend(point.Healing[0])
        where variant.Found.Failed || variant.Move.ChangesStability
        let what = variant.Found.Failed ? "was not found again" : "changes its stability"
        select $"In the audit, the point at {point.Node.Place} {what} under {variant.Setting}.")
        .FirstOrDefault();

    private static string? Singular(BranchAudit audit) => audit.Transversality.Value + audit.Transversality.Error < Conditioning.Threshold
        ? "The audit finds dP/dx singular, so eqfree cannot steer the model on this curve."
        : null;

    // Every row of such a curve is a true steady state, so no plain run objects. A fit pools its runs, and has doubts of its own.
    private static string? MayChangeOver(BranchAudit audit) => audit.Branch.Random is null
        && UndecidedStretches.Hiding(audit, PointLabel.BranchPoint).FirstOrDefault(each => !each.IsAtEnd) is { } stretch
        ? $"{stretch.Place}, a growth rate is within its error of zero, so the curve may have changed over to a branch that crosses it. "
            + "Lengthen delta, or make the simulator's values less noisy."
        : null;
}
