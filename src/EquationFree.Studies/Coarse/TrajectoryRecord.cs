using EquationFree.Auditing;
using EquationFree.Fitting;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>Writes a trajectory into a notebook: its table, its figure, and the quantities at its end.</summary>
internal sealed class TrajectoryRecord(CoarseSetup setup, TrajectoryPlan plan, Notebook notebook)
{
    /// <summary>The most variables that get a panel, and the number of times at which the profiles of fields are given.</summary>
    private const int MostPanels = 12, Profiles = 6;

    /// <summary>Follows the mean trajectory of a random simulator, and records it with an error band.</summary>
    public Table OfRandom()
    {
        if (setup.Variables.HasFields)
        {
            var refusal = $"its values depend on the seed, and {CoarseSetup.NoRandomFields}";
            Completeness.Record(notebook, plan.Name, new Failure(FailureReason.NotConverged, refusal));
            return Write([]);
        }

        var stepper = setup.Stepper(plan.Start, notebook.Cancellation);
        var effort = Effort.Of(stepper.Model.Simulator, plan.Start.Length, setup.Accuracy, setup.Budget.ForFits);
        var (points, failure, needed) =
            new RandomTrajectory(stepper, setup.Delta, plan.Start, plan.Duration, effort).Follow(plan.Step, setup.Liftings[1..]);
        var table = Write(
            [.. points.Select(point => (point.Time, point.State.ToArray()))], [.. points.Select(point => point.Error.ToArray())]);
        var remedy = needed is { } runs ? setup.Budget.Remedy(runs) : null;
        Completeness.Record(notebook, plan.Name, failure, remedy);
        foreach (var (i, variable) in failure is null ? setup.Variables.Names.Index() : [])
        {
            var name = $"{plan.Name}.end.{variable}";
            notebook.Record(name, new Quantity(points[^1].State[i], points[^1].Error[i]));
            if (!double.IsFinite(points[^1].Error[i]))
                notebook.Remark(name, "Its error is unknown: too few runs under longer healing or another lifting came near its path.");
            else if (remedy is not null)
                notebook.Remark(name, $"The runs ended before it was known to the accuracy. {remedy}");
        }

        return table;
    }

    /// <summary>Records the points, and their error bars if each has any.</summary>
    public Table Write(IReadOnlyList<(double Time, double[] Healed)> states, IReadOnlyList<double[]>? errors = null)
    {
        if (setup.Variables.HasFields && states.Count > 0)
            WriteProfiles(states);
        var points = states.Select(state => (state.Time, Healed: setup.Variables.Summarise(Vector.Build.Dense(state.Healed)))).ToList();
        var variables = setup.Variables.Columns.Index().ToList();
        var bars = variables.Where(each => errors is not null && !setup.Variables.Columns.Contains($"{each.Item}_error"));
        var table = new Table(
        [
            Column.Of("t", points.Select(point => point.Time)),
            .. variables.Select(each => Column.Of(each.Item, points.Select(point => point.Healed[each.Index]))),
            .. bars.Select(each => Column.Of($"{each.Item}_error", errors!.Select(error => error[each.Index]))),
        ]);
        Series[] Lines(int i)
        {
            var line = new Series(null, [.. points.Select(point => (point.Time, point.Healed[i]))]) { Colour = 0 };
            return errors is null
                ? [line with { Marker = Marker.Dot }]
                : [Diagram.Band(line.Points, errors.Select(error => error[i])), line];
        }

        notebook.Record(plan.Name, table);
        notebook.Record(new Figure(
            plan.Name,
            $"The trajectory {plan.Name} in healed variables, with {(errors is null ? "a dot at each step" : "its error band")}.",
            [.. variables.Take(MostPanels).Select(each => new Panel(new Axis("t"), new Axis(each.Item), Lines(each.Index)))]));
        return table;
    }

    private void WriteProfiles(IReadOnlyList<(double Time, double[] Healed)> states)
    {
        var chosen = Enumerable.Range(0, Profiles).Select(k => k * (states.Count - 1) / (Profiles - 1)).Distinct()
            .Select(row => (Name: Invariant($"t = {states[row].Time:g6}"), states[row].Healed)).ToList();
        static IReadOnlyList<Measurement> Unmeasured(double[] values) =>
            Array.ConvertAll(values, value => new Measurement(value, double.NaN));
        var table = FieldRecord.Profiles(setup.Variables, chosen.ConvertAll(state => (state.Name, Unmeasured(state.Healed))));
        notebook.Record($"{plan.Name}.profiles", new Table(table.Columns.SkipLast(setup.Variables.Fields.Count())));
        notebook.Record(new Figure(
            $"{plan.Name}.profiles",
            $"The healed fields along the trajectory {plan.Name}, against their place in the list.",
            FieldRecord.Panels(setup.Variables, chosen.Select(state => (state.Name, (IList<double>)state.Healed)))));
    }
}
