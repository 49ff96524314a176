namespace EquationFree.Verification.Tables;

/// <summary>Lines of a file that are no part of its table, such as titles, comments and footers.</summary>
internal sealed class Asides
{
    private readonly List<NumberedLine> lines = [];

    /// <summary>The lines in the order of the file, without the space around them.</summary>
    public IEnumerable<NumberedLine> Lines => lines.OrderBy(aside => aside.Line);

    public int Count => lines.Count;

    /// <summary>The lines in words, such as "lines 1-3, 12".</summary>
    public string Places
    {
        get
        {
            var runs = Lines.Select((aside, index) => (aside.Line, Run: aside.Line - index)).GroupBy(each => each.Run, each => each.Line)
                .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}"));
            return $"{(Count == 1 ? "line" : "lines")} {Wording.List(runs.ToList())}";
        }
    }

    private IEnumerable<string> Texts => Lines.Select(aside => aside.Text);

    public void Add(int line, ReadOnlySpan<char> text) => lines.Add(new(line, text.Trim().ToString()));

    public bool AreSameAs(Asides other) => Count == other.Count && Texts.SequenceEqual(other.Texts);

    /// <summary>The first line that the other file lacks; null if there is none.</summary>
    public string? FirstNotIn(Asides other) => Texts.Except(other.Texts).FirstOrDefault();
}
