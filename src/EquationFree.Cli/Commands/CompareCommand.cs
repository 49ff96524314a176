using System.CommandLine;
using System.Text.Json.Nodes;
using EquationFree.Verification;
using EquationFree.Verification.Tables;
using EquationFree.Verification.Tables.Folders;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree compare</c>.</summary>
internal sealed class CompareCommand : TableCommand
{
    public const string Word = "compare";

    private readonly Argument<string> expected = new("EXPECTED") { Description = "The table, file of arrays or folder that is right." };
    private readonly Argument<string> actual = new("ACTUAL") { Description = "The one to check." };
    private readonly Option<string[]> rtol = Repeatable("--rtol", "[COL=]R", "The relative tolerance, or one column's. By default 1e-9.");
    private readonly Option<string[]> atol = Repeatable("--atol", "[COL=]A", "The absolute tolerance, or one column's. By default 0.");
    private readonly Option<string[]> spanTol =
        Repeatable("--span-tol", "[COL=]S", "Add this share of the expected column's range, for signals that pass through zero.");

    private readonly Option<string[]> sigma =
        Repeatable("--sigma", "COL=ERRCOL", "Hold Monte Carlo results to their standard errors, with 0.1% of false alarms.");

    private readonly Option<string[]> ignore = Repeatable("--ignore", "COL", "Leave a column, value or array out, such as a wall time.");
    private readonly Option<string> key = Text("--key", "A[,B...]", "Pair the rows by these columns, not by their place.");
    private readonly Option<string> curve = Text("--curve", "X,Y[,Y2...]", "Compare each Y against X as a curve, however it is sampled.");
    private readonly Option<bool> text =
        new("--text") { Description = "Compare any texts: numbers within tolerance, and the rest exactly." };
    private readonly Option<bool> strict =
        new("--strict") { Description = "Fail on whatever differs and is not left out by name, such as a title or a footer." };
    private readonly Option<string[]> skip = Repeatable("--skip", "REGEX", "Leave out the lines in which this is found.");
    private readonly Option<string[]> include = Repeatable("--include", "GLOB", "In folders, compare only such files.");
    private readonly Option<string[]> exclude = Repeatable("--exclude", "GLOB", "In folders, leave out such files.");

    public CompareCommand()
        : base(Word, "Check that two tables, texts or folders are the same: |actual - expected| <= atol + rtol |expected|.") =>
        Define([expected, actual], [rtol, atol, spanTol, sigma, key, curve, ignore, strict, text, skip, include, exclude]);

    protected override Answer Ask(ParseResult arguments, ReadOptions reading)
    {
        var (left, right, options) = (arguments.GetValue(expected)!, arguments.GetValue(actual)!, OptionsOf(arguments));
        var (included, excluded) = (arguments.GetValue(include) ?? [], arguments.GetValue(exclude) ?? []);
        reading = reading with { AsText = arguments.GetValue(text), Skip = arguments.GetValue(skip) ?? [] };
        if (Directory.Exists(left) || Directory.Exists(right))
        {
            var folders = new FolderComparison(left, right, options, reading, new FileFilter(included, excluded));
            return new(folders.Matches, folders.ToString(), () => Json(folders), () => null, []) { IsUndecided = folders.IsUndecided };
        }

        if (included.Length + excluded.Length > 0)
            throw new InputException("--include and --exclude choose among the files of two folders.");
        var (comparison, notes) = TableComparison.OfFiles(left, right, options, reading);
        return new Answer(comparison.Matches, comparison.ToString(), () => Json(comparison), () => comparison.ToFigure(Name, ""), notes);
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
        ["not_compared_but_different"] = List(comparison.Differing, column => column),
        ["warnings"] = List(comparison.Warnings, warning => warning),
    };

    private static JsonObject Json(FolderComparison folders) => new()
    {
        ["format"] = 1,
        ["same"] = folders.Matches,
        ["compared"] = folders.Compared,
        ["share_used"] = Finite(folders.ShareUsed),
        ["summary"] = folders.Summary,
        ["files"] = List(folders.Files, file => new JsonObject
        {
            ["path"] = file.Path,
            ["state"] = FolderComparison.Word(file.State),
            ["same"] = file.State == FileState.Same,
            ["compared"] = file.Compared,
            ["summary"] = file.Summary,
            ["not_compared"] = List(file.NotCompared, what => what),
        }),
        ["not_compared"] = List(folders.NotCompared, what => what),
    };

    private CompareOptions OptionsOf(ParseResult arguments)
    {
        var (relative, absolute, ofSpan) = (Tolerances(arguments, rtol), Tolerances(arguments, atol), Tolerances(arguments, spanTol));
        var (defaults, errors) = (new CompareOptions(), new Dictionary<string, string>());
        foreach (var parts in (arguments.GetValue(sigma) ?? []).Select(pair => pair.Split('=')))
        {
            errors[parts[0]] = parts is [_, var column]
                ? column
                : throw new InputException("--sigma takes a column and that of its standard errors, such as mean=std.");
        }

        return new CompareOptions
        {
            Rtol = relative.General ?? defaults.Rtol,
            Atol = absolute.General ?? defaults.Atol,
            SpanTol = ofSpan.General ?? defaults.SpanTol,
            ColumnRtol = relative.ByColumn,
            ColumnAtol = absolute.ByColumn,
            ColumnSpanTol = ofSpan.ByColumn,
            Sigma = errors,
            Ignore = arguments.GetValue(ignore) ?? [],
            Strict = arguments.GetValue(strict),
            Pairing = (arguments.GetValue(key), arguments.GetValue(curve)?.Split(',')) switch
            {
                (null, null) => Pairing.ByPosition,
                ({ } columns, null) => Pairing.ByKeys(columns.Split(',')),
                (null, [var x, _, ..] and var columns) => Pairing.AsCurve(x, columns[1..]),
                (null, _) => throw new InputException("--curve takes two columns or more with commas between them, such as t,u."),
                _ => throw new InputException("--key and --curve exclude each other."),
            },
        };
    }
}
