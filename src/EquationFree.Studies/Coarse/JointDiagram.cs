using EquationFree.Continuation;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Coarse;

/// <summary>
/// Draws curves that share their parameters in one figure: branches and cycles against their parameter, and curves of folds and of Hopf
/// points in their plane.
/// </summary>
internal sealed class JointDiagram(IReadOnlyList<(TracedCurve Curve, CurveColumns Columns)> members)
{
    /// <summary>The most variables that get a panel.</summary>
    private const int MostPanels = 6;

    private readonly CurveColumns first = members[0].Columns;
    private readonly List<(TracedCurve Curve, CurveColumns Columns)> drawn = [.. members.Where(member => member.Curve.Points.Count > 0)];

    /// <summary>Curves belong in one diagram if this is the same for them.</summary>
    public static string KeyOf(CurveColumns columns) => string.Join('\n', columns.Parameters.Order(StringComparer.Ordinal));

    public void Write(Notebook notebook)
    {
        if (drawn.Count < 2)
            return;
        var names = string.Join(", ", drawn.Select(member => member.Curve.Name));
        var (name, title) = (members[0].Curve.Name, string.Join(" and ", first.Parameters));
        var figure = first.Kind.HasStability
            ? new Figure(
                $"{name}.diagram", $"The curves {names} together. {Key()}", [.. first.Variables.All.Take(MostPanels).Select(Against)])
            : new Figure($"{name}.plane", $"The curves {names} in the plane of their parameters.", Plane());
        notebook.Record(figure);
        notebook.Overviews.Add(new Overview($"The diagram in {title}: {names}", [], [], [], [figure.Name]));
    }

    private static Axis AxisOf((TracedCurve Curve, CurveColumns Columns) member, string parameter) =>
        CurveFigures.AxisOf(member.Curve, member.Columns, IndexOf(member.Columns, parameter));

    private static int IndexOf(CurveColumns columns, string name) =>
        columns.Position.Select(column => column.Name).ToList().LastIndexOf(name);

    private string Key() => "Equilibria are solid where stable and dashed where not."
        + (drawn.Exists(member => member.Columns.Kind == CurveKind.Cycles) ? $" {Diagram.KeyOfCycles}" : "");

    private Panel Against(Variable variable)
    {
        // All curves show the same summary of a field.
        int[] Strands(CurveColumns columns) => columns.Strands(variable, drawn.SelectMany(member => member.Curve.Points));
        var lines =
            from member in drawn
            from strand in Strands(member.Columns)
            from line in Diagram.Lines(member.Curve.Points, member.Columns.Plane(member.Columns.Position.Count - 1, strand))
            where line.Label is not null
            select line;
        var labels = drawn.Select(member =>
            Labels(member.Curve, member.Columns.Plane(member.Columns.Position.Count - 1, Strands(member.Columns)[^1])));
        var name = variable.IsField ? first.Position[Strands(first)[0]].Name : variable.Name;
        return PanelOf(AxisOf(drawn[0], first.Parameters[0]), new Axis(name), Diagram.Merged(lines), labels);
    }

    private Panel Plane()
    {
        var placed = drawn.ConvertAll(member => (
            member.Curve,
            member.Columns.Kind,
            Place: member.Columns.Plane(IndexOf(member.Columns, first.Parameters[0]), IndexOf(member.Columns, first.Parameters[1]))));
        var lines = placed.Select(each => new Series(
            $"{each.Curve.Name}, a {each.Kind.Noun}",
            [.. each.Curve.Points.Select(each.Place)],
            each.Kind == CurveKind.Folds ? Line.Solid : Line.Dashed));
        var labels = placed.Select(each => Labels(each.Curve, each.Place));
        return PanelOf(AxisOf(drawn[0], first.Parameters[0]), AxisOf(drawn[0], first.Parameters[1]), lines, labels);
    }

    // The bifurcations. A name that several curves have is given with that of its curve.
    private IEnumerable<Annotation> Labels(TracedCurve curve, Func<CurvePoint, (double X, double Y)> place)
    {
        bool IsShared(string name) => drawn.Count(member => Diagram.Names(member.Curve.Points).Contains(name)) > 1;
        return curve.Points.Where(point => point.Label != PointLabel.None).Zip(Diagram.Labels(curve.Points, place))
            .Where(named => named.First.Label.IsBifurcation())
            .Select(named => IsShared(named.Second.Text) ? named.Second with { Text = $"{curve.Name}.{named.Second.Text}" } : named.Second);
    }

    private static Panel PanelOf(Axis x, Axis y, IEnumerable<Series> lines, IEnumerable<IEnumerable<Annotation>> labels)
    {
        var all = labels.SelectMany(own => own).ToList();
        return new Panel(x, y, [.. lines, Diagram.Marks(all.Select(label => (label.X, label.Y)))]) { Annotations = all };
    }
}
