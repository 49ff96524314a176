using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting;

/// <summary>How numbers and verdicts are put into words, alike in every format and on the terminal.</summary>
internal static class Wording
{
    public static string Of(Verdict verdict) => verdict switch
    {
        Verdict.Confirmed => "confirmed",
        Verdict.Refuted => "refuted",
        _ => "inconclusive",
    };

    public static string Of(ClaimKind kind) => kind switch
    {
        ClaimKind.Stated => "stated",
        ClaimKind.Check => "check",
        _ => "control",
    };

    /// <summary>A claim's kind, on its card; null for a stated one, which needs no saying.</summary>
    public static string? Owner(Claim claim) => claim is { WithdrawnIn: null, Kind: not ClaimKind.Stated } ? Of(claim.Kind) : null;

    public static string Measured(ClaimResult result) =>
        result.Reading is { } reading ? reading
        : result.Measured.Value >= result.Claim.Ceiling ? "off the scale"
        : result.Interpretations.Count > 0 ? QuantityText.Range(result.Measured, result.Claim.Expectation)
        : QuantityText.Of(result.Measured, result.Claim.Expectation);

    /// <summary>Which choices give the two ends of a range; null if nothing was varied, or it made no difference.</summary>
    public static string? Choices(ClaimResult result)
    {
        var all = result.Interpretations;
        if (all.FirstOrDefault(each => !each.Measured.IsKnown) is { } unknown)
            return $"It could not be measured with {unknown.Choice}.";
        var (least, greatest) = (all.MinBy(each => each.Least), all.MaxBy(each => each.Greatest));
        return least is null || greatest is null || least == greatest
            ? null
            : $"The range spans {Count(all.Count, "choice")}. It is least with {least.Choice}; and greatest with {greatest.Choice}.";
    }

    /// <summary>A share of a tolerance, rounded up, so that what is just outside never reads as 100%.</summary>
    public static string Share(double? share) => share switch
    {
        null or double.NaN => "–",
        0 => "0%",
        < 0.01 => "under 1%",
        < 10 => Invariant($"{Math.Ceiling(100 * share.Value * (share > 1 ? 1 : 1 - 1e-12)):0}%"),
        < 1e4 => Invariant($"{share:0} times"),
        _ => "over 10,000 times",
    };

    /// <summary>The verdict, and how it stands to the record unless both are "confirmed".</summary>
    public static string Standing(ClaimResult result) => (result.IsAsExpected, result.Verdict) switch
    {
        (true, Verdict.Confirmed) => Of(result.Verdict),
        (true, _) when result.Claim.WithdrawnIn is { } place => $"withdrawn by the authors in {place}",
        (true, _) when result.Claim.Kind == ClaimKind.Control => "fails, as it should",
        (true, _) => $"{Of(result.Verdict)}, as on record",
        _ when !double.IsFinite(result.Measured.Value) => $"{Of(result.Verdict)}, not measured",
        _ => $"{Of(result.Verdict)}, expected {Of(result.Claim.ExpectedVerdict)}",
    };

    public static string Evidence(ClaimResult result) =>
        $"{(double.IsFinite(result.Measured.Value) ? $"{Measured(result)}; " : "")}claimed {result.Claim.Expectation}";

    public static string Conclusion(StudyResult result)
    {
        if (result.Passed)
        {
            return result.Claims.All(claim => claim.Verdict == Verdict.Confirmed || claim.Claim.Kind == ClaimKind.Control)
                ? "Passed: every claim is confirmed."
                : "Passed: every verdict is the one on record.";
        }

        var unexpected = result.Claims.Count(claim => !claim.IsAsExpected);
        string?[] reasons =
        [
            result.Claims.Count == 0 ? "nothing was checked" : null,
            result.Failures.Count > 0 ? $"{Count(result.Failures.Count, "computation")} did not succeed" : null,
            unexpected > 0 ? $"{Count(unexpected, "claim")} did not come out as expected" : null,
        ];
        return $"Failed: {string.Join(", and ", reasons.OfType<string>())}.";
    }

    public static string Count(int count, string noun) => Verification.Tables.Wording.Count(count, noun);
}
