using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Starting;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>
/// Writes a curve into a notebook: its table, its figures, its quantities, the overview of its special points, and its trace.
/// </summary>
internal sealed class CurveRecord(TracedCurve curve, CurveColumns planned)
{
    /// <summary>The overview shows this many coordinates at most, so that it fits a page.</summary>
    private const int MostShown = 6;

    private const string NoFrequency =
        "No frequency fits both delta and a further time. If the simulator takes whole steps, set time_step.";

    private const string TooFewRuns = "The runs ended before all was decided and known to the accuracy.";

    private readonly CurveColumns columns = planned with { IsRandom = curve.IsRandom };
    private readonly List<(CurvePoint Point, MeasuredPoint Measured)> rows =
        [.. curve.Points.Select(point => (point, curve.Measure(point)))];
    private readonly Dictionary<PointLabel, PointCount> counts = planned.Labels.ToDictionary(label => label, curve.Count);

    public Table Write(Notebook notebook)
    {
        Column Filled(CurveColumn column) => column.IsFlag
            ? Column.Of(column.Name, rows.Select(row => column.Of(row.Point, row.Measured).Value != 0))
            : Column.Of(column.Name, rows.Select(row => column.Of(row.Point, row.Measured).Value));
        var tags = Diagram.Tags(curve.Points, columns.Kind.HasStability);
        var table = new Table([.. columns.Coordinates.Select(Filled), .. tags, .. columns.Details.Select(Filled)]);
        notebook.Record(curve.Name, table);

        if (columns.Variables.HasFields)
        {
            var labelled = rows.Where(row => row.Point.Label != PointLabel.None).Select(row => row.Measured.Healed);
            var profiles = FieldRecord.Profiles(columns.Variables, [.. Diagram.Names(curve.Points).Zip(labelled)]);
            notebook.Record($"{curve.Name}.profiles", profiles);
        }

        var figures = CurveFigures.Of(curve, columns).Concat(FieldRecord.Figures(curve, columns.Variables)).ToList();
        figures.ForEach(notebook.Record);
        foreach (var label in columns.Labels)
            WriteQuantities(notebook, label);
        Completeness.Record(notebook, curve.Name, curve.Failure, curve.Remedy, curve.Doubt ?? OpenEnd);
        notebook.Overviews.Add(Overview([.. figures.Select(figure => figure.Name)]));
        notebook.Traces.Add(Trace());
        return table;
    }

    private string? OpenEnd => curve.Branch?.Random?.DoubtAboutEnds is { } doubt ? WithRemedy(doubt) : null;

    private static Quantity Quantity(Measurement measurement) => new(measurement.Value, measurement.Error);

    private string WithRemedy(string doubt) => curve.Remedy is null ? doubt : $"{doubt} {curve.Remedy}";

    // No number of runs can show that a symmetry is perfect.
    private string? MayNotCross(CurvePoint point, string name)
    {
        if (curve.Branch?.Random?.UnseenBias(point.Node) is not { } bias)
            return null;
        var weakest = bias.PointwiseDivide(point.Node.PointScales.SubVector(0, bias.Count)).MinimumIndex();
        return $"At {name}, noise cannot tell a crossing from two branches that just miss each other. A bias that moves "
            + Invariant($"{columns.Variables.Names[weakest]} by less than {bias[weakest]:g2} in delta would look the same.");
    }

