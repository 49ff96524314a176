namespace EquationFree.Verification.Tables.Reading;

/// <summary>Holds back the prose under a row. It is a footer if the file ends before another row comes.</summary>
internal sealed class Footer(Layout layout)
{
    /// <summary>More lines of prose make the file a log, of which the user must say what is to be compared.</summary>
    public const int MostLines = 10;

    public List<NumberedLine> Lines { get; } = [];

    public bool HasBegun => Lines.Count > 0;

    /// <summary>Whether a line is a row of some table, perhaps with a label, and so is no prose.</summary>
    public static bool IsRowLike(string line) => Words.Of(line) is [_, .. var rest] words
        && rest.All(Words.IsNumber) && (rest.Length > 1 || Words.IsNumber(words[0]));

    /// <summary>Whether a footer may start with this line, which is none of the table's rows, whole or cut short.</summary>
    public bool MayStartWith(string line, bool fits, bool isSetApart)
    {
        var (cells, words) = (layout.Splitter.Cells(line), Words.Of(line));
        if (IsRowLike(line) || !words.Any(word => !Words.IsNumber(word) && word.Any(char.IsLetter)))
            return false;
        if (fits)
        {
            var numeric = cells.Where((_, column) => layout.HoldsNumbers(column)).ToList();
            return isSetApart && words.Length > 2 && !layout.StartsWithText && 2 * numeric.Count(Words.IsNumber) < numeric.Count;
        }

        var isSentence = cells.Length == 1 && words.Length > 1;
        return Words.IsNumber(words[0])
            ? (isSetApart || isSentence) && !Words.AreMostlyNumbers(line)
            : isSetApart || isSentence || !layout.StartsWithText;
    }
}
