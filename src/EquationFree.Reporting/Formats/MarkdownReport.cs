using System.Text.RegularExpressions;
using EquationFree.Reporting.Documents;

namespace EquationFree.Reporting.Formats;

/// <summary>Sets a report as GitHub's Markdown, with its figures in files beside it.</summary>
internal static partial class MarkdownReport
{
    public static string Write(IReadOnlyList<Block> blocks) => string.Join("\n\n", blocks.Select(Set)) + "\n";

    private static string Set(Block block) => block switch
    {
        Heading heading => $"{new string('#', heading.Level)} {Escape(heading.Text)}",
        Paragraph paragraph => Inline(paragraph),
        Verbatim(var text) => $"{Fence(text, 3)}text\n{Printable.Of(text)}\n{Fence(text, 3)}",
        Summary summary => Set(summary),
        Grid { FoldedAs: { } words } grid => $"<details><summary>{words}</summary>\n\n{Set(grid)}\n\n</details>",
        Grid grid => Set(grid),
        Plate plate => $"{Anchor(plate.Anchor)}![{Escape(plate.Name)}]({plate.File})\n\n" +
            $"{Inline(new Phrase(plate.Name, Style.Strong))} {Notation.Markup(plate.Caption, Escape)}",
        _ => Set((ClaimCard)block),
    };

    private static string Set(Summary summary)
    {
        string?[] tally = [summary.Tally.Headline is { } headline ? $"**{headline}**" : null, summary.Tally.Apart, summary.Conclusion];
        string?[] parts =
        [
            summary.Answer is null ? null : Inline(summary.Answer),
            string.Join(' ', tally.OfType<string>()),
            summary.Plate is null ? null : Set(summary.Plate),
        ];
        return string.Join("\n\n", parts.OfType<string>());
    }

    private static string Set(Grid grid)
    {
        IEnumerable<IEnumerable<string>> rows =
            [grid.Headings.Select(Escape), grid.Headings.Select(_ => "---"), .. grid.Rows.Select(row => row.Select(Inline))];

        // A bar ends a cell even inside a code span, so bars are escaped here and nowhere else.
        return string.Join('\n', rows.Select(cells => $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", @"\|")))} |"));
    }

    private static string Set(ClaimCard card)
    {
        var (result, claim) = (card.Result, card.Result.Claim);
        string?[] items =
        [
            string.Join(" · ", card.Numbers.Select(number => $"{number.Name}: {Escape(number.Value)}")),
            result.Remark is null ? null : Escape(result.Remark),
            Wording.Choices(result) is { } choices ? Escape(choices) : null,
            claim.ToleranceReason is null ? null : $"Tolerance: {Escape(claim.ToleranceReason)}",
            $"Evidence: {string.Join(", ", card.Links.Select(Inline))}",
            card.Rerun is null ? null : $"Rerun: {Code(card.Rerun)}",
        ];
        var source = claim.Source is null ? "" : $" · {Prose(claim.Source)}";
        var owner = Wording.Owner(claim) is { } words ? $" ({words})" : "";
        return $"#### {Anchor(card.Anchor)}{Code(claim.Id)}{owner}: {Escape(Wording.Standing(result))}\n\n" +
            $"{Prose(claim.Says)}{source}\n\n" +
            string.Join('\n', items.OfType<string>().Select(item => $"- {item}"));
    }

    private static string Anchor(string name) => $"<a id=\"{name}\"></a>";

    private static string Inline(Paragraph paragraph) => string.Concat(paragraph.Phrases.Select(Inline));

    private static string Inline(Phrase phrase)
    {
        var text = phrase.Style switch
        {
            Style.Strong or Style.Refuted => $"**{Escape(phrase.Text.Trim())}**",
            Style.Code => Code(phrase.Text),
            _ => phrase.Link is null ? Prose(phrase.Text) : Escape(phrase.Text),
        };
        return phrase.Link is null ? text : $"[{text}]({phrase.Link})";
    }

    private static string Code(string text)
    {
        var padding = text.Contains('`') ? " " : "";
        return Fence(text, 1) + padding + Printable.Of(text).Replace('\n', ' ') + padding + Fence(text, 1);
    }

    private static string Fence(string text, int least) =>
        new('`', Backticks().Matches(text).Select(run => run.Length + 1).Append(least).Max());

    // GitHub makes a link of a bare address, backslashes and all. In angle brackets it needs none.
    private static string Prose(string text) =>
        string.Concat(Address().Split(text).Select((part, k) => k % 2 == 0 ? Escape(part) : $"<{part}>"));

    private static string Escape(string text) =>
        Markup().Replace(Indent().Replace(Printable.Of(text), " "), @"\$0").Replace("\n", "<br>");

    // What is markup anywhere; an underscore unless inside a word; what would start a list or a rule.
    [GeneratedRegex(@"[\\`*\[\]<>&~$#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=^\s*)[-+](?![0-9])|(?<=^\s*[0-9]+)[.)](?=\s|$)|!$")]
    private static partial Regex Markup();

    [GeneratedRegex(@"^[ \t]+")]
    private static partial Regex Indent();

    [GeneratedRegex(@"\b(https?://[A-Za-z0-9_~&$#%/?=+@:.,;-]*[A-Za-z0-9_~/])")]
    private static partial Regex Address();

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
