using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Golden;

/// <summary>A table held to its golden.</summary>
/// <param name="Name">The golden's name.</param>
/// <param name="State">Matched, changed or new.</param>
/// <param name="Comparison">How they compare; null if the golden is missing or unreadable.</param>
/// <param name="Summary">The outcome in a line, with what to do next.</param>
internal sealed record GoldenCheck(string Name, GoldenState State, TableComparison? Comparison, string Summary)
{
    /// <summary>The file in which the table was left for review, if it was.</summary>
    public string? Received { get; init; }

    /// <summary>The summary, and then the worst differences.</summary>
    public override string ToString() => Comparison is { Worst.Count: > 1 } ? $"{Summary}\n{Comparison}" : Summary;
}

/// <summary>Where a golden stands.</summary>
internal enum GoldenState
{
    /// <summary>The last run skipped it or failed before it, or it has been edited or accepted since.</summary>
    NotChecked,

    /// <summary>Its last check passed.</summary>
    Matched,

    /// <summary>Its last check failed.</summary>
    Changed,

    /// <summary>A check asks for it, but it has never been accepted.</summary>
    New,

    /// <summary>No check uses it any longer.</summary>
    Unused,
}
