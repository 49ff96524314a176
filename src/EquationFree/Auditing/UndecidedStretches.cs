using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>A run of points whose stability is not known.</summary>
/// <param name="Nodes">The points.</param>
/// <param name="IsAtEnd">Whether it reaches an end of the curve.</param>
/// <param name="IsShort">Whether one bifurcation could account for all of it.</param>
internal sealed record UndecidedStretch(List<Node> Nodes, bool IsAtEnd, bool IsShort)
{
    /// <summary>Where it lies, as the start of a sentence.</summary>
    public string Place => Nodes is [var only] ? $"At {only.Place}" : $"From {Nodes[0].Place} to {Nodes[^1].Place}";
}

/// <summary>Finds the runs of points on a curve whose stability is not known.</summary>
internal static class UndecidedStretches
{
    /// <summary>
    /// An undecided stretch about one bifurcation is taken to hold no more, if it is at most this share of the curve's extent.
    /// </summary>
    private const double ShortStretch = 0.3;

    /// <summary>The first and the last row of each. A bifurcation joins the runs on its two sides.</summary>
    public static IEnumerable<(int First, int Last)> Of(Branch branch)
    {
        var points = branch.Points;
        bool IsOpen(int row) => row >= 0 && row < points.Count && (!points[row].Node.IsDecided || points[row].Label.IsBifurcation());
        var rows = Enumerable.Range(0, points.Count).Where(IsOpen).ToList();
        return rows.Where(row => !IsOpen(row - 1)).Zip(rows.Where(row => !IsOpen(row + 1)));
    }

    /// <summary>The points among which the bifurcation in a row may lie: those of its stretch, as far as the next bifurcations.</summary>
    public static IEnumerable<CurvePoint> About(Branch branch, int row)
    {
        var (first, last) = Of(branch).Single(stretch => stretch.First <= row && row <= stretch.Last);
        var (before, after) = (branch.Points.Take(first..row).Reverse(), branch.Points.Take((row + 1)..(last + 1)));
        return new[] { before, after }.SelectMany(side => side.TakeWhile(point => !point.Label.IsBifurcation()));
    }

    /// <summary>Those that may hide a bifurcation with a label, beside any that was found in them.</summary>
    public static IEnumerable<UndecidedStretch> Hiding(BranchAudit audit, PointLabel label)
    {
        var nodes = audit.Branch.Points.Select(point => point.Node).ToList();
        return
            from rows in Of(audit.Branch)
            let stretch = new UndecidedStretch(
                nodes[rows.First..(rows.Last + 1)],
                IsAtEnd: !audit.Branch.IsClosed && (rows.First == 0 || rows.Last == nodes.Count - 1),
                IsShort: audit.Extent.Distance(nodes[rows.First], nodes[rows.Last]) <= ShortStretch)
            where stretch.Nodes.SelectMany(HiddenAt).Contains(label) && !IsExplained(stretch, label)
            select stretch;
    }

    private static IEnumerable<PointLabel> HiddenAt(Node node) => (node.Label.IsBifurcation() ? Unlike(node) : node.Spectrum.Modes)
        .Where(mode => mode.Sign == Sign.Undecided).SelectMany(mode => node.Problem.HiddenBy(node, mode));

    private static bool IsExplained(UndecidedStretch stretch, PointLabel label) =>
        stretch.Nodes.FindAll(node => node.Label.IsBifurcation() || node.Approach == Approach.Extrapolation) is [var only]
        && Accounts(only, label) && stretch.IsShort && !stretch.Nodes.Exists(node => HasAnotherMode(node, only))
        && (!stretch.IsAtEnd || stretch.Nodes.Exists(node => node.Approach is Approach.Intersection or Approach.Extrapolation));

    // At a bifurcation, the modes of the other kind than its own: a pair beside a fold, or a real mode beside a Hopf point.
    private static IEnumerable<Mode> Unlike(Node node) =>
        node.Bystanders.Where(mode => node.Spectrum.IsComplex(mode) != node.Label.IsOscillatory());

    // One real mode crosses at a fold or a simple branch point. If a second is undecided nearby, that may cross too.
    private static bool HasAnotherMode(Node node, Node bifurcation) =>
        bifurcation is { Label: PointLabel.Fold or PointLabel.BranchPoint, Approach: not Approach.Interpolation }
        && node.Spectrum.Modes.Count(mode => mode.Sign == Sign.Undecided && !node.Spectrum.IsComplex(mode)) > 1;

    // A bifurcation accounts for its own mode's being undecided, but a fold does not for an oscillation's. A tip does as a fold.
    private static bool Accounts(Node bifurcation, PointLabel label) =>
        bifurcation.Label == label || bifurcation.Approach == Approach.Interpolation
        || ((bifurcation.Label is PointLabel.Fold or PointLabel.BranchPoint || bifurcation.Approach == Approach.Extrapolation)
            && label is PointLabel.Fold or PointLabel.BranchPoint);
}
