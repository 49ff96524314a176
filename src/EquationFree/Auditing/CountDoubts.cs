using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Fits;

namespace EquationFree.Auditing;

/// <summary>A count of bifurcations is a claim about the whole curve. This finds any sign that it may be wrong.</summary>
internal static class CountDoubts
{
    public const string Incomplete = "The curve is not whole, so it may have more.";

    /// <summary>A fold or a branch point that is uncertain by more than this share of the curve's extent may be anything nearby.</summary>
    private const double WidestPoint = 0.05;

    /// <summary>A multiplier with a greater error could hide a turn by a hundredth of a radian, which is the root of that error.</summary>
    private const double SharpMultiplier = 1e-4;

    /// <summary>The first reason to doubt the number of points with a label, with its remedy; null if there is none.</summary>
    public static string? About(BranchAudit audit, PointLabel label)
    {
        if (!label.IsBifurcation())
            return ByNoise(audit.Branch, label) ?? OutOfRuns(audit.Branch) ?? audit.Doubt;
        var unseen = audit.Branch.Random is null ? Undecided(audit, label) : null;
        return NotWhole(audit.Branch) ?? TooManyModes(audit.Branch) ?? ByNoise(audit.Branch, label) ?? NotHealed(audit) ?? audit.Doubt
            ?? unseen ?? Unresolved(audit.Branch, label) ?? Ambiguous(audit.Branch, label) ?? NearMiss(audit, label)
            ?? Overlapping(audit, label) ?? Vague(audit, label);
    }

    /// <summary>
    /// Points are numbered along the curve. For a random simulator: why a point may deserve another number, or none. Else null.
    /// </summary>
    public static string? AboutNumber(Branch branch, int row)
    {
        if (branch.Random is not { } random)
            return null;
        var label = branch.Points[row].Label;
        var isHeadless = branch.Points[0].Label == PointLabel.GaveUp && branch.Failure?.Reason == FailureReason.OutOfRuns;
        return isHeadless && label != PointLabel.GaveUp
            ? "The curve goes on before its first point, so others of this kind may come first."
            : IsAtFrontier(branch, random, row) ? "It lies where the runs ended, and there the fit has yet to be tested."
            : random.DoubtAbout(label, row) ?? (label == PointLabel.Requested ? random.DoubtAbout(PointLabel.Fold, row) : null);
    }

    private static bool IsAtFrontier(Branch branch, RandomCurve random, int row) =>
        branch.Failure?.Reason == FailureReason.OutOfRuns && branch.Points[row].Label.IsBifurcation()
        && branch.Labelled(PointLabel.GaveUp).Any(end => random.ShareAFit(end.Node, branch.Points[row].Node));

    private static string? ByNoise(Branch branch, PointLabel label) => branch.Random?.DoubtAbout(label);

    private static string? OutOfRuns(Branch branch) => branch.Failure?.Reason == FailureReason.OutOfRuns ? Incomplete : null;

    private static string? NotWhole(Branch branch) => branch.Failure is null ? null : Incomplete;

    private static string? TooManyModes(Branch branch) => branch.Points.FirstOrDefault(point => !point.Node.Spectrum.IsWhole) is { } point
        ? $"At {point.Node.Place}, too many multipliers lie near or outside the unit circle to be sure of them all. Lengthen delta, "
            + "so that more of the stable modes die out within it, or keep the curve from where so many modes grow."
        : null;

    private static string? NotHealed(BranchAudit audit) =>
        !audit.Moves && audit.HealingMove.Error == 0
            ? null
            : "Under a longer healing time or another lifting, a point moved, changed its stability or was lost. The audit has the remedy.";

    private static string? Undecided(BranchAudit audit, PointLabel label)
    {
        if (UndecidedStretches.Hiding(audit, label).FirstOrDefault() is not { } stretch)
            return null;
        var remedy = stretch is { IsAtEnd: true, IsShort: true }
            ? "That is an end of the curve: move the end, by the range or the limits."
            : "Lengthen delta, or make the simulator's values less noisy. If the rate is truly zero, by a symmetry or a conserved "
                + "quantity that is no weighted sum of the variables, leave one variable out.";
        return $"{stretch.Place}, a growth rate is within its error of zero, so it may or may not cross. {remedy}";
    }

