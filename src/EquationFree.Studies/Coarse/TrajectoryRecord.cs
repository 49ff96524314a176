using EquationFree.Fitting;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>Writes a trajectory into a notebook: its table, its figure, and the quantities at its end.</summary>
internal sealed class TrajectoryRecord(CoarseSetup setup, TrajectoryPlan plan, Notebook notebook)
{
    /// <summary>Follows the mean trajectory of a random simulator, and records it with an error band.</summary>
    public Table OfRandom()
    {
        var stepper = setup.Stepper(plan.Start, notebook.Cancellation);
        var effort = Effort.Of(stepper.Model.Simulator, plan.Start.Length, setup.Accuracy, setup.Budget.ForFits);
        var (points, failure, needed) =
            new RandomTrajectory(stepper, setup.Delta, plan.Start, plan.Duration, effort).Follow(plan.Step, setup.Liftings[1..]);
        var table = Write(
            [.. points.Select(point => (point.Time, point.State.ToArray()))], [.. points.Select(point => point.Error.ToArray())]);
        var remedy = needed is { } runs ? setup.Budget.Remedy(runs) : null;
        Completeness.Record(notebook, plan.Name, failure, remedy);
        foreach (var (i, variable) in failure is null ? setup.Variables.Index() : [])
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
    public Table Write(IReadOnlyList<(double Time, double[] Healed)> points, IReadOnlyList<double[]>? errors = null)
    {
        var variables = setup.Variables.Index().ToList();
        var bars = variables.Where(each => errors is not null && !setup.Variables.Contains($"{each.Item}_error"));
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
            [.. variables.Select(each => new Panel(new Axis("t"), new Axis(each.Item), Lines(each.Index)))]));
        return table;
    }
}
