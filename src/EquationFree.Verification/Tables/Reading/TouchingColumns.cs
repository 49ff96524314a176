using System.Buffers;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Parts numbers that Fortran printed in fields of fixed width, and that fill them so that no space is left between.</summary>
/// <param name="head">The file's first records.</param>
internal sealed partial class TouchingColumns(IReadOnlyList<NumberedLine> head)
{
    private static readonly SearchValues<char> OfNumbers = SearchValues.Create("0123456789.+-EeDd");

    // A row of numbers that stand apart, if all such rows end their numbers in the same places.
    private readonly Lazy<string?> model = new(() => Model(head));

    /// <summary>Whether a record has a word that is made as numbers are, but is none.</summary>
    public static bool MayTouch(string record) => !Comments.IsComment(record) && !record.AsSpan().ContainsAny(",;\t|\"")
        && Array.Exists(Fields(record), word => !word.AsSpan().ContainsAnyExcept(OfNumbers) && !Words.IsNumber(word));

    /// <summary>The record with spaces between its numbers.</summary>
    public string Open(string record) => ByWidths(record.TrimEnd()) ?? string.Join(' ', record.Split(' ').Select(BySigns));

    /// <summary>A minus sign starts a number if a decimal point follows. Else it is in an exponent, as in 0.577-104.</summary>
    private static string BySigns(string word) =>
        SignOfNext().Split(word) is var numbers && numbers.All(Words.IsNumber) ? string.Join(' ', numbers) : word;

    private static string? Model(IReadOnlyList<NumberedLine> head)
    {
        var rows = head.Select(record => record.Text.TrimEnd()).Where(text => text.Contains('.') && Fields(text).All(Words.IsNumber));
        var fullest = rows.GroupBy(text => Fields(text).Length).MaxBy(same => same.Key)?.ToList();
        return fullest?.TrueForAll(text => Ends(text).SequenceEqual(Ends(fullest[0]))) == true ? fullest[0] : null;
    }

    private static string[] Fields(string row) => row.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<int> Ends(string row) =>
        Enumerable.Range(1, row.Length).Where(end => row[end - 1] != ' ' && (end == row.Length || row[end] == ' '));

    [GeneratedRegex(@"(?<=[0-9.])(?=-[0-9]*\.)")]
    private static partial Regex SignOfNext();

    /// <summary>Null unless the record is as long as the model, has its decimal points in the same places, and is all numbers.</summary>
    private string? ByWidths(string record)
    {
        if (model.Value is not { } row || row.Length != record.Length)
            return null;
        if (row.Zip(record).Any(pair => pair.First == '.' != (pair.Second == '.')))
            return null;
        string[] numbers = [.. Ends(row).Prepend(0).Zip(Ends(row), (start, end) => record[start..end].TrimStart())];
        return numbers.All(number => Words.IsNumber(number) && !number.Contains(' ')) ? string.Join(' ', numbers) : null;
    }
}
