namespace EquationFree.Verification.Tables;

/// <summary>Says what two files hold, besides columns, that a comparison does not look at.</summary>
internal static class Omissions
{
    public static IEnumerable<string> Of(Table expected, Table actual)
    {
        if (Lines(expected.Origin, actual.Origin) is { } lines)
            yield return lines;
        if (expected.Origin.Unread.Union(actual.Origin.Unread).ToList() is { Count: > 0 } unread)
            yield return $"{Wording.List(unread.Select(Wording.Quote))}, which only refer to other arrays";
        if (HasUnits(expected) != HasUnits(actual))
            yield return $"the units, which only the {(HasUnits(expected) ? "expected" : "actual")} table has";
        if (expected.HasHeader != actual.HasHeader && expected.Columns.Count > 0 && actual.Columns.Count > 0)
            yield return $"the header, which only the {(expected.HasHeader ? "expected" : "actual")} table has";
    }

    private static bool HasUnits(Table table) => table.Columns.Any(column => column.Unit is not null);

    private static string? Lines(Origin expected, Origin actual)
    {
        var (left, right) = (expected.Asides, actual.Asides);
        if (left.Count + right.Count == 0)
            return null;
        var places = left.Count == 0 ? $"{right.Places} of the actual file"
            : right.Count == 0 ? $"{left.Places} of the expected file"
            : left.Lines.SequenceEqual(right.Lines) ? left.Places
            : $"{left.Places} of the expected file and {right.Places} of the actual one";
        var what = $"{places}, {(actual.IsText ? "skipped" : "outside the table")}";
        if (left.AreSameAs(right))
            return what;
        return (left.FirstNotIn(right), right.FirstNotIn(left)) switch
        {
            ({ } was, { } now) => $"{what}, where the files differ: expected {Wording.Quote(was)}, actual {Wording.Quote(now)}",
            (null, { } now) when expected.IsGolden => $"{what}: {Wording.Quote(now)}{(right.Count > 1 ? " and so on" : "")}",
            (null, { } now) => $"{what}, where the files differ: only the actual one has {Wording.Quote(now)}",
            ({ } was, null) => $"{what}, where the files differ: only the expected one has {Wording.Quote(was)}",
            _ => $"{what}, where the files differ",
        };
    }
}
