using EquationFree.Verification.Tables;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Verification.Golden;

/// <summary>
/// The format of a golden: CSV under comments that give its version, what checks it, why it was accepted, whether it is strict,
/// and its units. Values, arrays and, if it is strict, the lines outside the table follow it as comments.
/// </summary>
internal static class GoldenFile
{
    public const string Verified = ".verified.csv";
    public const string Received = ".received.csv";

    private const string OwnerMark = "# checked by: ";
    private const string ReasonMark = "# reason: ";
    private const string DoubtsMark = "# in this run: ";

    public static string Write(Table table, string? owner, bool isStrict, string? reason = null) =>
        Invariant($"{TableReader.GoldenMark}{TableReader.GoldenFormat}\n")
        + (owner is null ? "" : $"{OwnerMark}{CellGuard.InComment(OneLine(owner))}\n")
        + (reason is null ? "" : $"{ReasonMark}{CellGuard.InComment(OneLine(reason))}\n")
        + (isStrict ? $"{TableReader.StrictMark}\n" : "")
        + (table.Columns.All(column => column.Unit is null)
            ? ""
            : TableReader.UnitsMark + CsvWriter.Row(table.Columns.Select(column => OneLine(column.Unit ?? ""))))
        + table.ToCsv() + StoredArrays.Write(table.Arrays) + (isStrict ? StoredArrays.Write(table.Origin.Asides) : "");

    public static string? OwnerOf(string path) => Comment(path, OwnerMark);

    /// <summary>Notes, under the first line of a received table, what speaks against it.</summary>
    public static void AddDoubts(string path, IEnumerable<string> doubts)
    {
        var text = File.ReadAllText(path);
        WholeFile.Write(path, text.Insert(text.IndexOf('\n') + 1, $"{DoubtsMark}{CellGuard.InComment(OneLine(Wording.List(doubts)))}\n"));
    }

    public static string? DoubtsOf(string path) => Comment(path, DoubtsMark);

    /// <summary>Refuses a golden that a later release wrote, so that it is neither misread nor replaced.</summary>
    public static void CheckFormat(string path) => TableReader.CheckFormat(Comments(path).FirstOrDefault() ?? "", path);

    public static string OneLine(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(c => Wording.IsHidden(c) ? ' ' : c)).Trim();

    private static string? Comment(string path, string mark) =>
        Comments(path).FirstOrDefault(line => line.StartsWith(mark, StringComparison.Ordinal))?[mark.Length..];

    private static List<string> Comments(string path) =>
        File.Exists(path) ? [.. File.ReadLines(path).TakeWhile(line => line.StartsWith('#')).Take(3)] : [];
}
