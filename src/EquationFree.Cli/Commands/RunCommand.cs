using System.CommandLine;
using EquationFree.Reporting.Formats;
using EquationFree.Studies.Files;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree run</c>.</summary>
internal static class RunCommand
{
    private const string Journal = "bursts.journal";

    public static Command Create()
    {
        var file = new Argument<string>("STUDY.toml") { Description = "The study file." };
        var resume = new Option<bool>("--resume") { Description = $"Repeat no burst that {Journal} in the output folder holds." };
        var launcher = new Option<string>("--launcher")
        {
            Description = "A prefix for each worker's command, such as \"srun -n1\".",
            HelpName = "PREFIX",
        };
        var trace = new Option<bool>("--trace") { Description = "Write trace.csv, with a row for each step that a curve tried." };
        return new StudyCommand("run", "Check a study's claims and write its report. This runs the study's commands.", request =>
        {
            request.StudyFile = request.Arguments.GetRequiredValue(file);
            request.Trace = request.Arguments.GetValue(trace);
            var options = new StudyFileOptions
            {
                Workers = request.Jobs,
                Launcher = request.Arguments.GetValue(launcher),
                Journal = request.Folder.PathOf(Journal),
                Resume = request.Arguments.GetValue(resume),
                Notice = notice => Console.Error.WriteLine($"eqfree: {Printable.Of(notice)}"),
                Tool = ThisTool(),
                Output = request.Folder.Root,
            };
            return request.Own(StudyFile.Load(request.StudyFile, options)).Study;
        })
        { file, resume, launcher, trace };
    }

    private static string[] ThisTool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(RunCommand).Assembly.Location]
        : [Environment.ProcessPath!];
}
