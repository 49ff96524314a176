using EquationFree.Checking;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Specs.Known;

/// <summary>A way to make a right curve wrong.</summary>
/// <param name="Name">What it does.</param>
/// <param name="Places">The rows of a curve at which it can be done.</param>
/// <param name="Apply">Does it at a row. Where it has a size, that is given in the row's error bars.</param>
internal sealed record Corruption(string Name, Func<Specimen, List<int>> Places, Func<Specimen, int, double, Specimen> Apply)
{
    /// <summary>
    /// An error bar counts as at least this share of a scale. Some are as small as round-off, and no check can be that fine.
    /// </summary>
    public const double LeastBar = 1e-9;

    /// <summary>A labelled row, on which a claim can rest, is moved off the curve.</summary>
    public static Corruption PointMoved { get; } =
        new("a labelled row is moved", curve => curve.Where(row => IsRunnable(row, true)), Moved);

    public static Corruption RowMoved { get; } =
        new("a plain row is moved", curve => curve.Where(row => IsRunnable(row, false)), Moved);

    public static Corruption PointShifted { get; } = new("a bifurcation is shifted along the curve", Bifurcations, Shifted);

    public static IReadOnlyList<Corruption> All { get; } =
    [
        PointMoved,
        RowMoved,
        PointShifted,
        new("a row's stability is flipped", curve => curve.Where(row => row.Unstable is not null).FindAll(k => IsAmongPlainRows(curve, k)),
            (curve, index, _) => curve.WithRow(index, Flipped)),
        new("all stability is flipped", curve => curve.Where(row => row.Unstable is not null),
            (curve, _, _) => curve.WithRows(curve.Rows.Select(Flipped))),
        new("a bifurcation is dropped", curve =>
            Bifurcations(curve).FindAll(index => TableChecks.ChangeAcross(curve.Curve, index) is not null),
            (curve, index, _) => curve.WithRows(curve.Rows.Where((_, k) => k != index))),
        new("a bifurcation is relabelled", curve => curve.Curve.Setting.IsRandom ? [] : Bifurcations(curve),
            (curve, index, size) => curve.WithRow(index, row => row with { Label = OtherLabel(curve, row.Label, (int)size) })),
        new("an end is cut short", curve => curve.Where(row => row.Label == RowLabel.None).FindAll(k => k < curve.Rows.Count - 3),
            (curve, index, _) => curve.WithRows([.. curve.Rows.Take(index), curve.Rows[index] with { Label = RowLabel.EP }])),
        new("a cycle is swapped", curve => curve.Where(row => row is { CanBeRun: true, Cycle: not null }), Swapped),
    ];

    public override string ToString() => Name;

    private static bool IsRunnable(StatedRow row, bool labelled) => row.CanBeRun && row.Label != RowLabel.None == labelled;

    private static bool IsAmongPlainRows(Specimen curve, int index) => TableChecks.ChangeAcross(curve.Curve, index) == 0;

    private static List<int> Bifurcations(Specimen curve) =>
        curve.Curve.Subject is Subject.Folds or Subject.HopfPoints ? [] : curve.Where(row => row.IsBifurcation);

    private static RowLabel OtherLabel(Specimen curve, RowLabel label, int choice)
    {
        var turning = curve.Curve.Subject == Subject.Cycles ? RowLabel.TR : RowLabel.HB;
        var others = new[] { RowLabel.LP, RowLabel.BP, RowLabel.PD, turning }.Where(other => other != label).ToList();
        return others[choice % others.Count];
    }

    private static StatedRow Flipped(StatedRow row) =>
        row with { Unstable = row.Unstable is null ? null : row.Unstable == 0 ? 1 : 0, GrowthRate = -row.GrowthRate };

    // The search believes in the wrong state, so it lifts that too.
    private static Specimen Moved(Specimen curve, int index, double bars) => curve.WithRow(index, row =>
    {
        var move = bars * Math.Max(LeastBar, row.Errors.PointwiseDivide(row.Scales).Maximum()) * row.Scales;
        Start Lifting(Start start) => start with { Lifted = start.Lifted + move / row.Survival };
        return row with
        {
            Healed = row.Healed + move,
            Start = Lifting(row.Start),
            Cycle = row.Cycle is { } cycle
                ? new StatedCycle([.. cycle.Legs.Select(Lifting)], cycle.Minima + move, cycle.Maxima + move, cycle.PeriodError)
                : null,
        };
    });

    // Along the tangent, so that the state still rests, to first order.
    private static Specimen Shifted(Specimen curve, int index, double bars) => curve.WithRow(index, row =>
    {
        var start = row.Start.Moved(row.Heading, bars * Math.Max(LeastBar, row.Reach));
        var runs = new PlainRuns(curve.Simulator, curve.Curve.Setting, int.MaxValue, default);
        Vector Healed(Start from) => runs.Run([(from, 1)], windows: 1).Value[0][0];
        var cycle = row.Cycle is { } own ? own with { Legs = [start] } : null;
        return row with { Start = start, Healed = row.Healed + Healed(start) - Healed(row.Start), Cycle = cycle };
    });

    // For one of the same curve, at another value of the parameter.
    private static Specimen Swapped(Specimen curve, int index, double size) => curve.WithRow(index, row =>
    {
        var other = curve.Rows.Where(each => each.CanBeRun).MaxBy(each => Math.Abs(each.Start.Parameters[0] - row.Start.Parameters[0]))!;
        Start Here(Start start) => start with { Parameters = row.Start.Parameters };
        return row with { Start = Here(other.Start), Cycle = other.Cycle! with { Legs = [.. other.Legs.Select(Here)] } };
    });
}
