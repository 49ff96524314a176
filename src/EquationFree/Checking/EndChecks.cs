using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>Tests the reason why a curve is said to end.</summary>
internal sealed class EndChecks(StatedCurve curve, CycleChecks cycles)
{
    /// <summary>A value is on a bound if it is within its error bar of it, and this share of its scale besides.</summary>
    private const double OnBound = 1e-6;

    public IEnumerable<Observation> All() =>
        curve.IsClosed ? [Closes()] : new[] { 0, curve.Rows.Count - 1 }.Where(index => curve.Rows[index].Label != RowLabel.MX).Select(Ends);

    private Observation Closes()
    {
        var (first, last) = (curve.Rows[0], curve.Rows[^1]);
        var gap = curve.Setting.Difference(last.Cycle?.Maxima ?? last.Healed, first.Cycle?.Maxima ?? first.Healed).PointwiseAbs();
        var closes = !((gap - first.Errors - last.Errors).PointwiseMaximum(0).ScaledNorm(first.Scales) > OnBound)
            && first.Start.Parameters.Equals(last.Start.Parameters);
        return Observation.That(
            closes, curve.Rows.Count - 1, Check.End, $"The curve is said to be closed, but it stops at {curve.Place(curve.Rows.Count - 1)}.");
    }

    private Observation Ends(int index)
    {
        var row = curve.Rows[index];
        if (row.Cycle is { IsTip: true })
            return cycles.ShrinksToward(index);
        return Observation.That(
            row.Label == RowLabel.EP && (!double.IsFinite(row.Reach) || IsOnRange(row) || IsOnLimit(row) || IsOnCeiling(row)),
            index,
            Check.End,
            $"The curve is said to end at {curve.Place(index)}, but that lies on no end of a range and on no limit.");
    }

    private bool IsOnRange(StatedRow row) => curve.Setting.Ranges.Where((parameter, k) =>
        parameter.Range.DistanceFromEnds(row.Start.Parameters[k]) <= row.ParameterErrors[k]).Any();

    private bool IsOnLimit(StatedRow row) =>
        curve.Limits.Where((limits, i) => limits.DistanceFromEnds(row.Healed[i]) <= row.Errors[i] + OnBound * row.Scales[i]).Any();

    private bool IsOnCeiling(StatedRow row) => curve.Subject == Subject.HopfPoints
        ? row.Frequency is var (frequency, error) && new Interval(0, curve.Ceiling).DistanceFromEnds(frequency) <= error
        : row.Cycle is { } cycle && curve.Ceiling - row.Start.Window <= cycle.PeriodError;
}