    private static string? Unresolved(Branch branch, PointLabel label) => branch.Points.Select(point => point.Node)
        .FirstOrDefault(node => node.Unresolved.Contains(label) || (node.Unresolved.Count > 0 && node.Label == label)) switch
    {
        null => null,
        var node when branch.Random is not null =>
            $"At {node.Place}, the runs do not show whether the mode that crosses flips or turns within delta. Raise max_runs, or "
            + "change delta.",
        { Approach: Approach.Extrapolation } node =>
            $"Near {node.Place}, the cycles are too small for their stability to show. Lengthen t_skip, or make the simulator's "
            + "values less noisy.",
        var node =>
            $"Near {node.Place}, the growth rates change within less than the shortest step. Narrow the range to that place, or "
            + "move another parameter so as to take the changes apart.",
    };

    // Two multipliers that cross together may be a slowly turning pair, as far as their errors let on.
    private static string? Ambiguous(Branch branch, PointLabel label)
    {
        var blurred = branch.Labelled(PointLabel.BranchPoint).Select(point => point.Node)
            .FirstOrDefault(node => node.Approach == Approach.Interpolation && node.Spectrum.Critical?.Error > SharpMultiplier);
        return blurred is null || label is not (PointLabel.Hopf or PointLabel.BranchPoint)
            ? null
            : $"At {blurred.Place}, noise hides whether two modes that cross together oscillate. Lengthen delta, or make the "
                + "simulator's values less noisy.";
    }

    // A growth that stays clear of zero by less than healing and the lifting leave it in doubt.
    private static string? NearMiss(BranchAudit audit, PointLabel label)
    {
        bool MayCross(AuditedPoint point, Mode mode) => point.ErrorOf(mode, other => other.Growth) > Math.Abs(mode.Growth)
            && (!point.Node.Label.IsBifurcation() || point.Node.Bystanders.Contains(mode))
            && point.Node.Problem.HiddenBy(point.Node, mode).Contains(label);

        // A mode that a random simulator's own noise leaves undecided has been judged with its stretch.
        bool IsJudged(Mode mode) => audit.Branch.Random is not null && mode.Sign == Sign.Undecided;
        var doubtful = audit.Points
            .Where(point => audit.NearMisses.Contains(point.Row) || point.Node is { Label: PointLabel.End, Approach: Approach.Corrector })
            .FirstOrDefault(point => point.Node.Spectrum.Modes.Any(mode => !IsJudged(mode) && MayCross(point, mode)));
        return doubtful is null
            ? null
            : $"At {doubtful.Node.Place}, a growth rate comes nearer to zero than healing and noise leave it in doubt. "
                + "Lengthen t_skip, or make the simulator's values less noisy.";
    }

    // Two of a kind that may be the same place may be none.
    private static string? Overlapping(BranchAudit audit, PointLabel label)
    {
        var points = audit.Points.Where(point => point.Node.Label == label).ToList();
        var overlapping = points.Zip(points.Skip(1)).Where(pair =>
            ((pair.First.Node.Position - pair.Second.Node.Position).PointwiseAbs() - pair.First.Error - pair.Second.Error).Maximum() <= 0);
        return overlapping.Select(pair =>
            $"The error bars of two of them overlap at {pair.First.Node.Place}, so there may be neither. Lengthen t_skip or delta, or "
            + "make the simulator's values less noisy.").FirstOrDefault();
    }

    // Under noise, two crossings look like one double crossing, and a crossing like a fold onto the other branch. Both have wide bars.
    private static string? Vague(BranchAudit audit, PointLabel label)
    {
        static bool IsReal(PointLabel kind) => kind is PointLabel.Fold or PointLabel.BranchPoint;
        bool IsVague(Node node, int row) => node.Approach == Approach.Interpolation
            ? node.Metric.Length(node.Uncertainty) > Arc.Coincident
            : audit.Extent.Length(node, ErrorBars.OfPosition(audit, row)) > WidestPoint;
        var vague = audit.Branch.Points.Select(point => point.Node)
            .Where((node, row) => IsReal(node.Label) && node.Lineariser.HasNoise && IsVague(node, row)).FirstOrDefault();
        return vague is null || audit.Branch.Random is not null || !IsReal(label)
            ? null
            : $"The point at {vague.Place} is known so poorly that it may be two, or of another kind. Lengthen delta, or make the "
                + "simulator's values less noisy.";
    }
}
