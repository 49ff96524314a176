using EquationFree.Verification.Claims;

namespace EquationFree.Reporting.Documents;

/// <summary>A part of a report. What a report says is settled once, in blocks; HTML and Markdown only set them.</summary>
internal abstract record Block;

/// <summary>A heading of level 1, the title, to 3. One with an anchor is listed in the contents.</summary>
internal sealed record Heading(int Level, string Text, string? Anchor = null) : Block;

internal sealed record Paragraph(params IReadOnlyList<Phrase> Phrases) : Block;

/// <summary>Text whose lines are kept, such as a simulator's last words.</summary>
internal sealed record Verbatim(string Text) : Block;

/// <summary>The tally of verdicts, and whether the run passed.</summary>
internal sealed record Summary(Tally Tally, bool Passed, string Conclusion) : Block
{
    /// <summary>Whether the publication that the study is about holds.</summary>
    public Paragraph? Answer { get; init; }

    /// <summary>The figure that stands beside the tally.</summary>
    public Plate? Plate { get; init; }
}

/// <summary>A table whose cells are paragraphs.</summary>
internal sealed record Grid(IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<Paragraph>> Rows) : Block
{
    /// <summary>If set, the table may start out folded away behind these words.</summary>
    public string? FoldedAs { get; init; }
}

/// <summary>A figure, with its caption and its file.</summary>
internal sealed record Plate(string Name, string Caption, string Anchor, string File, IReadOnlyList<PlatePanel> Panels) : Block;

/// <summary>One panel of a <see cref="Plate"/>, and words for readers who cannot see it.</summary>
internal sealed record PlatePanel(Figures.Picture Picture, string Description);

/// <summary>A claim with its evidence, links to more of it, and the command that checks it again.</summary>
internal sealed record ClaimCard(ClaimResult Result, string Anchor, IReadOnlyList<Phrase> Links, string? Rerun) : Block
{
    public double? Share => Result.Claim.Expectation.ShareUsed(Result.Measured);

    public IReadOnlyList<(string Name, string Value)> Numbers =>
    [
        ("Claimed", Result.Claim.Expectation.ToString()),
        ("Measured", Wording.Measured(Result)),
        ("Tolerance used", Wording.Share(Share)),
    ];
}

/// <summary>Plain text in one style, perhaps a link.</summary>
internal sealed record Phrase(string Text, Style Style = Style.Plain, string? Link = null)
{
    public static implicit operator Phrase(string text) => new(text);
}

internal enum Style
{
    Plain,
    Strong,
    Code,
    Number,

    // Text in the colour of a verdict.
    Confirmed,
    Refuted,
    Inconclusive,
}
