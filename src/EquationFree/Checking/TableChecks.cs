namespace EquationFree.Checking;

/// <summary>
/// Holds a curve's table to itself, which takes no run: each change of stability has its own point, and that point fits it.
/// </summary>
internal static class TableChecks
{
    public static IEnumerable<Observation> Objections(StatedCurve curve) =>
        from index in Enumerable.Range(0, curve.Rows.Count)
        let row = curve.Rows[index]
        let fault = row.IsBifurcation ? WrongLabel(curve, index) : Unexplained(curve, index)
        where fault is not null
        let check = row.IsBifurcation ? Check.Bifurcation : Check.Stability
        select new Observation(index, check, Result.Objects, $"At {curve.Place(index)}, {fault}.");

    /// <summary>By how many the growing modes increase from the row before to the row after; null unless both state theirs.</summary>
    public static int? ChangeAcross(StatedCurve curve, int index) =>
        curve.Rows.ElementAtOrDefault(index + 1)?.Unstable - curve.Rows.ElementAtOrDefault(index - 1)?.Unstable;

    private static string? Unexplained(StatedCurve curve, int index)
    {
        var row = curve.Rows[index];
        if (row.Unstable is not { } unstable)
            return null;
        if (unstable > 0 != row.GrowthRate >= 0)
            return Invariant($"{unstable} modes are said to grow, though the leading growth rate is {row.GrowthRate:g3}");
        return curve.Rows.ElementAtOrDefault(index - 1) is { Unstable: { } before, IsCorner: false } && before != unstable && !row.IsCorner
            ? Invariant($"the number of growing modes changes from {before} to {unstable}, with no bifurcation between")
            : null;
    }

    private static string? WrongLabel(StatedCurve curve, int index)
    {
        if (ChangeAcross(curve, index) is not { } change || curve.Rows[index].IsCorner)
            return null;

        // Only a branch point may leave the stability as it was, as it does at the tip of a pitchfork.
        var (label, turn) = (curve.Rows[index].Label, Turn(curve, index));
        return label switch
        {
            not RowLabel.BP when change == 0 => "the number of growing modes does not change",
            RowLabel.HB or RowLabel.TR when change % 2 != 0 => "the number of growing modes does not change by a pair",
            RowLabel.LP when turn < 0 => "the curve does not turn back",
            not RowLabel.LP when turn > 0 && change != 0 => "the curve turns back and changes its stability, as at a fold",
            _ => null,
        };
    }

    // 1 if the rows beside it lie on the same side of it in the parameter, -1 if not, and 0 if its error bar hides that.
    private static int Turn(StatedCurve curve, int index)
    {
        var row = curve.Rows[index];
        int Side(StatedRow other)
        {
            var offset = other.Start.Parameters[^1] - row.Start.Parameters[^1];
            return Math.Abs(offset) > 2 * row.ParameterErrors[^1] ? Math.Sign(offset) : 0;
        }

        return Side(curve.Rows[index - 1]) * Side(curve.Rows[index + 1]);
    }
}
