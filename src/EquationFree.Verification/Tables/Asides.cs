namespace EquationFree.Verification.Tables;

/// <summary>The titles, comments, footers and skipped lines of a file: where they are, and enough of them to tell if they change.</summary>
internal sealed class Asides
{
    private const int MostKept = 1000, MostCharactersKept = 500;

    private readonly List<int> lines = [];
    private readonly List<NumberedLine> kept = [];
    private long checksum;

    /// <summary>The numbers of the lines, in ascending order.</summary>
    public IEnumerable<int> Lines => lines.Order();

    public int Count => lines.Count;

    /// <summary>The lines in words, such as "lines 1-3, 12".</summary>
    public string Places
    {
        get
        {
            var runs = Lines.Select((line, index) => (Line: line, Run: line - index)).GroupBy(each => each.Run, each => each.Line)
                .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}"));
            return $"{(Count == 1 ? "line" : "lines")} {Wording.List(runs.ToList())}";
        }
    }

    public void Add(int line, ReadOnlySpan<char> text)
    {
        text = text.Trim();
        lines.Add(line);
        checksum += string.GetHashCode(text);
        if (kept.Count < MostKept)
            kept.Add(new(line, text[..Math.Min(text.Length, MostCharactersKept)].ToString()));
    }

    public bool AreSameAs(Asides other) => Count == other.Count && checksum == other.checksum;

    /// <summary>The first line that the other file lacks; null if none is known.</summary>
    public string? FirstNotIn(Asides other) =>
        kept.OrderBy(aside => aside.Line).Select(aside => aside.Text).Except(other.kept.Select(aside => aside.Text)).FirstOrDefault();
}
