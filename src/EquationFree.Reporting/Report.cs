using System.Text;
using EquationFree.Reporting.Documents;
using EquationFree.Reporting.Figures;
using EquationFree.Reporting.Formats;
using EquationFree.Reporting.Origin;
using EquationFree.Verification;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Reporting;

/// <summary>The report of a run: report.html, report.md with figures/, tables/, junit.xml and results.json.</summary>
public static class Report
{
    /// <summary>Writes the report into a folder, in place of the one that is there. Other files in the folder are kept.</summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    /// <exception cref="OperationCanceledException">Writing was stopped; the previous report is whole.</exception>
    public static void Write(StudyResult result, string folder, CancellationToken cancellation = default) =>
        ReportFolder.Open(folder).Replace(Files(result, new Provenance(), cancellation), cancellation);

    /// <summary>The content of each file, by its path within the folder.</summary>
    internal static Dictionary<string, byte[]> Files(StudyResult result, Provenance provenance, CancellationToken cancellation)
    {
        var figureNames = SafeNames.For(result.Figures.Select(figure => figure.Name));
        var drawn = Draw([.. result.Figures.DistinctBy(figure => figure.Name)], figureNames, result.Options.Jobs, cancellation);
        var files = drawn.ToDictionary(figure => figure.Plate.File, figure => figure.Png);
        void Add(string file, string text) => files.Add(file, Encoding.UTF8.GetBytes(text));

        var tableFiles = SafeNames.For(result.Tables.Keys)
            .ToDictionary(name => name.Key, name => $"{ReportFolder.Tables}/{name.Value}.csv");
        foreach (var (name, table) in result.Tables)
            Add(tableFiles[name], table.ToCsv());

        if (result.Options.Trace)
            Add(ReportFolder.Trace, Joined(result.Traces));

        var blocks = new Outline(result, provenance, [.. drawn.Select(figure => figure.Plate)], tableFiles).Blocks();
        Add(ReportFolder.Html, HtmlReport.Write(result.Study.Title, blocks));
        Add(ReportFolder.Markdown, MarkdownReport.Write(blocks));
        Add(ReportFolder.JUnit, JUnitReport.Write(result));
        Add(ReportFolder.Results, ResultsJson.Write(result, provenance, [.. files.Keys, ReportFolder.Results]));
        return files;
    }

    // Tables with the same columns, under one header.
    private static string Joined(IReadOnlyList<Table> tables) =>
        string.Concat(tables.Select((table, k) => k == 0 ? table.ToCsv() : table.ToCsv().Split('\n', 2)[1]));

    private static (Plate Plate, byte[] Png)[] Draw(
        Figure[] figures, Dictionary<string, string> names, int jobs, CancellationToken cancellation)
    {
        var drawn = new (Plate, byte[])[figures.Length];
        var threads = Math.Min(jobs, Environment.ProcessorCount);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        Parallel.For(0, figures.Length, options, i => drawn[i] = Draw(figures[i], names[figures[i].Name]));
        return drawn;
    }

    private static (Plate, byte[]) Draw(Figure figure, string name)
    {
        using var drawing = new FigureDrawing(figure);
        var pictures = drawing.Panels();
        var panels = figure.Panels.Zip(pictures, (panel, picture) =>
            new PlatePanel(picture, $"{panel.Title ?? figure.Name}: {panel.Y.Label} against {panel.X.Label}"));
        var plate = new Plate(figure.Name, figure.Caption, $"figure-{name}", $"{ReportFolder.Figures}/{name}.png", [.. panels]);
        return (plate, (pictures is [var only] ? only : drawing.Whole()).Png);
    }
}
