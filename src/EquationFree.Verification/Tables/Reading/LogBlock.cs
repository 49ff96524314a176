using System.Text;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Cuts from a log the table whose header starts with a word. All other lines become asides.</summary>
internal sealed class LogBlock(string word, string source, Asides asides)
{
    private readonly string[] start = Words.Of(word);
    private readonly StringBuilder table = new();

    // A line that starts with the word, and the rules and units under it. It is a header only if a row comes next.
    private readonly List<NumberedLine> heading = [];
    private string[] names = [];
    private int linesWritten;
    private State state;

    private enum State
    {
        Outside,
        AmongRows,

        /// <summary>Under a line such as a warning, after which the rows may go on.</summary>
        Interrupted,
    }

    public int HeaderLine { get; private set; }

    /// <summary>The table's text, with each line at its own number.</summary>
    public string Cut(Records log)
    {
        while (log.TryReadLine(out var line))
            Take(line.ToString(), log.Line);
        DropHeading();
        return HeaderLine > 0
            ? table.ToString()
            : throw new InputException($"{source}: no line that starts with {Wording.Quote(word)} has rows of numbers under it.");
    }

    private static string[] WordsOf(string line) => Words.Of(Comments.IsComment(line) ? Comments.WithoutSign(line) : line);

    private static bool IsRow(string line, string[] header) => !Comments.IsComment(line) && Words.Of(line) is [var first, ..] words
        && (Words.AreMostlyNumbers(line) ? Words.IsNumber(first) || words.Length == header.Length
            : words.Length == header.Length && Words.IsNumber(first));

    private void Take(string text, int line)
    {
        var words = WordsOf(text);
        if (words.Length == 0)
        {
            state = state == State.AmongRows ? State.Interrupted : State.Outside;
        }
        else if (heading.Count > 0 && IsRow(text, WordsOf(heading[0].Text)))
        {
            OpenBlock();
            Write(text, line);
        }
        else if (words.AsSpan().StartsWith(start) && !(state == State.AmongRows && IsRow(text, names)))
        {
            DropHeading();
            heading.Add(new(line, text));
            state = state == State.Outside ? state : State.Interrupted;
        }
        else if (heading.Count > 0 && (Words.IsRule(text) || (heading.Count < 3 && words.All(HeadRow.IsUnit))))
        {
            heading.Add(new(line, text));
        }
        else
        {
            DropHeading();
            TakeWithinBlock(text, words, line);
        }
    }

    private void TakeWithinBlock(string text, string[] words, int line)
    {
        var resumes = state == State.Interrupted && words.Length == names.Length && words.All(Words.IsNumber) && !Comments.IsComment(text);
        if (resumes || (state == State.AmongRows && IsRow(text, names)))
        {
            state = State.AmongRows;
            Write(text, line);
            return;
        }

        if (!Words.IsRule(text))
            asides.Add(line, text);
        var headsAnotherTable = words.Length == names.Length && !words.Any(Words.IsNumber) && !words[0].EndsWith(':');
        state = state == State.Outside || headsAnotherTable ? State.Outside : State.Interrupted;
    }

    private void OpenBlock()
    {
        var (line, text) = heading[0];
        if (HeaderLine == 0)
        {
            (HeaderLine, names) = (line, WordsOf(text));
            heading.ForEach(each => Write(each.Text, each.Line));
        }
        else if (!WordsOf(text).SequenceEqual(names))
        {
            throw new InputException(
                Invariant($"{source}: lines {HeaderLine} and {line} head different tables that start with {Wording.Quote(word)}. ")
                + "Give as many words of the header as tell them apart, or compare the files with --text.");
        }

        heading.Clear();
        state = State.AmongRows;
    }

    private void DropHeading()
    {
        heading.ForEach(each => asides.Add(each.Line, each.Text));
        heading.Clear();
    }

    private void Write(string text, int line)
    {
        table.Append('\n', line - 1 - linesWritten).Append(text).Append('\n');
        linesWritten = line;
    }
}
