using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>Tests the reason why a curve is said to end.</summary>
internal sealed class EndChecks(StatedCurve curve, PlainRuns runs)
{
    /// <summary>A value is on a bound if it is within its error bar of it, and this share of its scale besides.</summary>
    private const double OnBound = 1e-6;

    /// <summary>
    /// From the edge of the domain, at most so many runs are made. By chance, the second number all go one way once in 16,000.
    /// </summary>
    private const int MostRuns = 24, LeastLeaving = 14;

    public IEnumerable<Observation> All() =>
        curve.IsClosed ? [Closes()] : new[] { 0, curve.Rows.Count - 1 }.Where(index => curve.Rows[index].Label != RowLabel.MX).Select(Ends);

    private Observation Closes()
    {
        var (first, last) = (curve.Rows[0], curve.Rows[^1]);
        var gap = curve.Setting.Difference(last.Cycle?.Maxima ?? last.Healed, first.Cycle?.Maxima ?? first.Healed).PointwiseAbs();
        var closes = !((gap - first.Errors - last.Errors).PointwiseMaximum(0).ScaledNorm(first.Scales) > OnBound)
            && first.Start.Parameters.Equals(last.Start.Parameters);
        var index = curve.Rows.Count - 1;
        return Observation.That(closes, index, Check.End, $"The curve is said to be closed, but it stops at {curve.Place(index)}.");
    }

    private Observation Ends(int index)
    {
        var row = curve.Rows[index];
        if (row.Cycle is { IsTip: true })
            return new CycleChecks(curve, runs).ShrinksToward(index);
        if (curve.Setting.IsRandom && row is { CanBeRun: true, Unstable: 0 } && !IsOnRange(row) && Edge(row) is var (place, inward))
            return Observation.OrUnchecked(index, Check.End, RestsOnEdge(index, place, inward));
        return Observation.That(
            row.Label == RowLabel.EP && (!double.IsFinite(row.Reach) || IsOnRange(row) || IsOnLimit(row) || IsOnCeiling(row)),
            index,
            Check.End,
            $"The curve is said to end at {curve.Place(index)}, but that lies on no end of a range and on no limit.");
    }

    // The value that lies on the edge of the domain, and the sign of a move from there into it.
    private (int Place, int Inward)? Edge(StatedRow row)
    {
        foreach (var (place, bounds) in curve.Setting.Domain.Index())
        {
            if (bounds.DistanceFromEnds(row.Healed[place]) == 0)
                return (place, row.Healed[place] == bounds.Lower ? 1 : -1);
        }

        return null;
    }

    // The mean rests on an edge only if no run leaves it, or if some go beyond it too. The runs start one error bar past the end.
    private Outcome<Observation> RestsOnEdge(int index, int place, int inward)
    {
        var row = curve.Rows[index];
        var beyond = row.Start with { Parameters = row.Start.Moved(row.Heading, index == 0 ? -row.Reach : row.Reach).Parameters };
        var moves = new List<double>();
        while (moves.Count < MostRuns && moves.All(move => move >= 0))
        {
            var more = runs.Run([.. Enumerable.Range(0, RandomMotion.FirstRuns).Select(_ => (beyond, runs.NextSeed()))], windows: 1);
            if (more.Failed)
                return more.Failure;
            moves.AddRange(more.Value.Select(path => inward * (path[^1][place] - row.Healed[place])));
        }

        var left = moves.Count(move => move > 0);
        var objection = Invariant($"The curve is said to end at {curve.Place(index)}, on the edge {curve.Setting.NameAt(place)} = ")
            + Invariant($"{row.Healed[place]:g6} of the domain. ")
            + Invariant($"But {left} of {moves.Count} plain runs from there move inward, and none outward.");
        return Observation.That(left < LeastLeaving || moves.Any(move => move < 0), index, Check.End, objection);
    }

    private bool IsOnRange(StatedRow row) => curve.Setting.Ranges.Where((parameter, k) =>
        parameter.Range.DistanceFromEnds(row.Start.Parameters[k]) <= row.ParameterErrors[k]).Any();

    private bool IsOnLimit(StatedRow row) =>
        curve.Limits.Where((limits, i) => limits.DistanceFromEnds(row.Healed[i]) <= row.Errors[i] + OnBound * row.Scales[i]).Any();

    private bool IsOnCeiling(StatedRow row) => curve.Subject == Subject.HopfPoints
        ? row.Frequency is var (frequency, error) && new Interval(0, curve.Ceiling).DistanceFromEnds(frequency) <= error
        : row.Cycle is { } cycle && curve.Ceiling - row.Start.Window <= cycle.PeriodError;
}