    private void WriteQuantities(Notebook notebook, PointLabel label)
    {
        var (prefix, count) = ($"{curve.Name}.{label.Code()}", counts[label]);
        notebook.Record($"{prefix}.count", new Quantity(count.Value, count.Doubt is null ? 0 : double.NaN));
        var caveats = curve.Points.Where(point => point.Label == label)
            .Select((point, k) => MayNotCross(point, Invariant($"{label.Code()}{k + 1}"))).ToList();
        Remark(notebook, $"{prefix}.count", count.Doubt, caveats);
        foreach (var (k, (row, (point, measured))) in rows.Index().Where(row => row.Item.Point.Label == label).Index())
        {
            if (point.Node.Oscillation is { IsKnown: false })
                notebook.Remark($"{prefix}{k + 1}.frequency", NoFrequency);

            // A claim names a point by its number, so that has to be sure too.
            var number = CountDoubts.AboutNumber(curve.Branch!, row);
            var doubt = curve.Doubt ?? (number is null ? null : $"It is not sure that this is {label.Code()}{k + 1}. {number}");
            var remark = doubt ?? (curve.Remedy is not null ? TooFewRuns : null);
            foreach (var column in columns.At(label))
            {
                var (name, value) = ($"{prefix}{k + 1}.{column.Name}", column.Of(point, measured));
                notebook.Record(name, Quantity(doubt is null ? value : value with { Error = double.NaN }));
                Remark(notebook, name, remark, [caveats[k]]);
            }
        }
    }

    // A caveat stands beside a verdict that is confirmed too.
    private void Remark(Notebook notebook, string quantity, string? doubt, IEnumerable<string?> caveats)
    {
        var told = caveats.OfType<string>().ToList();
        notebook.Qualify(quantity, told);
        List<string> remarks = doubt is null ? told : [WithRemedy(doubt), .. told];
        if (remarks.Count > 0)
            notebook.Remark(quantity, string.Join(' ', remarks));
    }

    private Overview Overview(string[] figures)
    {
        var labelled = rows.Where(row => row.Point.Label != PointLabel.None).ToList();
        var coordinates = columns.Coordinates.Take(MostShown).ToList();
        var own = labelled.Select(row => row.Point.Label).Distinct().SelectMany(columns.Own).DistinctBy(column => column.Name).ToList();
        bool IsSure(CurvePoint point) =>
            curve.Doubt is null && CountDoubts.AboutNumber(curve.Branch!, rows.FindIndex(row => row.Point == point)) is null;
        string[] Cells((CurvePoint Point, MeasuredPoint Measured) row, string name) =>
        [
            name,
            .. coordinates.Select(column => column.Of(row.Point, row.Measured))
                .Select(value => QuantityText.Of(Quantity(IsSure(row.Point) ? value : value with { Error = double.NaN }))),
            .. own.Select(column => column.Of(row.Point, row.Measured) is { Value: not double.NaN } value
                ? QuantityText.Of(Quantity(value))
                : ""),
        ];

        var shape = curve.Branch?.IsClosed == true ? " on a closed curve" : "";
        return new Overview(
            $"{columns.Kind.Title} {curve.Name}: {Wording.Count(rows.Count, "point")}{shape}",
            ["point", .. coordinates.Concat(own).Select(column => column.Name)],
            [.. labelled.Zip(Diagram.Names(curve.Points), Cells)],
            [.. Notes(labelled.Select(row => row.Point.Label).Distinct())],
            figures);
    }

