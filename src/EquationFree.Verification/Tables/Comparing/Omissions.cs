namespace EquationFree.Verification.Tables;

/// <summary>
/// What two files hold that a comparison passes over. It is named, with whether it differs. A strict comparison fails where it does,
/// unless the user left it out.
/// </summary>
internal static class Omissions
{
    public static void Account(ColumnPairs columns, Tally tally)
    {
        var (expected, actual, isStrict) = (columns.Expected, columns.Actual, columns.Options.Strict == true);
        AccountForColumns(columns, tally, isStrict);
        if (isStrict)
            CompareLines(expected.Origin, actual.Origin, columns.Options, tally);
        else
            tally.Omissions.AddRange(Lines(expected.Origin.Asides, actual.Origin.Asides, "outside the table", expected.Origin));
        tally.Omissions.AddRange(Lines(expected.Origin.Skipped, actual.Origin.Skipped, "skipped", expected.Origin));

        if (HasUnits(expected) != HasUnits(actual))
            OnlyOneHas("the units", HasUnits(expected));
        if (expected.HasHeader != actual.HasHeader && expected.Columns.Count > 0 && actual.Columns.Count > 0)
            OnlyOneHas("the header", expected.HasHeader);

        void OnlyOneHas(string what, bool isExpected)
        {
            var side = isExpected ? "expected" : "actual";
            if (isStrict)
                tally.Problem($"Only the {side} table has {what}.");
            else
                tally.Omissions.Add($"{what}, which only the {side} table has");
        }
    }

    private static bool HasUnits(Table table) => table.Columns.Any(column => column.Unit is not null);

    private static void AccountForColumns(ColumnPairs columns, Tally tally, bool isStrict)
    {
        if (tally.NotCompared.Count == 0 || (columns.Options.HasDiagnostics && !isStrict))
            return;
        var names = tally.NotCompared.ToHashSet();
        var pairs = columns.All.Concat(columns.Arrays).Where(pair => names.Contains(pair.Title)).ToLookup(pair => pair.Title);
        tally.Differing = tally.NotCompared.FindAll(name => !pairs.Contains(name) || !pairs[name].All(Agrees));
        if (!isStrict || tally.Differing.Except(columns.NamesLeftOut).ToList() is not { Count: > 0 } unnamed)
            return;
        tally.Problem($"Beside the curve, the tables differ in {Wording.List(unnamed.Select(Wording.Quote))}. "
            + "Make such a column part of the curve, or ignore it by name.");
    }

    private static bool Agrees(ColumnPair pair)
    {
        var (expected, actual) = (pair.Expected, pair.Actual);
        if (expected.Count != actual.Count || !expected.Shape.SequenceEqual(actual.Shape))
            return false;
        var tally = new Tally();
        pair.CompareUnits(tally);
        return tally.Problems.Count == 0 && Enumerable.Range(0, expected.Count).All(row => pair.Share(row, row) <= 1);
    }

    /// <summary>Holds the lines outside the tables to each other as two texts, under the general tolerances.</summary>
    private static void CompareLines(Origin expected, Origin actual, CompareOptions options, Tally tally)
    {
        var (left, right) = (expected.Asides, actual.Asides);
        if (left.AreSameAs(right))
            return;
        var lines = new Tally();
        if (left.Count == right.Count)
        {
            var tolerances = new CompareOptions { Rtol = options.Rtol, Atol = options.Atol };
            new TextPairing().Compare(new ColumnPairs(TextTable.Of(left), TextTable.Of(right), tolerances), lines);
        }
        else
        {
            lines.Problem(expected is { IsGolden: true, IsStrict: false }
                ? "The golden does not keep them, so accept it anew."
                : $"They are {Wording.Count(right.Count, "line")}, not {left.Count}{Contrast(left, right)}.");
        }

        tally.Counts(Math.Min(1, lines.ShareUsed));
        foreach (var fault in lines.Problems.Concat(lines.Worst.Select(difference => $"At {difference}.")).Take(1))
            tally.Problem($"The lines outside the table differ. {fault} To leave lines out, use --skip, or skip in a study.");
    }

    private static IEnumerable<string> Lines(Asides left, Asides right, string why, Origin expected)
    {
        if (left.Count + right.Count == 0)
            return [];
        var places = left.Count == 0 ? $"{right.Places} of the actual file"
            : right.Count == 0 ? $"{left.Places} of the expected file"
            : left.Places == right.Places ? left.Places
            : $"{left.Places} of the expected file and {right.Places} of the actual one";
        var outcome = left.AreSameAs(right) ? ", where the files agree"
            : expected.IsGolden && left.Count == 0 ? $": {Wording.Quote(right.FirstNotIn(left)!)}{(right.Count > 1 ? " and so on" : "")}"
            : $", where the files differ{Contrast(left, right)}";
        return [$"{places}, {why}{outcome}"];
    }

    private static string Contrast(Asides left, Asides right) => (left.FirstNotIn(right), right.FirstNotIn(left)) switch
    {
        ({ } was, { } now) => $": expected {Wording.Quote(was)}, actual {Wording.Quote(now)}",
        (null, { } now) => $": only the actual one has {Wording.Quote(now)}",
        ({ } was, null) => $": only the expected one has {Wording.Quote(was)}",
        _ => "",
    };
}
