using System.Text;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>Numbers in brackets, such as the vector (1 2 3) or the tensor ((1 2) (3 4)). Each number gets a column of its own.</summary>
internal static partial class Brackets
{
    // Stands, once for each of its numbers, for a group while a row is split. It is of private use, so no file holds it.
    private const char Stand = '\uE000';

    /// <summary>The record with the numbers of each group as cells.</summary>
    public static string Open(string record, char separator) => Replace(record, numbers => string.Join(separator, numbers));

    /// <summary>The layout of a table whose rows all have brackets in the same places; null for any other.</summary>
    public static Layout? FindLayout(List<NumberedLine> records, string source, int? headerRow)
    {
        List<NumberedLine> Rewritten(Func<string, string> rewrite) =>
            records.ConvertAll(record => Comments.IsComment(record.Text) ? record : record with { Text = rewrite(record.Text) });
        var closed = Rewritten(text => Replace(text, _ => "0"));
        if (closed.SequenceEqual(records))
            return null;

        // Codes that write brackets may put tabs in the rows and only spaces in the header.
        var outer = Head.Of(closed);
        if (outer.Splitter.Separator == '\t' && outer.FirstData == 0 && !outer.Comments.Exists(comment => comment.Text.Contains('\t')))
            outer = new Head(Splitter.Spaces, closed, byFirstRules: false);
        if (GroupSizes(records, outer) is not { } sizes)
            return null;

        // The header names either each number or each group. If a line fits each, the upper one is a title.
        var separator = outer.Splitter.Separator == Splitter.None ? Splitter.Spaces : outer.Splitter.Separator;
        var inner = new Head(separator, Rewritten(text => Open(text, separator)), byFirstRules: false);
        var (byNumber, byGroup) = (Named(inner), Named(outer));
        var layout = byNumber is not null && !(byGroup?.HeaderLines.Min() > byNumber.HeaderLines.Min())
            ? byNumber with { Names = [.. byNumber.Names.Select(WithoutStrayBrackets)] }
            : byGroup is not null ? Spread(byGroup, sizes, separator)
            : new HeaderFinder(inner, source).Find(headerRow);
        string[] doubt = sizes.Contains(1) ? [$"{source}: a lone number in brackets is read as it stands, not as a negative one."] : [];
        return layout with { HasBrackets = true, Notes = [.. layout.Notes, .. doubt] };

        Layout? Named(Head head) => HeaderFinder.TryFind(head, source, headerRow) is { HasNames: true } found ? found : null;
    }

    /// <summary>
    /// How many numbers each cell holds in brackets; null unless the rows agree. A column that has both 1.5 and (1.5) is left as it is,
    /// since accountants mean -1.5.
    /// </summary>
    private static int[]? GroupSizes(List<NumberedLine> records, Head outer)
    {
        var dataLines = outer.Rows.Skip(outer.FirstData).Where(outer.IsData).Select(row => row.Line).ToHashSet();
        var rows = records.Where(record => dataLines.Contains(record.Line))
            .Select(record => outer.Splitter.Cells(Replace(record.Text, numbers => new string(Stand, numbers.Length)))).ToList();
        var sizes = new int[outer.Filled];
        for (var column = 0; column < sizes.Length; column++)
        {
            var cells = rows.Select(row => row.ElementAtOrDefault(column) ?? "")
                .Where(cell => cell.Contains(Stand) || Words.IsNumber(cell));
            var found = cells.Select(cell => cell.Contains(Stand) ? (cell.Trim(Stand) == "" ? cell.Length : -1) : 0).Distinct().ToList();
            if (found is not ([] or [>= 0]))
                return null;
            sizes[column] = found.FirstOrDefault();
        }

        return sizes.Any(size => size > 0) ? sizes : null;
    }

    private static Layout Spread(Layout byGroup, int[] sizes, char separator)
    {
        int Size(int column) => Math.Max(1, sizes.ElementAtOrDefault(column));
        T[] Repeated<T>(T[] items) => [.. items.SelectMany((item, column) => Enumerable.Repeat(item, Size(column)))];
        return byGroup with
        {
            Splitter = new Splitter(separator),
            Names = [.. byGroup.Names.SelectMany((name, column) => Components(name, Size(column)))],
            Units = Repeated(byGroup.Units),
            IsNumeric = Repeated(byGroup.IsNumeric),
        };
    }

    /// <summary>U becomes U.1 to U.3, and force(pressure viscous) becomes force.pressure.1 to force.viscous.3.</summary>
    private static IEnumerable<string> Components(string name, int count)
    {
        if (count == 1 || name == "")
            return Enumerable.Repeat(name, count);
        var stem = NameWithParts().Match(name);
        var parts = Words.Of(stem.Groups["parts"].Value);
        return parts.Length > 1 && count % parts.Length == 0
            ? parts.SelectMany(part => Components($"{stem.Groups["stem"].Value}.{part}".TrimStart('.'), count / parts.Length))
            : Enumerable.Range(1, count).Select(index => Invariant($"{name}.{index}"));
    }

    private static string WithoutStrayBrackets(string name) => name.Contains('(') == name.Contains(')') ? name : name.Trim('(', ')');

    /// <summary>Replaces each group that stands alone and holds only numbers, with the quotation marks around it.</summary>
    private static string Replace(string record, Func<string[], string> replacement)
    {
        var (result, copied) = (new StringBuilder(), 0);
        for (var at = 0; record.AsSpan(at).IndexOfAny("([{") is >= 0 and var offset;)
        {
            var (start, end) = (at + offset, EndOfGroup(record, at + offset));
            if (end < 0)
                break;
            var numbers = Words.Of(record[start..end]);
            if (start > copied && end < record.Length && record[start - 1] == '"' && record[end] == '"')
                (start, end) = (start - 1, end + 1);
            if (IsGap(record, start - 1) && IsGap(record, end) && numbers.Length > 0 && numbers.All(Words.IsNumber))
            {
                result.Append(record, copied, start - copied).Append(replacement(numbers));
                copied = end;
            }

            at = end;
        }

        return copied == 0 ? record : result.Append(record, copied, record.Length - copied).ToString();
    }

    private static bool IsGap(string record, int at) => at < 0 || at >= record.Length || record[at] is ' ' or '\t' or ',' or ';' or '|';

    private static int EndOfGroup(string record, int start)
    {
        for (var (at, depth) = (start, 0); at < record.Length; at++)
        {
            depth += record[at] switch { '(' or '[' or '{' => 1, ')' or ']' or '}' => -1, _ => 0 };
            if (depth == 0)
                return at + 1;
        }

        return -1;
    }

    [GeneratedRegex(@"^(?<stem>[^()]*?) ?\((?<parts>[^()]*)\)$")]
    private static partial Regex NameWithParts();
}
