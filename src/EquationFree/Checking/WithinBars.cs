using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>
/// A row states only that the truth lies within its error bars. So before the checker objects to something that it measured there, it
/// moves each coordinate by its bar and measures again. To first order, the changes add up to all that the bars can explain.
/// </summary>
internal static class WithinBars
{
    /// <summary>The sum of the sizes of those changes.</summary>
    /// <param name="setting">The user's settings.</param>
    /// <param name="row">The row.</param>
    /// <param name="measured">What was measured at the row itself.</param>
    /// <param name="measure">Measures it again, with each start changed by a function.</param>
    public static Outcome<Vector> Leeway(Setting setting, StatedRow row, Vector measured, Func<Func<Start, Start>, Outcome<Vector>> measure)
    {
        var leeway = 0 * measured;
        foreach (var move in Moves(setting, row))
        {
            var moved = measure(move);
            if (moved.Failed)
                return moved.Failure;
            leeway += (moved.Value - measured).PointwiseAbs();
        }

        return leeway;
    }

    /// <summary>A row of a random simulator, with bars that also cover by how much its start misses its state after healing.</summary>
    public static Outcome<StatedRow> WithMiss(Setting setting, StatedRow row, PlainRuns runs)
    {
        var starts = Enumerable.Range(0, RandomMotion.FirstRuns).Select(_ => (row.Start, runs.NextSeed())).ToList();
        return runs.Run(starts, windows: 1).Select(paths =>
        {
            var miss = Array.ConvertAll(paths, path => setting.Difference(path[0], row.Healed)).Mean();
            return row with { Errors = row.Errors + miss.PointwiseAbs() };
        });
    }

    // A field is moved as a whole.
    private static IEnumerable<Func<Start, Start>> Moves(Setting setting, StatedRow row)
    {
        foreach (var variable in setting.Variables)
        {
            var bars = row.Errors.Select((error, i) => i >= variable.First && i < variable.First + variable.Size ? error : 0).ToVector();
            yield return start => start with { Lifted = Inward(start.Lifted, bars / row.Survival, setting.Domain) };
        }

        var ranges = setting.Ranges.Select(parameter => parameter.Range).ToList();
        foreach (var (k, error) in row.ParameterErrors.Index().Where(bar => bar.Item > 0))
            yield return start => start with { Parameters = Inward(start.Parameters, (0 * start.Parameters).With(k, error), ranges) };

        if (row.Cycle is { } cycle)
            yield return start => start with { Window = start.Window * (1 + cycle.PeriodError / row.Start.Window) };
    }

    private static Vector Inward(Vector values, Vector steps, IReadOnlyList<Interval> bounds) =>
        values.Select((value, i) => value + steps[i] <= bounds[i].Upper ? value + steps[i] : value - steps[i]).ToVector();
}
