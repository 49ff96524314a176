using EquationFree.Reporting.Origin;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting.Documents;

/// <summary>
/// What a report says, in order: the tally, the results and the findings first, then each claim beside its figure, then the reference
/// matter.
/// </summary>
internal sealed class Outline(StudyResult result, Provenance provenance, IReadOnlyList<Plate> plates, Dictionary<string, string> tableFiles)
{
    private readonly Dictionary<string, string> anchors = SafeNames.For(result.Claims.Select(claim => claim.Claim.Id));
    private readonly Tally tally = new(result.Claims, result.Study);
    private readonly Plate? lead = plates.FirstOrDefault(plate => plate.Name == result.Study.FrontPage?.Figure);

    public IReadOnlyList<Block> Blocks() => [.. Opening(), .. Claims(), .. BackMatter.Of(result, provenance, tableFiles)];

    private IEnumerable<Block> Opening()
    {
        yield return new Heading(1, result.Study.Title);
        var isWhole = result.Claims.Count == result.Study.Claims.Count;
        yield return new Summary(tally, result.Passed, Wording.Conclusion(result))
        {
            Answer = result.Study.FrontPage is { } page && result.Passed && isWhole
                ? new Paragraph(new Phrase(page.Answer, Style.Strong), $" {page.Reasons}")
                : null,
            Plate = lead,
        };
        if (result.Options.Only is { } only && !isWhole)
        {
            var others = Wording.Count(result.Study.Claims.Count - result.Claims.Count, "other claim");
            yield return new Paragraph(new Phrase("A partial run.", Style.Strong), " It checked the claims that match ",
                new Phrase(only, Style.Code), $", and left out {others}.");
        }

        Block[] sections =
        [
            .. Section("The paper, part by part", "parts", new PartsTable(result, Link).Blocks()),
            .. result.Study.Introduction is { } introduction ? [new Paragraph(introduction)] : Array.Empty<Block>(),
            .. Section("What went wrong", "failures", [.. result.Failures.Select(failure => new Verbatim(failure))]),
            .. Section("Results", "results", [.. result.Overviews.SelectMany(Set)]),
            .. Section("Verdicts that fail the run", "unexpected", Digest(
                "These claims were not measured, or did not get the verdict that the study expects of them.",
                result.Claims.Where(claim => !claim.IsAsExpected))),
            .. Section("Findings", "findings", [.. result.Findings.SelectMany(Set)]),
            .. Section("What did not hold", "not-held", Digest(
                "The study has these verdicts on record, so they do not fail the run. It would fail if one of them changed.",
                OnRecord(tally.Stated, Verdict.Refuted))),
            .. Section("What is left open", "open", Digest(
                "These are neither confirmed nor refuted, and the study has that on record.",
                OnRecord(tally.Stated, Verdict.Inconclusive))),
            .. Section("What the authors withdraw", "withdrawn", Digest(
                "The authors take these back themselves, so they count neither for nor against them.",
                tally.Withdrawn.Where(claim => claim.IsAsExpected))),
            .. Section("Checks that are not confirmed", "checks", Digest(
                "These are counted apart from the stated claims, and their verdicts are on record.",
                OnRecord(tally.Checks, Verdict.Refuted).Concat(OnRecord(tally.Checks, Verdict.Inconclusive)))),
        ];
        foreach (var block in sections)
            yield return block;
    }

    private static Block[] Set(Finding finding) => [new Heading(3, finding.Headline), new Paragraph(finding.Text)];

    private IEnumerable<Block> Set(Overview overview)
    {
        // Plain text, so that an error bar can go below its value where the page is narrow.
        static IReadOnlyList<Paragraph> Cells(IReadOnlyList<string> row) =>
            [.. row.Select(cell => new Paragraph(cell.Replace("± ", "±\u00a0")))];
        Block[] grid = overview.Rows.Count > 0 ? [new Grid(overview.Headings, [.. overview.Rows.Select(Cells)])] : [];
        return
        [
            new Heading(3, overview.Title),
            .. grid,
            .. overview.Notes.Select(note => new Paragraph(note)),
            .. plates.Where(plate => overview.Figures.Contains(plate.Name)),
        ];
    }

