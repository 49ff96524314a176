using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting;

/// <summary>Claims sorted by whose they are, and their verdicts counted. Only the stated ones count for or against the study.</summary>
/// <param name="claims">The claims.</param>
/// <param name="study">The study that they are of.</param>
internal sealed class Tally(IReadOnlyList<ClaimResult> claims, Study study)
{
    private static readonly Verdict[] Verdicts = [Verdict.Confirmed, Verdict.Refuted, Verdict.Inconclusive];

    public IReadOnlyList<ClaimResult> Stated => Of(ClaimKind.Stated);

    public IReadOnlyList<ClaimResult> Checks => Of(ClaimKind.Check);

    public IReadOnlyList<ClaimResult> Controls => Of(ClaimKind.Control);

    public IReadOnlyList<ClaimResult> Withdrawn => [.. claims.Where(claim => claim.Claim.WithdrawnIn is not null)];

    /// <summary>Such as "3 claims"; null if there are only claims of other kinds.</summary>
    public string? Subject => Stated.Count == 0 && claims.Count > 0 ? null
        : study.FrontPage is null ? Wording.Count(Stated.Count, "claim")
        : $"{Wording.Count(Stated.Count, "statement")} of the paper";

    /// <summary>Such as "3 claims: 2 confirmed, 1 refuted, 0 inconclusive."</summary>
    public string? Headline => Subject is null ? null : $"{Subject}: {InWords(Counts(Stated))}.";

    /// <summary>A sentence on all that is not stated; null if there is nothing.</summary>
    public string? Apart
    {
        get
        {
            var checks = InWords(Counts(Checks).Where(tally => tally.Count > 0));
            var failing = Controls.Count(claim => claim.IsAsExpected);
            var controls = failing < Controls.Count ? Invariant($"{Controls.Count - failing} did not fail")
                : failing == 1 ? "it fails, as it should"
                : "they fail, as they should";
            (int Count, string Noun, string Outcome)[] groups =
            [
                (Checks.Count, "check", $"{(study.FrontPage is null ? "" : "of ours ")}({checks})"),
                (Controls.Count, "control", $"({controls})"),
                (Withdrawn.Count, "statement", "that the authors withdraw themselves"),
            ];
            var list = string.Join("; ", groups.Where(group => group.Count > 0)
                .Select(group => $"{Wording.Count(group.Count, group.Noun)} {group.Outcome}"));
            return list.Length == 0 ? null : $"{(Subject is null ? "" : "Counted apart: ")}{list}.";
        }
    }

    public static IEnumerable<(Verdict Verdict, int Count)> Counts(IReadOnlyList<ClaimResult> claims) =>
        Verdicts.Select(verdict => (verdict, claims.Count(claim => claim.Verdict == verdict)));

    private static string InWords(IEnumerable<(Verdict Verdict, int Count)> counts) =>
        string.Join(", ", counts.Select(tally => Invariant($"{tally.Count} {Wording.Of(tally.Verdict)}")));

    private List<ClaimResult> Of(ClaimKind kind) => [.. claims.Where(claim => claim.Claim.Kind == kind && claim.Claim.WithdrawnIn is null)];
}
