using EquationFree.Continuation;

namespace EquationFree.Studies.Coarse;

/// <summary>What a study's tables and figures need to know of a kind of curve.</summary>
/// <param name="Noun">What a report calls it.</param>
/// <param name="Bifurcations">The kinds of special point that it can have.</param>
/// <param name="HasStability">Whether its points are stable or unstable. If not, it has a second parameter.</param>
/// <param name="Coordinates">
/// Its coordinates other than the parameters, for the study's variables, in the order of a node's position.
/// </param>
internal sealed record CurveKind(string Noun, PointLabel[] Bifurcations, bool HasStability, Func<Variables, CurveColumn[]> Coordinates)
{
    public static CurveKind Branch { get; } =
        new("branch", [PointLabel.Fold, PointLabel.Hopf, PointLabel.BranchPoint, PointLabel.PeriodDoubling], HasStability: true, Healed);

    public static CurveKind Folds { get; } = new("curve of folds", [PointLabel.Cusp], HasStability: false, Healed);

    public static CurveKind HopfPoints { get; } = new(
        "curve of Hopf points", [PointLabel.BogdanovTakens], HasStability: false, variables =>
            [.. Healed(variables), CurveColumn.Frequency]);

    public static CurveKind Cycles { get; } = new(
        "branch of cycles",
        [PointLabel.Fold, PointLabel.PeriodDoubling, PointLabel.Torus, PointLabel.BranchPoint],
        HasStability: true,
        variables =>
        [
            .. variables.Names.Select((name, i) => new CurveColumn($"{name}_min", (_, at) => at.Cycle!.Minima[i]) { Place = i }),
            .. variables.Names.Select((name, i) => new CurveColumn($"{name}_max", (_, at) => at.Cycle!.Maxima[i]) { Place = i }),
            new("period", (_, measured) => measured.Cycle!.Period) { Place = -1 },
        ])
    {
        Checks = [new("trivial_multiplier", (point, _) => new(point.Cycle!.TrivialMultiplier, 0))],
    };

    public string Title => char.ToUpperInvariant(Noun[0]) + Noun[1..];

    /// <summary>Further columns, which show how accurate each point is.</summary>
    public CurveColumn[] Checks { get; private init; } = [];

    private static CurveColumn[] Healed(Variables variables) =>
    [
        .. variables.All.SelectMany(variable =>
            variable.Columns.Select((name, k) => new CurveColumn(name, (_, measured) => variable.Measure(k, measured.Healed)))),
    ];
}