    private static Block[] Section(string title, string anchor, IReadOnlyList<Block> blocks) =>
        blocks.Count == 0 ? [] : [new Heading(2, title, anchor), .. blocks];

    private static IEnumerable<ClaimResult> OnRecord(IEnumerable<ClaimResult> claims, Verdict verdict) =>
        claims.Where(claim => claim.IsAsExpected && claim.Verdict == verdict);

    private Block[] Digest(string preface, IEnumerable<ClaimResult> claims)
    {
        var rows = claims.Select(claim => new Paragraph[]
        {
            new(new Phrase(claim.Claim.Id, Style.Code), claim.Claim.Source is { } source ? $" {source}\n" : "\n",
                new Phrase(claim.Claim.Says, Link: Link(claim)), IsNews(claim.Remark) ? $"\n{claim.Remark}" : ""),
            new(new Phrase(claim.Claim.Expectation.ToString(), Style.Number)),
            new(new Phrase(Wording.Measured(claim), Style.Number)),
            new(!claim.IsAsExpected ? new Phrase(Wording.Standing(claim), Style.Strong)
                : claim.Claim.WithdrawnIn is null ? Wording.Of(claim.Verdict)
                : "withdrawn"),
        }).ToList();
        return rows.Count == 0 ? [] : [new Paragraph(preface), new Grid(["Claim", "Claimed", "Measured", "Verdict"], rows)];
    }

    // A remark that repeats a failure or a finding has just been read.
    private bool IsNews(string? remark) =>
        remark is not null && !result.Failures.Contains(remark) && result.Findings.All(finding => finding.Text != remark);

    private List<Block> Claims()
    {
        List<Block> blocks = result.Claims.Count == 0 ? [] :
        [
            new Heading(2, "Claims", "claims"),
            new Paragraph("A claim is confirmed if the measured value with its error lies wholly inside the claimed interval, refuted if " +
                "it lies wholly outside, and otherwise inconclusive. The tolerance used is how far the error bar reaches: up to 100% " +
                "it is inside. A claim marked as a check was added to what is stated, and a control must be refuted. Under each " +
                "claim are links to its figure and its data, and the command that checks it again."),
        ];

        // A figure stands once: in the opening, with the results, or above the first claims that rest on it.
        var waiting = plates.ExceptBy(result.Overviews.SelectMany(overview => overview.Figures), plate => plate.Name)
            .Where(plate => plate != lead).ToList();
        foreach (var (index, group) in result.Claims.GroupBy(claim => claim.Claim.Experiment.Name).Index())
        {
            blocks.Add(new Heading(3, Capitalised(group.Key), Invariant($"claims-{index + 1}")));
            foreach (var sharing in group.GroupBy(claim => claim.Claim.Figure))
            {
                blocks.AddRange(waiting.Where(plate => plate.Name == sharing.Key));
                waiting.RemoveAll(plate => plate.Name == sharing.Key);
                blocks.AddRange(sharing.Select(Card));
            }
        }

        return [.. blocks, .. Section(waiting.Count < plates.Count ? "More figures" : "Figures", "figures", waiting)];
    }

    // Only a first word of plain letters: "t_skip" and "σ" must stay as they are.
    private static string Capitalised(string name) =>
        name.Split(' ')[0] is { Length: > 1 } word && word.All(letter => char.IsAsciiLetterLower(letter) || letter == '-')
            ? char.ToUpperInvariant(name[0]) + name[1..]
            : name;

    private string Anchor(ClaimResult claim) => $"claim-{anchors[claim.Claim.Id]}";

    private string Link(ClaimResult claim) => $"#{Anchor(claim)}";

    private ClaimCard Card(ClaimResult judged)
    {
        var claim = judged.Claim;
        var data = claim.Table is { } table && tableFiles.TryGetValue(table, out var file) ? file : ReportFolder.Results;
        var figure = plates.Where(plate => plate.Name == claim.Figure).Take(1);
        Phrase[] links = [.. figure.Select(plate => new Phrase($"figure {plate.Name}", Link: $"#{plate.Anchor}")), new(data, Link: data)];
        return new ClaimCard(judged, Anchor(judged), links, provenance.Rerun(claim.Id));
    }
}
