using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using EquationFree.Reporting;
using EquationFree.Reporting.Formats;
using EquationFree.Verification;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Cli.Commands;

/// <summary>A command that reads tables and answers in words, in JSON or with a plot: what <c>compare</c> and <c>rate</c> share.</summary>
internal abstract class TableCommand : Command
{
    private readonly Option<string> headerRow =
        Text("--header-row", "N", "The line of the column names, from 1, or 0 for none; needed only where that is ambiguous.");

    private readonly Option<string> block = Text("--block", "WORD", "Read, from a log, the table whose header starts with this word.");
    private readonly Option<string> plot = Text("--plot", "FILE", "Save a plot, as .png or .svg.");
    private readonly Option<bool> json = new("--json") { Description = "Print the result as a JSON object." };

    protected TableCommand(string name, string description)
        : base(name, description) => SetAction(Run);

    protected static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    protected static double Number(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new InputException($"{option.Name} takes a number such as 0.5 or 1e-6, not '{text}'.");

    /// <summary>JSON has no NaN and no infinity.</summary>
    protected static JsonNode? Finite(double? number) => number is { } value && double.IsFinite(value) ? value : null;

    protected static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];

    /// <summary>Adds a command's own arguments and options, and the shared ones after them.</summary>
    protected void Define(Argument[] arguments, Option[] options)
    {
        Array.ForEach(arguments, Add);
        Array.ForEach([.. options, block, headerRow, plot, json], Add);
    }

    protected abstract Answer Ask(ParseResult arguments, ReadOptions reading);

    private static int? Line(string? text) => text is null ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var line) ? line
        : throw new InputException($"--header-row takes a line number from 1, or 0 for none, not '{text}'.");

    private int Run(ParseResult arguments)
    {
        var (output, error) = (arguments.InvocationConfiguration.Output, arguments.InvocationConfiguration.Error);
        var answer = Ask(arguments, new ReadOptions { HeaderRow = Line(arguments.GetValue(headerRow)), Block = arguments.GetValue(block) });
        foreach (var note in answer.Notes)
            error.WriteLine($"eqfree: {Printable.Of(note)}");
        if (arguments.GetValue(plot) is { } path)
        {
            if (answer.Figure() is { } figure)
                FigureRenderer.Save(figure, path);
            else
                error.WriteLine("eqfree: There are no numbers to plot.");
        }

        output.WriteLine(arguments.GetValue(json) ? answer.Json().ToString() : Printable.Of(answer.Text));
        return answer.Passed ? ExitStatus.Passed : answer.IsUndecided ? ExitStatus.BadInput : ExitStatus.Failed;
    }

    protected sealed record Answer(bool Passed, string Text, Func<JsonObject> Json, Func<Figure?> Figure, IEnumerable<string> Notes)
    {
        /// <summary>Whether it is bad input that stands against a pass, and not a difference.</summary>
        public bool IsUndecided { get; init; }
    }
}
