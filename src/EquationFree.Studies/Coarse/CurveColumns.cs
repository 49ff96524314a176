using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Studies.Coarse;

/// <summary>Something that each point of a curve has: a column of its table, and a quantity at each labelled point.</summary>
internal sealed record CurveColumn(string Name, Func<CurvePoint, MeasuredPoint, Measurement> Of)
{
    /// <summary>Whether the table writes it as true or false, rather than as 1 or 0.</summary>
    public bool IsFlag { get; init; }
}

/// <summary>What can be claimed of a curve's points, by the names of the study's variables and of the parameters that vary.</summary>
internal sealed record CurveColumns(string[] Variables, string[] Parameters)
{
    /// <summary>Whether the parameters have error columns too, by which a golden knows to allow for noise.</summary>
    public bool IsRandom { get; init; }

    public bool IsBranch => Parameters.Length == 1;

    public IEnumerable<PointLabel> Labels =>
    [
        .. IsBranch
            ? (PointLabel[])[PointLabel.Fold, PointLabel.Hopf, PointLabel.BranchPoint, PointLabel.PeriodDoubling]
            : [PointLabel.Cusp],
        PointLabel.Requested, PointLabel.End, PointLabel.GaveUp,
    ];

    /// <summary>The parameters, last first, and the variables.</summary>
    public IEnumerable<CurveColumn> Coordinates =>
        Parameters.Select((name, i) => new CurveColumn(name, (_, measured) => measured.Parameters[i])).Reverse()
            .Concat(Variables.Select((name, i) => new CurveColumn(name, (_, measured) => measured.Healed[i])));

    /// <summary>The columns after the labels. One whose name the user has taken for a variable or a parameter is left out.</summary>
    public IEnumerable<CurveColumn> Details
    {
        get
        {
            CurveColumn[] stability =
            [
                new("growth_rate", (_, measured) => measured.GrowthRate),
                new("unstable", (point, _) => new Measurement(point.UnstableModes, point.IsDecided ? 0 : double.NaN)),
                new("decided", (point, _) => new Measurement(point.IsDecided ? 1 : 0, 0)) { IsFlag = true },
            ];
            var errors = Variables.Select(
                (name, i) => new CurveColumn($"{name}_error", (_, measured) => new Measurement(measured.Healed[i].Error, 0)));
            errors = errors.Concat(Parameters.Where(_ => IsRandom).Select(
                (name, i) => new CurveColumn($"{name}_error", (_, measured) => new Measurement(measured.Parameters[i].Error, 0))));
            return (IsBranch ? stability.Concat(errors) : errors).Where(IsFree);
        }
    }

    /// <summary>The names of the quantities at each kind of point.</summary>
    public IEnumerable<(string Label, string[] Columns)> ByLabel =>
        Labels.Select(label => (label.Code(), At(label).Select(column => column.Name).ToArray()));

    /// <summary>What only points with a label have.</summary>
    public IEnumerable<CurveColumn> Own(PointLabel label) =>
        new[] { new CurveColumn("frequency", (_, measured) => measured.Frequency ?? new Measurement(double.NaN, double.NaN)) }
            .Where(column => label == PointLabel.Hopf && IsFree(column));

    public IEnumerable<CurveColumn> At(PointLabel label) => [.. Coordinates, .. Own(label), .. Details];

    private bool IsFree(CurveColumn column) => !Variables.Concat(Parameters).Contains(column.Name, StringComparer.OrdinalIgnoreCase);
}