    private IEnumerable<string> Notes(IEnumerable<PointLabel> labels)
    {
        if (labels.Any())
            yield return $"{string.Join("; ", labels.Select(label => $"{label.Code()}: {Meaning(label)}"))}.";
        foreach (var (point, name) in curve.Points.Where(point => point.Label != PointLabel.None).Zip(Diagram.Names(curve.Points)))
        {
            if (point.Label == PointLabel.End && point.Node.Problem.DescribeEnd(point.Node) is { } end)
                yield return $"At {name}, {end}.";
            if (MayNotCross(point, name) is { } caveat)
                yield return caveat;
        }

        if (curve.Branch?.Expedition.Origin is { IsGuess: true, Start: var guess } && Shortened(guess) is { } period)
            yield return Invariant($"The cycle that was found has the period {period:g6}, where the guess had {guess.Window:g6}.");

        foreach (var (weights, value) in curve.Branch?.Conserved ?? [])
            yield return Invariant($"The simulator conserves {Sum(weights)}. It is held at its starting value, {value:g6}.");

        if (curve.Branch?.Labelled(PointLabel.Hopf) is [{ Node.Problem: var problem }, ..]
            && new Clock(problem.Stepper, problem.Delta).IsPresumed && !problem.Stepper.Model.NeedsFrequencies)
        {
            yield return "Only whole times were asked for, so a frequency above pi would show as a lower one. If the simulator takes any "
                + "time, say so by time_step = 0.";
        }

        if (curve.Doubt is not null)
            yield return $"No verdict rests on this curve. {curve.Doubt}";
        var doubts = columns.Labels.Select(label => (Code: label.Code(), counts[label].Doubt))
            .Where(count => count.Doubt is not null && curve.Doubt is null);
        foreach (var same in doubts.GroupBy(count => count.Doubt, count => count.Code))
            yield return $"The number of {string.Join(", ", same)} is undecided. {same.Key}";
        if (curve.Remedy is not null)
            yield return WithRemedy(TooFewRuns);
    }

    // The period of the cycle at the guess, if none there has about the guessed one.
    private double? Shortened(Checking.Start guess)
    {
        var periods = curve.Points.Where(point => point.Parameters[0] == guess.Parameters[0]).Select(point => point.Cycle!.Period).ToList();
        return periods.Count > 0 && periods.Max() < guess.Window / CycleStart.PeriodLeeway ? periods.Max() : null;
    }

    private static string Meaning(PointLabel label) => label switch
    {
        PointLabel.Fold => "fold",
        PointLabel.Hopf => "Hopf point",
        PointLabel.BranchPoint => "branch point",
        PointLabel.PeriodDoubling => "period doubling",
        PointLabel.Cusp => "cusp",
        PointLabel.Torus => "torus point",
        PointLabel.BogdanovTakens => "Bogdanov-Takens point",
        PointLabel.Requested => "value asked for",
        PointLabel.End => "end",
        _ => "gave up",
    };

    // Such as "s + i + r", "a - 2 b" or "2 sum(u) - u[1]". A field's weights are the same but for its ends.
    private string Sum(IReadOnlyList<double> weights)
    {
        const double Negligible = 1e-9, SameWeight = 1e-3;
        IEnumerable<(double First, string Second)> Terms(Variable variable)
        {
            var inner = weights[variable.First + variable.Size / 2];
            var ends = new[] { 1, variable.Size }.Distinct()
                .Select(i => (weights[variable.First + i - 1] - inner, Invariant($"{variable.Name}[{i}]")))
                .Where(end => Math.Abs(end.Item1) > SameWeight * Math.Abs(inner));
            return variable.IsField ? ends.Prepend((inner, $"sum({variable.Name})")) : [(inner, variable.Name)];
        }

        var terms = columns.Variables.All.SelectMany(Terms).Where(term => Math.Abs(term.First) > Negligible).Select(term =>
            (term.First < 0 ? "- " : "+ ") + (Math.Abs(term.First) == 1 ? "" : Invariant($"{Math.Abs(term.First):g6} ")) + term.Second);
        var sum = string.Join(' ', terms);
        return sum.StartsWith('+') ? sum[2..] : sum;
    }

    private Table Trace()
    {
        var steps = curve.Branch?.Steps ?? [];
        return new Table(
            Column.Of("curve", steps.Select(_ => curve.Name)),
            Column.Of("step", steps.Select((_, k) => k + 1.0)),
            Column.Of("parameter", steps.Select(each => each.Step.From[^1])),
            Column.Of("length", steps.Select(each => each.Step.Length)),
            Column.Of("bursts", steps.Select(each => (double)each.Bursts)),
            Column.Of("accepted", steps.Select(each => each.Step.IsAccepted)),
            Column.Of("reason", steps.Select(each => each.Step.Reason)));
    }
}
