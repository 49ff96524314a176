using System.CommandLine;
using System.Text.Json.Nodes;
using EquationFree.Verification;
using EquationFree.Verification.Tables;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree compare</c>.</summary>
internal sealed class CompareCommand : TableCommand
{
    private readonly Argument<string> expected = new("EXPECTED") { Description = "The table that is right." };
    private readonly Argument<string> actual = new("ACTUAL") { Description = "The table to check." };
    private readonly Option<string[]> rtol = Repeatable("--rtol", "[COL=]R", "The relative tolerance, or one column's. By default 1e-9.");
    private readonly Option<string[]> atol = Repeatable("--atol", "[COL=]A", "The absolute tolerance, or one column's. By default 0.");
    private readonly Option<string[]> ignore = Repeatable("--ignore", "COL", "Leave a column out, such as a wall time.");
    private readonly Option<string> key = Text("--key", "COL", "Pair the rows by this column, not by their place.");
    private readonly Option<string> curve = Text("--curve", "X,Y", "Compare the curve that two columns trace, however it is sampled.");

    public CompareCommand()
        : base("compare", "Check that two tables are the same: |actual - expected| <= atol + rtol |expected|.") =>
        Define([expected, actual], [rtol, atol, key, curve, ignore]);

    protected override Answer Ask(ParseResult arguments, int? headerRow)
    {
        var (relative, absolute, defaults) = (Tolerances(arguments, rtol), Tolerances(arguments, atol), new CompareOptions());
        var options = new CompareOptions
        {
            Rtol = relative.General ?? defaults.Rtol,
            Atol = absolute.General ?? defaults.Atol,
            ColumnRtol = relative.ByColumn,
            ColumnAtol = absolute.ByColumn,
            Ignore = arguments.GetValue(ignore) ?? [],
            Pairing = (arguments.GetValue(key), arguments.GetValue(curve)?.Split(',')) switch
            {
                (null, null) => Pairing.ByPosition,
                ({ } column, null) => Pairing.ByKey(column),
                (null, [var x, var y]) => Pairing.AsCurve(x, y),
                (null, _) => throw new InputException("--curve takes two columns with a comma between them, such as t,u."),
                _ => throw new InputException("--key and --curve exclude each other."),
            },
        };
        var (comparison, notes) = TableComparison.OfFiles(arguments.GetValue(expected)!, arguments.GetValue(actual)!, options, headerRow);
        return new Answer(comparison.Matches, comparison.ToString(), Json(comparison), () => comparison.ToFigure(Name, ""), notes);
    }

    private static Option<string[]> Repeatable(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static (double? General, Dictionary<string, double> ByColumn) Tolerances(ParseResult arguments, Option<string[]> option)
    {
        var (general, byColumn) = ((double?)null, new Dictionary<string, double>());
        foreach (var text in arguments.GetValue(option) ?? [])
        {
            if (text.LastIndexOf('=') is >= 0 and var at)
                byColumn[text[..at]] = Number(option, text[(at + 1)..]);
            else
                general = Number(option, text);
        }

        return (general, byColumn);
    }

    private static JsonObject Json(TableComparison comparison) => new()
    {
        ["format"] = 1,
        ["same"] = comparison.Matches,
        ["compared"] = comparison.Compared,
        ["share_used"] = Finite(comparison.ShareUsed),
        ["problems"] = List(comparison.Problems, problem => problem),
        ["worst"] = List(comparison.Worst, difference => new JsonObject
        {
            ["row"] = difference.Row,
            ["place"] = difference.Place,
            ["column"] = difference.Column,
            ["expected"] = difference.Expected,
            ["actual"] = difference.Actual,
            ["share_used"] = Finite(difference.Share),
        }),
        ["would_pass_with"] = comparison.Suggestion,
        ["not_compared"] = List(comparison.NotCompared, column => column),
    };
}
