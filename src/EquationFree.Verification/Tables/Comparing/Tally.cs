using EquationFree.Verification.Figures;

namespace EquationFree.Verification.Tables;

/// <summary>A value that differs from the expected one.</summary>
/// <param name="Row">Its row among the rows of data, from 1.</param>
/// <param name="Column">Its column.</param>
/// <param name="Expected">The expected value; on a curve, that at the nearest point.</param>
/// <param name="Actual">The actual value; on a curve, that at the nearest point.</param>
/// <param name="Share">The share of the tolerance that it uses: above 1 it fails, and infinity is beyond any tolerance.</param>
public sealed record Difference(int Row, string Column, string Expected, string Actual, double Share)
{
    /// <summary>What else tells where it is: its key, or its place on a curve.</summary>
    public string? Place { get; init; }

    /// <summary>The point of a curve at which it is, with the curve's ordinate.</summary>
    internal (ColumnPair Curve, double X, double Y)? Point { get; init; }

    /// <summary>What stands for its row and column: a cell of an array, or a line of a text.</summary>
    internal string? Where { get; init; }

    /// <summary>Whether both cells are text, and differ only in their digits.</summary>
    internal bool IsOfNumbersInText => Where is null && new[] { Expected, Actual }.All(cell => !IsNumber(cell) && cell.Any(char.IsDigit))
        && Expected.Where(char.IsLetter).SequenceEqual(Actual.Where(char.IsLetter));

    /// <summary>Where it is and how large, in a line.</summary>
    public override string ToString() =>
        (Where ?? Invariant($"row {Row}")) + (Place is null ? "" : $" ({Place})")
        + (Where is null ? $", column {Wording.Clip(Column)}: " : ": ")
        + $"expected {Show(Expected)}, actual {Show(Actual)}, "
        + (double.IsFinite(Share) ? Invariant($"{Share:g4} times the tolerance") : "where no difference is allowed");

    private static string Show(string cell) => IsNumber(cell) ? Wording.Clip(cell) : Wording.Quote(cell);

    private static bool IsNumber(string cell) => NumberText.TryParse(cell, out _) || NumberText.TryParseComplex(cell, out _);
}

/// <summary>What a comparison has found so far.</summary>
internal sealed class Tally
{
    public const int MostListed = 10;

    public List<string> Problems { get; } = [];

    /// <summary>The values furthest outside their tolerance, the worst first.</summary>
    public List<Difference> Worst { get; } = [];

    /// <summary>The names of the columns and arrays that were left out.</summary>
    public List<string> NotCompared { get; } = [];

    /// <summary>Those of them that differ; null if that was not looked into.</summary>
    public List<string>? Differing { get; set; }

    /// <summary>What else was left out, in words.</summary>
    public List<string> Omissions { get; } = [];

    public List<string> Cautions { get; } = [];

    /// <summary>The tolerances under which a pass would mean nothing.</summary>
    public List<(IEnumerable<ColumnPair> Columns, string Reason)> Vacuities { get; } = [];

    /// <summary>What was compared cell by cell.</summary>
    public List<Need> Needs { get; } = [];

    /// <summary>The names of the columns that were compared as curves.</summary>
    public List<string> OfCurve { get; } = [];

    public bool HasCurve => OfCurve.Count > 0;

    public bool CurvesDiffer { get; set; }

    public int LinesOfText { get; set; }

    public long Compared { get; set; }

    /// <summary>How many values are outside their tolerance. On a curve, not all of them are looked for.</summary>
    public long Outside { get; private set; }

    public double ShareUsed { get; private set; }

    /// <summary>Options under which the values would match, if there are any.</summary>
    public string? Suggestion { get; set; }

    public Func<IEnumerable<Panel>> Panels { get; set; } = () => [];

    /// <summary>The greatest share that passes.</summary>
    public double Passable { get; init; } = 1;

    /// <summary>The share up to which a value changes neither the verdict, nor the greatest share, nor the list of the worst.</summary>
    public double Negligible => Worst.Count == MostListed ? Worst[^1].Share : Math.Min(Passable, ShareUsed);

    /// <summary>Records a difference in shape, which no tolerance covers.</summary>
    public void Problem(string text) => Problems.Add(text);

    public void Vacuous(IEnumerable<ColumnPair> columns, string reason) => Vacuities.Add((columns, reason));

    /// <summary>Counts a share, and says whether its value belongs in the list of the worst.</summary>
    public bool Counts(double share)
    {
        ShareUsed = Math.Max(ShareUsed, share);
        if (share <= Passable)
            return false;
        Outside++;
        return share > Negligible;
    }

    public void List(Difference difference)
    {
        Worst.Insert(Worst.Count(listed => listed.Share >= difference.Share), difference);
        if (Worst.Count > MostListed)
            Worst.RemoveAt(MostListed);
    }

    public void Compare(ColumnPair column, int expectedRow, int actualRow, string? place)
    {
        Compared++;
        if (column.Share(expectedRow, actualRow) is var share && Counts(share))
            List(column.Differ(expectedRow, actualRow) with { Place = place });
    }
}
