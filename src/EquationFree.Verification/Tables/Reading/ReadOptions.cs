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

    /// <summary>Regular expressions for the lines that are left out.</summary>
    public IReadOnlyList<string> Skip { get; init; } = [];

    /// <summary>Whether to know nothing of values, brackets, NetCDF's conventions and the like: see <see cref="Origin"/>.</summary>
    public bool ByFirstRules { get; init; }

    /// <exception cref="InputException">The options are wrong, or contradict each other.</exception>
    public void Check()
    {
        var fault = this switch
        {
            { HeaderRow: < 0 } => Invariant($"The header row is a line number from 1, or 0 for none, not {HeaderRow}."),
            { AsText: true } and ({ Block: not null } or { HeaderRow: not null }) => "A text has no block and no header row.",
            { Block: not null, HeaderRow: not null } => "A block is found by its header, so it takes no header row.",
            { Block: { } word } when string.IsNullOrWhiteSpace(word) => "A block is named by the first word of its header.",
            _ => null,
        };
        if (fault is not null)
            throw new InputException(fault);
        SkipPatterns();
    }

    /// <summary>Tells whether a line is to be left out, and then adds it to <paramref name="skipped"/>. Null if none is.</summary>
    public LineFilter? Skipper(Asides skipped, string source)
    {
        var patterns = SkipPatterns();
        return patterns.Length == 0 ? null : Skips;

        bool Skips(ReadOnlySpan<char> text, int line)
        {
            try
            {
                var copy = text.ToString();
                var isFound = patterns.Any(pattern => pattern.IsMatch(copy));
                if (isFound)
                    skipped.Add(line, text);
                return isFound;
            }
            catch (RegexMatchTimeoutException error)
            {
                throw new InputException(Invariant($"{source}, line {line}: {Wording.Quote(error.Pattern)} takes too long here."));
            }
        }
    }

    private Regex[] SkipPatterns() => [.. Skip.Select(Pattern)];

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
