using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>An equation-free value, whose error was estimated without the independent value beside it.</summary>
internal sealed record Witnessed(string Name, Quantity Measured, Quantity Truth)
{
    public double Deviation => Measured.Value - Truth.Value;
}

/// <summary>This report's claim about itself: that the errors which the audit gives it cover the true ones.</summary>
internal static class ErrorBars
{
    private const string Name = "error_bars";

    private static readonly Experiment<Witnessed[]>[] Sources =
        [JamBranch.Judged, BifurcationDiagram.Drawn, CarCounts.Compared, ThroughTheCusp.Judged];

    public static IReadOnlyList<Claim> Claims =>
    [
        new("errors.coverage", "The audit's error bars, which any study gets, cover the true errors of the equation-free results.",
            new Experiment("error bars", notebook => Run(notebook, [.. Sources.SelectMany(source => notebook.ResultOf(source))]), Sources),
            Expectation.AtMost(1))
        {
            Kind = ClaimKind.Check, Source = "This report", Figure = Name, Table = Name,
            ToleranceReason = "The greatest ratio of a true error to the stated one.",
        },
    ];

    public static void Run(Notebook notebook, Witnessed[] values)
    {
        var (stated, actual) =
            (values.Select(value => value.Measured.Error).ToList(), values.Select(value => Math.Abs(value.Deviation)).ToList());
        notebook.Record("errors.coverage", new Quantity(
            actual.Zip(stated, (error, bar) => error / bar).Aggregate(Math.Max),
            values.Max(value => value.Truth.Error / value.Measured.Error)));
        notebook.Record(Name, new Table(
            Column.Of("quantity", values.Select(value => value.Name)),
            Column.Of("value", values.Select(value => value.Measured.Value)),
            Column.Of("independent_value", values.Select(value => value.Truth.Value)),
            Column.Of("stated_error", stated),
            Column.Of("true_error", actual)));
        double[] ends = [actual.Min() / 2, stated.Max() * 2];
        const string Caption = "Stated against true error, for the equation-free quantities that the travelling wave also gives. "
            + "Points above the line are covered.";
        notebook.Record(new Figure(Name, Caption, new Panel(
            new Axis("true error", Logarithmic: true),
            new Axis("stated error", Logarithmic: true),
            new Series("quantities", [.. actual.Zip(stated)], Line.None, Marker.Circle),
            Guide("stated = true", [.. ends.Zip(ends)]))));
    }
}
