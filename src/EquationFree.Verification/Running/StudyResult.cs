using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Running;

/// <summary>All that a run of a study found, in an order that does not depend on which thread was first.</summary>
public sealed class StudyResult
{
    internal StudyResult(Study study, RunOptions options, IEnumerable<Claim> claims, OrderedDictionary<Experiment, Notebook> notebooks)
    {
        (Study, Options) = (study, options);
        Quantities = new OrderedDictionary<string, Quantity>(notebooks.Values.SelectMany(notebook => notebook.Quantities));
        Tables = new OrderedDictionary<string, Table>(notebooks.Values.SelectMany(notebook => notebook.Tables));
        Settings = new OrderedDictionary<string, string>(notebooks.Values.SelectMany(notebook => notebook.Settings).Distinct());
        Figures = [.. notebooks.Values.SelectMany(notebook => notebook.Figures)];
        Findings = [.. notebooks.Values.SelectMany(notebook => notebook.Findings).OrderByDescending(finding => finding.Weight)];
        Overviews = [.. notebooks.Values.SelectMany(notebook => notebook.Overviews)];
        Traces = [.. notebooks.Values.SelectMany(notebook => notebook.Traces)];
        Failures = [.. notebooks.Values.Select(notebook => notebook.Failure).OfType<string>().Distinct()];
        Claims = [.. claims.Select(claim => Judge(claim, notebooks[claim.Experiment]))];
    }

    /// <summary>The study that was run.</summary>
    public Study Study { get; }

    /// <summary>How it was run.</summary>
    public RunOptions Options { get; }

    /// <summary>The selected claims with their verdicts.</summary>
    public IReadOnlyList<ClaimResult> Claims { get; }

    /// <summary>Every quantity by name, claimed or not.</summary>
    public IReadOnlyDictionary<string, Quantity> Quantities { get; }

    /// <summary>Every table by name.</summary>
    public IReadOnlyDictionary<string, Table> Tables { get; }

    /// <summary>Settings, seeds and costs by name.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    /// <summary>Every figure.</summary>
    public IReadOnlyList<Figure> Figures { get; }

    /// <summary>What a reader should learn first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Why experiments failed, if any did.</summary>
    public IReadOnlyList<string> Failures { get; }

    /// <summary>Whether something was checked, no experiment failed, and every verdict is the one on record.</summary>
    public bool Passed => Claims.Count > 0 && Failures.Count == 0 && Claims.All(claim => claim.IsAsExpected);

    internal IReadOnlyList<Overview> Overviews { get; }

    internal IReadOnlyList<Table> Traces { get; }

    private static ClaimResult Judge(Claim claim, Notebook notebook)
    {
        var remark = notebook.Remarks.GetValueOrDefault(claim.Quantity);
        return notebook.Quantities.TryGetValue(claim.Quantity, out var measured)
            ? new ClaimResult(claim, claim.OnNearestTurn(measured), remark)
            {
                Caveats = notebook.Caveats.GetValueOrDefault(claim.Quantity, []),
                Reading = notebook.Readings.GetValueOrDefault(claim.Quantity),
                Interpretations = notebook.Interpretations.GetValueOrDefault(claim.Quantity, []),
            }
            : new ClaimResult(claim, Quantity.Unknown, remark ?? notebook.Failure ?? $"The run yielded no quantity '{claim.Quantity}'.");
    }
}
