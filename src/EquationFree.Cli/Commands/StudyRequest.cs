using System.CommandLine;
using EquationFree.Reporting;

namespace EquationFree.Cli.Commands;

/// <summary>What a <see cref="StudyCommand"/> was asked to do, for the code that builds its study.</summary>
internal sealed class StudyRequest(ParseResult arguments, string folder, int jobs, CancellationToken cancellation) : IDisposable
{
    private readonly Stack<IDisposable> owned = [];

    /// <summary>The command line, for the options that only one command has.</summary>
    public ParseResult Arguments => arguments;

    public int Jobs => jobs;

    /// <summary>Set by Ctrl-C, SIGTERM and SIGHUP.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>The output folder, created and checked on first use. A file kept there, such as a journal, outlives any report.</summary>
    public ReportFolder Folder => field ??= ReportFolder.Open(folder);

    /// <summary>The file that defines the study, if one does. The provenance and the commands that rerun claims name it.</summary>
    public string? StudyFile { get; set; }

    /// <summary>Whether to write trace.csv.</summary>
    public bool Trace { get; set; }

    /// <summary>Has a resource disposed, last first, when the study has run, failed or been stopped.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    public void Dispose()
    {
        if (!owned.TryPop(out var resource))
            return;
        try
        {
            resource.Dispose();
        }
        finally
        {
            Dispose();
        }
    }
}
