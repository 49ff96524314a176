using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Tables;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree rate</c>.</summary>
internal sealed class RateCommand : TableCommand
{
    private readonly Argument<string> file = new("TABLE") { Description = "A table with a row for each step, count or time." };
    private readonly Option<string> x = Text("--x", "COL", "The column of the step, count or time.");
    private readonly Option<string> error = Text("--error", "COL", "The column of the errors.");
    private readonly Option<string> value = Text("--value", "COL", "A column of values, in place of errors, for Richardson's method.");
    private readonly Option<string> law = Text("--law", "power|exponential", "error ~ x^rate, the default, or error ~ exp(-rate x).");
    private readonly Option<string> order = Text("--order", "P", "Check that errors fall under refinement at this order.");
    private readonly Option<string> atLeast = Text("--at-least", "P", "Check that they fall at this order or a higher one.");
    private readonly Option<string> expect = Text("--expect", "RATE", "Check the rate in x, with its sign, whether errors fall or grow.");
    private readonly Option<string> within = Text("--within", "TOL", "How far off the order or the rate, with its error bar, may be.");
    private readonly Option<string> dimension = Text("--dimension", "D", "x counts cells in this many dimensions.");
    private readonly Option<string> finest = Text("--finest", "N", "Use only the N finest rows.");
    private readonly Option<string> floor = Text("--floor", "ERROR", "Leave out errors up to this. Unasked, only round-off is left out.");

    public RateCommand()
        : base("rate", "Measure how fast errors or values converge.")
    {
        x.Required = true;
        Define([file], [x, error, value, order, atLeast, expect, within, dimension, finest, floor, law]);
    }

    protected override Answer Ask(ParseResult arguments, ReadOptions reading)
    {
        var (steps, errors, values) = (arguments.GetValue(x)!, arguments.GetValue(error), arguments.GetValue(value));
        if (errors is null == values is null)
            throw new InputException("Give either --error COL or --value COL.");
        var (expectation, isOfOrder) = ExpectationOf(arguments);
        var options = new RateOptions
        {
            Law = LawOf(arguments),
            Floor = Size(arguments, floor) ?? 0,
            Dimension = Whole(arguments, dimension),
            Finest = Whole(arguments, finest),
        };

        var path = arguments.GetValue(file)!;
        var table = TableFile.Read(path, reading);
        var (abscissae, ordinates) = (Numbers(table, steps, path), Numbers(table, errors ?? values!, path));
        if (abscissae.Count != ordinates.Count)
            throw new InputException($"{path}: '{steps}' and '{errors ?? values}' are not of one length.");
        options = options with { Refinement = Refinements.OfName(table[steps].Name) };
        var (rate, answer) = errors is null
            ? Describe(Richardson.Of(abscissae, ordinates, options), steps, values!, table.Notes)
            : Describe(RateFit.Of(abscissae, ordinates, options), steps, errors, table.Notes);

        // Where x is a step, the order is the rate, and is not said twice.
        var showsOrder = isOfOrder || (rate.Rate.IsKnown && rate.Order.Value > 0 && rate.Order.Value != rate.Rate.Value);
        string?[] lines =
        [
            answer.Text,
            showsOrder ? OrderCheck.Describe(rate) : null,
            isOfOrder || rate.Warning is null ? null : $"Warning: {rate.Warning} To check that they fall, use --order.",
        ];
        answer = answer with { Text = string.Join('\n', lines.OfType<string>()) };
        if (expectation is null)
            return answer;
        var verdict = expectation.Judge(isOfOrder ? rate.Order : rate.JudgedRate);
        var word = verdict.ToString().ToLowerInvariant();
        var json = answer.Json();
        json["verdict"] = word;
        var text = $"{answer.Text}\n{(isOfOrder ? "An order" : "A rate")} of {expectation}: {word}.";
        return answer with { Passed = verdict == Verdict.Confirmed, Text = text, Json = () => json };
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

    private static (IRate, Answer) Describe(RateFit fit, string x, string error, IEnumerable<string> notes)
    {
        var json = Json(fit, fit.LocalRates);
        json["floor"] = Finite(fit.Floor);
        json["envelope"] = fit.IsEnvelope;
        json["rows_used"] = List(fit.Used, row => row + 1);
        var text = $"{RateListing.Of(fit, x, error)}{fit}";
        return (fit, new Answer(fit.Rate.IsKnown, text, () => json, () => new Figure("rate", "", fit.ToPanel(x, error)), notes));
    }

    private static (IRate, Answer) Describe(Richardson result, string x, string value, IEnumerable<string> notes)
    {
        var json = Json(result, result.LocalRates);
        json["convergence"] = result.Convergence.ToString().ToLowerInvariant();
        json["limit"] = Finite(result.Limit.Value);
        json["limit_error"] = Finite(result.Limit.Error);
        json["gci"] = Finite(result.GridConvergenceIndex);
        var text = $"{RateListing.Of(result, x, value)}{result}";
        return (result, new Answer(result.Limit.IsKnown, text, () => json, () => new Figure("rate", "", result.ToPanel(x, value)), notes));
    }

    private static JsonObject Json(IRate rate, IEnumerable<double> localRates) => new()
    {
        ["format"] = 1,
        ["rate"] = Finite(rate.Rate.Value),
        ["rate_error"] = rate.HasErrorBar ? Finite(rate.Rate.Error) : null,
        ["order"] = Finite(rate.Order.Value),
        ["order_error"] = rate.HasErrorBar ? Finite(rate.Order.Error) : null,
        ["summary"] = rate.ToString(),
        ["warnings"] = List(new[] { rate.Warning, rate.WhyNoOrder }.OfType<string>().Concat(rate.Caveats), warning => warning),
        ["local_rates"] = List(localRates, local => Finite(local)),
    };

    private static int? Whole(ParseResult arguments, Option<string> option) => arguments.GetValue(option) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new InputException($"{option.Name} takes a whole number, not '{text}'.");

    private static double? Size(ParseResult arguments, Option<string> option) => arguments.GetValue(option) is not { } text ? null
        : Number(option, text) is >= 0 and var size ? size
        : throw new InputException($"{option.Name} cannot be negative.");

    private Law LawOf(ParseResult arguments) => arguments.GetValue(law)?.ToUpperInvariant() switch
    {
        null or "POWER" => Law.Power,
        "EXPONENTIAL" => Law.Exponential,
        _ => throw new InputException($"--law is power or exponential, not '{arguments.GetValue(law)}'."),
    };

    private (Expectation? Expectation, bool IsOfOrder) ExpectationOf(ParseResult arguments) =>
        (arguments.GetValue(order), arguments.GetValue(atLeast), arguments.GetValue(expect), Size(arguments, within)) switch
        {
            (null, null, null, null) => (null, false),
            ({ } wanted, null, null, { } tolerance) => (OrderCheck.Within(Number(order, wanted), tolerance), true),
            (null, { } least, null, var tolerance) => (OrderCheck.AtLeast(Number(atLeast, least) - (tolerance ?? 0)), true),
            (null, null, { } rate, { } tolerance) => (OrderCheck.RateWithin(Number(expect, rate), tolerance), false),
            (null, null, not null, null) => throw new InputException("--expect RATE and --within TOL go together."),
            (_, null, null, _) => throw new InputException("--order P and --within TOL go together."),
            _ => throw new InputException("Give one of --order, --at-least and --expect."),
        };
}
