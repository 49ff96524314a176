using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting.Documents;

/// <summary>One row for each figure or section of a publication, with the verdicts on it. What is not confirmed is named.</summary>
/// <param name="result">The run.</param>
/// <param name="link">Where a claim's card is.</param>
internal sealed class PartsTable(StudyResult result, Func<ClaimResult, string> link)
{
    public IReadOnlyList<Block> Blocks()
    {
        var rows = (result.Study.FrontPage?.Parts ?? [])
            .Select(part => (Part: part, Claims: result.Claims.Where(claim => part.Has(claim.Claim)).ToList()))
            .Where(row => row.Claims.Count > 0).Select(row => Row(row.Part, row.Claims)).ToList();
        return rows.Count == 0 ? [] : [new Grid(["Part", "Subject", "The paper's statements", "Our checks"], rows)];
    }

    private Paragraph[] Row(Part part, List<ClaimResult> claims)
    {
        var tally = new Tally(claims, result.Study);
        var failedControls = tally.Controls.Where(claim => claim.IsAsExpected).ToList();
        return
        [
            new(new Phrase(part.Place.Replace(' ', '\u00a0'), Link: link(claims[0]))),
            new(part.Subject),
            Lines([.. Verdicts(tally.Stated), Naming("withdrawn", Style.Plain, tally.Withdrawn)]),
            Lines(
            [
                .. Verdicts(tally.Checks),
                failedControls.Count == 0 ? [] : [Wording.Count(failedControls.Count, "control")],
                Naming("did not fail", Style.Strong, [.. tally.Controls.Except(failedControls)]),
            ]),
        ];
    }

    private IEnumerable<Phrase[]> Verdicts(IReadOnlyList<ClaimResult> claims)
    {
        var having = claims.ToLookup(claim => claim.Verdict);
        var confirmed = having[Verdict.Confirmed].Count();
        yield return confirmed == 0 ? [] : [new Phrase(Invariant($"{confirmed} confirmed"), Style.Confirmed)];
        yield return Naming("refuted", Style.Refuted, [.. having[Verdict.Refuted]]);
        yield return Naming("inconclusive", Style.Inconclusive, [.. having[Verdict.Inconclusive]]);
    }

    private Phrase[] Naming(string outcome, Style style, IReadOnlyList<ClaimResult> claims) => claims.Count == 0 ? [] :
    [
        new Phrase(Invariant($"{claims.Count} {outcome}"), style),
        .. claims.SelectMany((claim, k) => new Phrase[] { k == 0 ? ": " : ", ", new(claim.Claim.Id, Style.Code, link(claim)) }),
    ];

    private static Paragraph Lines(IEnumerable<Phrase[]> lines) =>
        new([.. lines.Where(line => line.Length > 0).SelectMany(line => line.Prepend("\n")).Skip(1)]);
}
