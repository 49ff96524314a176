using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Reporting;

/// <summary>Small studies that take no time, for the specs of reports and commands.</summary>
internal static class SampleStudy
{
    public static Panel Decay { get; } = new(
        new Axis("t_skip"),
        new Axis("error", Logarithmic: true),
        new Series("implicit", [.. Enumerable.Range(0, 6).Select(t => ((double)t, Math.Exp(-2 * t)))], Line.Solid, Marker.Dot));

    /// <summary>Passes: two claims that share a figure are confirmed, and a third is refuted, as on record.</summary>
    public static Study Create()
    {
        var decay = new Experiment("decay of the error", notebook =>
        {
            notebook.Record("decay.rate", new Quantity(2.01234567, 0.0012));
            notebook.Record("decay.points", Quantity.Exact(6));
            notebook.Record("decay.floor", Quantity.Unknown);
            notebook.Record("decay", new Table(Column.Of("t", [0.5, 1.0]), Column.Of("error", [1e-3, 1e-5])));
            notebook.Record(new Figure("decay", "The error against t_skip.", Decay, Decay));
            notebook.Setting("seed", 7);
        });
        var fold = new Experiment("fold", notebook =>
        {
            notebook.Record("fold.sigma", new Quantity(0.123, 1e-4));
            notebook.Remark("fold.sigma", "It lies at 0.123.");
            notebook.Record(new Finding("The fold is lower", "No conclusion rests on it."));
        });
        return new Study("A sample",
        [
            new Claim("decay.rate", "The error decays at rate 2.", decay, Expectation.Within(2, 0.05))
            {
                Source = "Section 3",
                ToleranceReason = "The fit has six points.",
                Figure = "decay",
                Table = "decay",
            },
            new Claim("decay.points", "There are six points.", decay, Expectation.Within(6, 0)) { Figure = "decay" },
            new Claim("fold.sigma", "The fold is at 0.125.", fold, Expectation.Printed("0.125")) { ExpectedVerdict = Verdict.Refuted },
        ])
        {
            Appendices =
                [new Appendix("Coverage", new Table(Column.Of("where", ["3"]), Column.Of("what", ["all"]), Column.Of("why", [""])))],
        };
    }

    /// <summary>Fails, and has the same text in every place that a user can name or word.</summary>
    public static Study Saying(string text)
    {
        var experiment = new Experiment(text, notebook =>
        {
            notebook.Record(text, Quantity.Exact(3));
            notebook.Remark(text, text);
            notebook.Record(text, new Table(Column.Of(text, [text])));
            notebook.Record(new Figure(text, text, Decay with { Title = text }));
            notebook.Record(new Finding(text, text));
            notebook.Setting(text, text);
            notebook.Fail(text);
        });
        var claim = new Claim(text, text, experiment, Expectation.AtMost(1))
        {
            Source = text,
            ToleranceReason = text,
            Figure = text,
            Table = text,
        };
        return new Study(text, [claim]) { Introduction = text, Appendices = [new Appendix(text, new Table(Column.Of(text, [text])))] };
    }
}
