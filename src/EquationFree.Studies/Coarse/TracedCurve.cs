using EquationFree.Auditing;
using EquationFree.Continuation;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>A curve of a user's study, followed and audited.</summary>
/// <param name="Name">The name of its table and figure, and the first part of its quantities' names.</param>
/// <param name="Branch">The curve; null if there was nothing to start it from.</param>
/// <param name="Failure">Why it is not whole.</param>
internal sealed record TracedCurve(string Name, Branch? Branch, Failure? Failure)
{
    /// <summary>Null if the curve has no points, or the simulator broke down.</summary>
    public CurveAudit? Audit { get; init; }

    /// <summary>At each point; for a branch that could not be started, at its guess.</summary>
    public IReadOnlyList<Regularity> Regularity { get; init; } = [];

    private IReadOnlyList<CurvePoint> Points => Branch?.Points ?? [];

    /// <summary>Records the table, the diagram, and the special points as quantities with their audited errors.</summary>
    public Table Record(Notebook notebook, string[] variables, string[] parameters)
    {
        var table = Diagram.Table(Points, variables, parameters);
        notebook.Record(Name, table);
        var caption = parameters.Length == 1
            ? $"The branch {Name} in healed variables: solid where stable, dashed where not."
            : $"The curve of folds {Name}.";
        notebook.Record(new Figure(Name, caption, [.. Panels(variables, parameters)]));

        PointLabel[] bifurcations = parameters.Length == 1 ? [PointLabel.Fold, PointLabel.Hopf, PointLabel.BranchPoint] : [PointLabel.Cusp];
        foreach (var label in bifurcations.Concat([PointLabel.Requested, PointLabel.End, PointLabel.GaveUp]))
        {
            var rows = Points.Index().Where(point => point.Item.Label == label).ToList();
            var (prefix, doubt) = ($"{Name}.{label.Code()}", label.IsBifurcation() ? Doubt() : null);
            notebook.Record($"{prefix}.count", new Quantity(rows.Count, doubt is null ? 0 : double.NaN));
            if (doubt is not null)
                notebook.Remark($"{prefix}.count", doubt);
            foreach (var (k, (row, point)) in rows.Index())
            {
                var error = Audit?.Points.FirstOrDefault(audited => audited.Row == row)?.Error;
                foreach (var (i, column) in variables.Concat(parameters).Index())
                    notebook.Record($"{prefix}{k + 1}.{column}", new Quantity(point.Node.Position[i], error?[i] ?? double.NaN));
            }
        }

        Completeness.Record(notebook, Name, Failure);
        return table;
    }

    // Why the number of bifurcations may be wrong; null if there is no sign of that.
    private string? Doubt()
    {
        if (Failure is not null || Audit is null)
            return "The curve is not whole, so it may have more.";
        if (Audit.Points.Any(point => Audit.Move(point, point.Healing[0]) is 1 or double.NaN))
            return "Under a longer healing time, a point was lost or changed its stability.";
        var undecided = Points.Where(point => point.Label == PointLabel.None).Count(point => !point.Node.IsDecided);
        return undecided > Points.Count / 2 ? "On most of the curve, noise hides whether it is stable." : null;
    }

    private IEnumerable<Panel> Panels(string[] variables, string[] parameters)
    {
        string[] names = [.. variables, .. parameters];
        Panel Against(int y, int x) =>
            new(new Axis(names[x]), new Axis(names[y]), Diagram.Lines(Points, x, y)) { Annotations = Diagram.Labels(Points, x, y) };
        var panels = Enumerable.Range(0, variables.Length).Select(y => Against(y, names.Length - 1));
        return parameters.Length == 1 ? panels : panels.Prepend(Against(names.Length - 1, names.Length - 2));
    }
}
