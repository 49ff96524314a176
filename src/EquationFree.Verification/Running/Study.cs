using System.IO.Enumeration;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Running;

/// <summary>Claims, and through them the experiments that decide them. The command line and NUnit run the same study.</summary>
/// <param name="Title">The title of its report.</param>
/// <param name="Claims">Its claims, in the order of the report.</param>
public sealed record Study(string Title, IReadOnlyList<Claim> Claims)
{
    /// <summary>A paragraph on what is checked, as plain text.</summary>
    public string? Introduction { get; init; }

    /// <summary>Experiments that a full run includes even if no claim needs them. They start first.</summary>
    public IReadOnlyList<Experiment> Experiments { get; init; } = [];

    /// <summary>Tables of text that close the report, such as what was and was not covered.</summary>
    public IReadOnlyList<Appendix> Appendices { get; init; } = [];

    /// <summary>How the report opens, if the study is about a publication.</summary>
    internal FrontPage? FrontPage { get; init; }

    /// <summary>Runs the experiments that the selected claims need, side by side, and judges those claims.</summary>
    /// <exception cref="InputException">An experiment met bad input.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public StudyResult Run(RunOptions? options = null, CancellationToken cancellation = default) =>
        StudyRunner.Run(this, options ?? new RunOptions(), cancellation);
}

/// <summary>A titled table of text at the end of a report.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Table">Its content.</param>
public sealed record Appendix(string Title, Table Table);

/// <summary>How a study is run.</summary>
public sealed record RunOptions
{
    /// <summary>A pattern with * and ? for the ids of the claims to check; null for all.</summary>
    public string? Only { get; init; }

    /// <summary>How many threads the experiments, and the parallel loops within them, share. The numbers do not depend on it.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Called, from any thread, as experiments start, advance and finish.</summary>
    public Action<RunProgress>? Progress { get; init; }

    /// <summary>Whether the report is to have trace.csv.</summary>
    internal bool Trace { get; init; }

    internal bool Selects(Claim claim) => Only is null || FileSystemName.MatchesSimpleExpression(Only, claim.Id, ignoreCase: false);
}

/// <summary>A moment in a run.</summary>
/// <param name="Finished">How many experiments have finished.</param>
/// <param name="Total">How many the run has.</param>
/// <param name="Experiment">The name of the one that reports.</param>
/// <param name="Message">What it says: "started", "done", "failed", or words of its own.</param>
public sealed record RunProgress(int Finished, int Total, string Experiment, string Message)
{
    /// <summary>What it cost, when it has finished.</summary>
    internal string? Detail { get; init; }
}
