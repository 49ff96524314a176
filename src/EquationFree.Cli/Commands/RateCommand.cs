using System.CommandLine;
using System.Text.Json.Nodes;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Tables;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree rate</c>.</summary>
internal sealed class RateCommand : TableCommand
{
    private readonly Argument<string> file = new("TABLE") { Description = "A table with a row for each step, count or time." };
    private readonly Option<string> x = Text("--x", "COL", "The column of the step, count or time.");
    private readonly Option<string> error = Text("--error", "COL", "The column of the errors.");
    private readonly Option<string> value = Text("--value", "COL", "A column of values, in place of errors, for Richardson's method.");
    private readonly Option<string> law = Text("--law", "power|exponential", "error ~ x^rate, the default, or error ~ exp(-rate x).");
    private readonly Option<string> expect = Text("--expect", "RATE", "The rate to check for, with its sign.");
    private readonly Option<string> within = Text("--within", "TOL", "How far from it the rate, with its error, may lie.");
    private readonly Option<string> floor = Text("--floor", "ERROR", "Leave out errors up to this. A clear floor is found unaided.");

    public RateCommand()
        : base("rate", "Measure how fast errors or values converge.")
    {
        x.Required = true;
        Define([file], [x, error, value, law, expect, within, floor]);
    }

    protected override Answer Ask(ParseResult arguments, int? headerRow)
    {
        var (steps, errors, values) = (arguments.GetValue(x)!, arguments.GetValue(error), arguments.GetValue(value));
        if (errors is null == values is null)
            throw new InputException("Give either --error COL or --value COL.");
        var level = Size(arguments, floor);
        if (level is not null && errors is null)
            throw new InputException("--floor goes with --error.");
        var (shape, expectation) = (LawOf(arguments), ExpectationOf(arguments));

        var path = arguments.GetValue(file)!;
        var table = Table.Read(path, headerRow);
        var (abscissae, ordinates) = (Numbers(table, steps, path), Numbers(table, errors ?? values!, path));
        var (rate, answer) = errors is null
            ? Describe(Richardson.Of(abscissae, ordinates, shape, table[steps].Name), steps, values!, table.Notes)
            : Describe(RateFit.Of(abscissae, ordinates, shape, level ?? 0), steps, errors, table.Notes);
        if (expectation is null)
            return answer;
        var verdict = expectation.Judge(rate);
        var word = verdict.ToString().ToLowerInvariant();
        answer.Json["verdict"] = word;
        return answer with { Passed = verdict == Verdict.Confirmed, Text = $"{answer.Text}\nA rate of {expectation}: {word}." };
    }

    private static IReadOnlyList<double> Numbers(Table table, string column, string path)
    {
        try
        {
            return table[column].Numbers;
        }
        catch (InputException refusal)
        {
            throw new InputException($"{path}: {refusal.Message}", refusal);
        }
    }

    private static (Quantity, Answer) Describe(RateFit fit, string x, string error, IEnumerable<string> notes)
    {
        var json = Json(fit.Rate, fit.LocalRates, fit.ToString());
        json["floor"] = Finite(fit.Floor);
        json["envelope"] = fit.IsEnvelope;
        json["rows_used"] = List(fit.Used, row => row + 1);
        var text = $"{RateListing.Of(fit, x, error)}{fit}";
        return (fit.Rate, new Answer(fit.Rate.IsKnown, text, json, () => new Figure("rate", "", fit.ToPanel(x, error)), notes));
    }

    private static (Quantity, Answer) Describe(Richardson result, string x, string value, IEnumerable<string> notes)
    {
        var json = Json(result.Rate, result.LocalRates, result.ToString());
        if (!result.HasErrorEstimate)
            json["rate_error"] = null;
        json["convergence"] = result.Convergence.ToString().ToLowerInvariant();
        json["limit"] = Finite(result.Limit.Value);
        json["limit_error"] = Finite(result.Limit.Error);
        json["gci"] = Finite(result.GridConvergenceIndex);
        var text = $"{RateListing.Of(result, x, value)}{result}";
        return (result.Rate, new Answer(result.Limit.IsKnown, text, json, () => new Figure("rate", "", result.ToPanel(x, value)), notes));
    }

    private static JsonObject Json(Quantity rate, IEnumerable<double> localRates, string summary) => new()
    {
        ["format"] = 1,
        ["rate"] = Finite(rate.Value),
        ["rate_error"] = Finite(rate.Error),
        ["summary"] = summary,
        ["local_rates"] = List(localRates, local => Finite(local)),
    };

    private static double? Size(ParseResult arguments, Option<string> option) => arguments.GetValue(option) is not { } text ? null
        : Number(option, text) is >= 0 and var size ? size
        : throw new InputException($"{option.Name} cannot be negative.");

    private Law LawOf(ParseResult arguments) => arguments.GetValue(law)?.ToUpperInvariant() switch
    {
        null or "POWER" => Law.Power,
        "EXPONENTIAL" => Law.Exponential,
        _ => throw new InputException($"--law is power or exponential, not '{arguments.GetValue(law)}'."),
    };

    private Expectation? ExpectationOf(ParseResult arguments) => (arguments.GetValue(expect), Size(arguments, within)) switch
    {
        (null, null) => null,
        ({ } rate, { } tolerance) => Expectation.Within(Number(expect, rate), tolerance),
        _ => throw new InputException("--expect RATE and --within TOL go together."),
    };
}
