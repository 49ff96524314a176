using System.CommandLine;
using System.Globalization;
using EquationFree.Reporting;
using EquationFree.Reporting.Formats;
using EquationFree.Reporting.Origin;
using EquationFree.Verification;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Running;

namespace EquationFree.Cli.Commands;

/// <summary>A command that runs a study and writes its report: all that <c>reproduce</c> and <c>run</c> share.</summary>
internal sealed class StudyCommand : Command
{
    private const int MostJobs = 1024;
    private const string Project = "src/EquationFree.Cli";

    private readonly Func<StudyRequest, Study> prepare;

    private readonly Option<string> only = new("--only")
    {
        Description = "Check only the claims whose ids match; * stands for any text and ? for one character.",
        HelpName = "GLOB",
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the report.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "reports/latest",
    };

    private readonly Option<string> jobs = new("--jobs")
    {
        Description = "How many bursts run at once; by default one for each core. The numbers do not depend on it.",
        HelpName = "N",
    };

    /// <summary>
    /// Defines the command. <paramref name="prepare"/> builds the study, and should refuse bad input and start no long work.
    /// </summary>
    public StudyCommand(string name, string description, Func<StudyRequest, Study> prepare)
        : base(name, description)
    {
        this.prepare = prepare;
        Add(only);
        Add(output);
        Add(jobs);
        SetAction(Run);
    }

    private int Run(ParseResult arguments)
    {
        using var interruption = new Interruption();
        try
        {
            return Run(arguments, interruption);
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            arguments.InvocationConfiguration.Error.Complain("Stopped. No report was written, and any previous one is unchanged.");
            return ExitStatus.Stopped(interruption.Signal);
        }
    }

    private int Run(ParseResult arguments, Interruption interruption)
    {
        using var request = new StudyRequest(arguments, arguments.GetValue(output)!, Jobs(arguments.GetValue(jobs)), interruption.Token);
        var study = prepare(request);
        var folder = request.Folder;
        var source = request.StudyFile is { } file ? StudySource.Of(file) : null;
        var provenance = new Provenance { Command = [.. Tool(), Name, .. source is null ? [] : new[] { source.Name }], Source = source };

        var (results, errors) = (arguments.InvocationConfiguration.Output, arguments.InvocationConfiguration.Error);
        using var progress = ProgressDisplay.On(errors);
        var options =
            new RunOptions { Only = arguments.GetValue(only), Jobs = request.Jobs, Progress = progress.Show, Trace = request.Trace };
        var result = interruption.Await(() => study.Run(options, interruption.Token));
        request.Dispose();
        GoldenDoubts.Record(result);
        if (options.Only is not null && result.Claims.Count == 0)
        {
            errors.Complain($"No claim's id matches '{options.Only}', so nothing was checked.{Ids(study)}");
            return ExitStatus.Failed;
        }

        progress.Show("writing the report", passing: true);
        var files = interruption.Await(() => Report.Files(result, provenance, interruption.Token));
        progress.Dispose();
        foreach (var kept in folder.Replace(files, interruption.Token))
            errors.Complain($"A file that no report wrote was in the way. It is now {kept}.");
        foreach (var failure in result.Failures)
            errors.Complain(failure);
        results.WriteLine($"{TextSummary.Write(result)}Report: {folder.PathOf(ReportFolder.Html)}");
        return result.Passed ? ExitStatus.Passed : ExitStatus.Failed;
    }

    private static int Jobs(string? text) => text is null ? Environment.ProcessorCount
        : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= MostJobs ? count
        : throw new InputException(Invariant($"--jobs takes a whole number from 1 to {MostJobs}, not '{text}'."));

    // Whoever runs the tool from the root of its checkout may not have installed it.
    private static string[] Tool() => AppContext.BaseDirectory.StartsWith(Path.GetFullPath(Project), StringComparison.Ordinal)
        ? ["dotnet", "run", "-c", "Release", "--project", Project, "--"]
        : ["eqfree"];

    private static string Ids(Study study)
    {
        var families = study.Claims.GroupBy(claim => claim.Id.Split('.')[0],
            (first, claims) => claims.Count() == 1 ? claims.First().Id : $"{first}.*");
        return study.Claims.Count == 0 ? "" : $" The ids are {string.Join(", ", families)}.";
    }
}
