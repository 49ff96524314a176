using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>What the user says about how a file is to be read.</summary>
internal sealed record ReadOptions
{
    /// <summary>What a message adds when a file is no table.</summary>
    public const string OtherWays = "If this is no table, compare it with --text, or name a table inside it with --block WORD.";

    private static readonly TimeSpan LongestMatch = TimeSpan.FromSeconds(2);

    /// <summary>The line of the column names, from 1, or 0 for none.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>How the header of a table inside a log starts.</summary>
    public string? Block { get; init; }

    public bool AsText { get; init; }

    /// <summary>Regular expressions for the lines of a text that are left out.</summary>
    public IReadOnlyList<string> Skip { get; init; } = [];

    /// <summary>Whether to know nothing of values, brackets, legends and the like, as release 0.1 did when it wrote a golden.</summary>
    public bool ByFirstRules { get; init; }

    /// <exception cref="InputException">The options are wrong, or contradict each other.</exception>
    public void Check()
    {
        var fault = this switch
        {
            { HeaderRow: < 0 } => Invariant($"The header row is a line number from 1, or 0 for none, not {HeaderRow}."),
            { AsText: true } and ({ Block: not null } or { HeaderRow: not null }) => "A text has no block and no header row.",
            { AsText: false, Skip.Count: > 0 } => "Lines are skipped only in a text. Give --text too.",
            { Block: not null, HeaderRow: not null } => "A block is found by its header, so it takes no header row.",
            { Block: { } word } when string.IsNullOrWhiteSpace(word) => "A block is named by the first word of its header.",
            _ => null,
        };
        if (fault is not null)
            throw new InputException(fault);
        SkipPatterns();
    }

    public Regex[] SkipPatterns() => [.. Skip.Select(Pattern)];

    private static Regex Pattern(string text)
    {
        try
        {
            return new Regex(text, RegexOptions.CultureInvariant, LongestMatch);
        }
        catch (RegexParseException error)
        {
            throw new InputException($"The lines to skip need a regular expression. {error.Message}", error);
        }
    }
}
