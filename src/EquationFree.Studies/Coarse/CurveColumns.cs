using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Studies.Coarse;

/// <summary>Something that each point of a curve has: a column of its table, and a quantity at each labelled point.</summary>
internal sealed record CurveColumn(string Name, Func<CurvePoint, MeasuredPoint, Measurement> Of)
{
    public static CurveColumn Frequency { get; } =
        new("frequency", (_, measured) => measured.Frequency ?? new Measurement(double.NaN, double.NaN));

    /// <summary>Whether the table writes it as true or false, rather than as 1 or 0.</summary>
    public bool IsFlag { get; init; }

    /// <summary>A table has its coordinates in the order of this number, and otherwise as they come.</summary>
    public int Place { get; init; }

    public CurveColumn Error => new($"{Name}_error", (point, measured) => new Measurement(Of(point, measured).Error, 0));
}

/// <summary>What can be claimed of a curve's points, by the names of the study's variables and of the parameters that vary.</summary>
internal sealed record CurveColumns(CurveKind Kind, Variables Variables, string[] Parameters)
{
    /// <summary>Whether the parameters have error columns too, by which a golden knows to allow for noise.</summary>
    public bool IsRandom { get; init; }

    public IEnumerable<PointLabel> Labels => [.. Kind.Bifurcations, PointLabel.Requested, PointLabel.End, PointLabel.GaveUp];

    /// <summary>The coordinates in the order of a node's position, in which a field's summaries take its place.</summary>
    public IReadOnlyList<CurveColumn> Position => [.. Kind.Coordinates(Variables), .. OfParameters];

    /// <summary>The parameters, last first, and the other coordinates.</summary>
    public IEnumerable<CurveColumn> Coordinates => OfParameters.Reverse().Concat(Unknowns);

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
            var errors = Unknowns.Concat(OfParameters.Where(_ => IsRandom)).Select(column => column.Error);
            return (Kind.HasStability ? stability.Concat(errors) : errors).Concat(Kind.Checks).Where(IsFree);
        }
    }

    /// <summary>The names of the quantities at each kind of point.</summary>
    public IEnumerable<(string Label, string[] Columns)> ByLabel =>
        Labels.Select(label => (label.Code(), At(label).Select(column => column.Name).ToArray()));

    private IEnumerable<CurveColumn> OfParameters =>
        Parameters.Select((name, i) => new CurveColumn(name, (_, measured) => measured.Parameters[i]));

    private IEnumerable<CurveColumn> Unknowns => Kind.Coordinates(Variables).OrderBy(column => column.Place);

    /// <summary>Where a point lies in the plane of two of the coordinates of <see cref="Position"/>.</summary>
    public Func<CurvePoint, (double X, double Y)> Plane(int x, int y) =>
        point => Variables.Summarise(point.Node.Position) is var position ? (position[x], position[y]) : default;

    /// <summary>
    /// The coordinates that show a variable along some curves: itself; on cycles its least and its greatest value; and of a field, that
    /// summary which varies most.
    /// </summary>
    public int[] Strands(Variable variable, IEnumerable<CurvePoint> points)
    {
        var first = Variables.ColumnOf(variable);
        if (Kind == CurveKind.Cycles)
            return [first, first + Variables.All.Count];
        var summaries = points.Select(point => variable.Summarise(point.Node.Position).ToList()).ToList();
        double Spread(int k) => summaries.Count == 0 ? 0 : summaries.Max(each => each[k]) - summaries.Min(each => each[k]);
        return [first + Enumerable.Range(0, variable.Columns.Length).MaxBy(Spread)];
    }

    /// <summary>What only points with a label have.</summary>
    public IEnumerable<CurveColumn> Own(PointLabel label) =>
        label == PointLabel.Hopf && IsFree(CurveColumn.Frequency) ? [CurveColumn.Frequency] : [];

    public IEnumerable<CurveColumn> At(PointLabel label) => [.. Coordinates, .. Own(label), .. Details];

    private bool IsFree(CurveColumn column) =>
        !Variables.Columns.Concat(Parameters).Contains(column.Name, StringComparer.OrdinalIgnoreCase);
}
