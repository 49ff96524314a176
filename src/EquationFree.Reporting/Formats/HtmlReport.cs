using System.Net;
using EquationFree.Reporting.Documents;
using EquationFree.Verification.Claims;

namespace EquationFree.Reporting.Formats;

/// <summary>Sets a report as one HTML file, with its figures inside, no scripts, and nothing to fetch.</summary>
internal static class HtmlReport
{
    public static string Write(string title, IReadOnlyList<Block> blocks)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        var contents = blocks.OfType<Heading>().Where(heading => heading.Anchor is not null)
            .Select(heading => Invariant($"""<a class="level-{heading.Level}" href="#{heading.Anchor}">{Escape(heading.Text)}</a>"""));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <main>
            {Lines(blocks.Select(Set))}
            </main>
            <nav id="contents" aria-label="Contents">
            {Lines(contents)}
            </nav>
            <a class="to-contents" href="#contents">Contents</a>
            </body>
            </html>

            """;
    }

    private static string Set(Block block) => block switch
    {
        Heading(var level, var text, var anchor) =>
            Invariant($"<h{level}{(anchor is null ? "" : $" id=\"{anchor}\"")}>{Escape(text)}</h{level}>"),
        Paragraph paragraph => $"<p>{Inline(paragraph)}</p>",
        Verbatim verbatim => $"<pre>{Escape(verbatim.Text)}</pre>",
        Summary summary => Set(summary),
        Grid { FoldedAs: { } words } grid => $"<details><summary>{Escape(words)}</summary>\n{Set(grid)}</details>",
        Grid grid => Set(grid),
        Plate plate => Set(plate),
        _ => Set((ClaimCard)block),
    };

    private static string Set(Summary summary)
    {
        var tiles = Tally.Counts(summary.Tally.Stated).Select(tally => Invariant(
            $"<li class=\"{(tally.Count == 0 ? "none" : Wording.Of(tally.Verdict))}\"><b>{tally.Count}</b> ") +
            $"{Wording.Of(tally.Verdict)}</li>");
        string?[] parts =
        [
            $"""<section class="summary {(summary.Passed ? "passed" : "failed")}"><div>""",
            summary.Answer is null ? null : $"""<p class="answer">{Inline(summary.Answer)}</p>""",
            summary.Tally.Subject is { } subject ? $"""<p class="subject">{subject}</p><ul>{Lines(tiles)}</ul>""" : null,
            summary.Tally.Apart is { } apart ? $"""<p class="apart">{apart}</p>""" : null,
            $"""<p class="conclusion">{Escape(summary.Conclusion)}</p></div>""",
            summary.Plate is null ? null : Set(summary.Plate),
            "</section>",
        ];
        return Lines(parts.OfType<string>());
    }

    private static string Set(Grid grid)
    {
        var rows = grid.Rows
            .Select(row => row.Zip(grid.Headings, (cell, name) => $"""<td data-name="{Escape(name)}">{Inline(cell)}</td>"""));
        return $"""
            <div class="grid{(grid.Headings.Count > 2 ? " stacks" : "")}"><table>
            <thead><tr>{string.Concat(grid.Headings.Select(name => $"<th scope=\"col\">{Escape(name)}</th>"))}</tr></thead>
            <tbody>
            {Lines(rows.Select(cells => $"<tr>{string.Concat(cells)}</tr>"))}
            </tbody></table></div>
            """;
    }

    // Panels are images of their own, so that on a narrow screen they stack and stay legible.
    private static string Set(Plate plate)
    {
        var images = plate.Panels.Select(panel => Invariant($"""
            <img alt="{Escape(panel.Description)}" width="{panel.Picture.Width}" height="{panel.Picture.Height}"
            src="data:image/png;base64,{Convert.ToBase64String(panel.Picture.Png)}">
            """));
        return $"""
            <figure id="{plate.Anchor}">
            <div class="panels">{Lines(images)}</div>
            <figcaption>{Inline(new Phrase(plate.Name, Style.Strong, plate.File))} {Notation.Markup(plate.Caption, Escape)}</figcaption>
            </figure>
            """;
    }

    private static string Set(ClaimCard card)
    {
        var (result, claim) = (card.Result, card.Result.Claim);
        var meter = card.Share is >= 0 and var share
            ? Invariant($"""<i class="meter"><i style="width:{Math.Min(100 * share, 100):0}%"></i></i>""")
            : "";
        var numbers = card.Numbers.Select((number, place) =>
            $"<div><dt>{number.Name}</dt><dd>{Escape(number.Value)}{(place == card.Numbers.Count - 1 ? meter : "")}</dd></div>");
        string?[] parts =
        [
            $"""<article id="{card.Anchor}" class="claim {Tone(result)}">""",
            $"""<header><span class="verdict">{Escape(Wording.Standing(result))}</span>""",
            Wording.Owner(claim) is { } owner ? $"""<span class="owner">{owner}</span>""" : null,
            $"""<span class="source">{Escape(claim.Source ?? "")}</span>""",
            $"{Inline(new Phrase(claim.Id, Style.Code, $"#{card.Anchor}"))}</header>",
            $"""<p class="says">{Escape(claim.Says)}</p>""",
            $"<dl>{string.Concat(numbers)}</dl>",
            result.Remark is null ? null : $"""<p class="remark">{Escape(result.Remark)}</p>""",
            Wording.Choices(result) is { } choices ? $"""<p class="reason">{Escape(choices)}</p>""" : null,
            claim.ToleranceReason is null ? null : $"""<p class="reason">Tolerance: {Escape(claim.ToleranceReason)}</p>""",
            $"<footer>{string.Join(' ', card.Links.Select(Inline))}",
            card.Rerun is null ? null : $"""<code class="rerun" title="Checks this claim again">{Escape(card.Rerun)}</code>""",
            "</footer></article>",
        ];
        return Lines(parts.OfType<string>());
    }

    // A control that fails, and a sentence that is withdrawn, do not get the colour of a refutation.
    private static string Tone(ClaimResult result) =>
        !result.IsAsExpected ? $"{Wording.Of(result.Verdict)} unexpected"
        : result.Claim is { Kind: ClaimKind.Control } or { WithdrawnIn: not null } ? "none"
        : Wording.Of(result.Verdict);

    private static string Inline(Paragraph paragraph) => string.Concat(paragraph.Phrases.Select(Inline));

    private static string Inline(Phrase phrase)
    {
        var text = Escape(phrase.Text);
        text = phrase.Style switch
        {
            Style.Strong => $"<strong>{text}</strong>",
            Style.Code => $"<code>{text}</code>",
            Style.Number => $"""<span class="number">{text}</span>""",
            Style.Confirmed => $"""<span class="verdict confirmed">{text}</span>""",
            Style.Refuted => $"""<span class="verdict refuted">{text}</span>""",
            Style.Inconclusive => $"""<span class="verdict inconclusive">{text}</span>""",
            _ => text,
        };
        return phrase.Link is null ? text : $"""<a href="{Escape(phrase.Link)}">{text}</a>""";
    }

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private static string Escape(string text) => WebUtility.HtmlEncode(Printable.Of(text));
}
