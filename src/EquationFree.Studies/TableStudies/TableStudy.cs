using System.Globalization;
using System.Text.RegularExpressions;
using EquationFree.Studies.Sections;
using EquationFree.Studies.Toml;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.TableStudies;

/// <summary>A [[table]]: reads it, and measures the quantities NAME.WHAT.COLUMN that claims ask for.</summary>
internal sealed partial class TableStudy
{
    private static readonly string[] Fits = ["rate", "error_order", "order", "limit"];

    private readonly string name;
    private readonly Entry? x;
    private readonly RateOptions fitting;
    private readonly OrderedDictionary<string, Question> questions = [];

    public TableStudy(Entry table, string folder)
    {
        table.WithKeys(
            "name", "file", "command", "timeout", "header_row", "block", "text", "skip",
            "x", "law", "dimension", "finest", "floor", "golden");
        (name, x) = (table["name"].Text, table.Optional("x"));
        _ = x?.Text;
        fitting = Fitting(table);
        var source = new TableSource(table, folder);
        Experiment = new Experiment<Table>(name, notebook => Record(source.Read(notebook.Cancellation), notebook));
    }

    public Experiment<Table> Experiment { get; }

    public Subject Subject => new(name, Experiment, Accept);

    [GeneratedRegex(@"^(?<what>at\((?<at>[^)]*)\)|row(?<row>[0-9]+)|[^.]*)(\.(?<column>.+))?$", RegexOptions.Singleline)]
    private static partial Regex Parts();

    private static RateOptions Fitting(Entry table)
    {
        var options = new RateOptions
        {
            Law = Enum.Parse<Law>(table.Optional("law")?.OneOf("law", "power", "exponential") ?? "power", ignoreCase: true),
            Dimension = table.Optional("dimension")?.Whole(1, int.MaxValue),
            Finest = table.Optional("finest")?.Whole(2, int.MaxValue),
            Floor = table.Optional("floor")?.NotNegative ?? 0,
        };
        if (options.Law != Law.Power)
            table.Forbid("dimension", "goes with a power law");
        return options;
    }

    private static IReadOnlyList<double> Numbers(Table table, string column, Entry place)
    {
        var found = At(place, () => table.Find(column))
            ?? throw place.Error($"the table has no column '{column}'{Spelling.Advice(column, table.Names)}");
        return found.IsNumeric ? found.Numbers : throw place.Error($"the column '{column}' {found.WhyNotNumeric()}");
    }

    /// <summary>Gives a refusal its place in the study file.</summary>
    private static T At<T>(Entry place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            throw place.Error(refusal.Message, refusal);
        }
    }

    private static (Quantity, string?) Cell(IReadOnlyList<double> values, int row) => row < 0 || row >= values.Count
        ? (Quantity.Unknown, $"The table has only {Wording.Count(values.Count, "row")}.")
        : (Quantity.Exact(values[row]), double.IsFinite(values[row]) ? null : Invariant($"Row {row + 1} holds {values[row]}."));

    /// <summary>A NaN is the extreme of any column that has one: it is often the run that blew up.</summary>
    private static (Quantity, string?) Extreme(double[] values, Func<double, double> size) =>
        Cell(values, values.Length == 0 ? -1 : values.Index().MaxBy(cell => (double.IsNaN(cell.Item), size(cell.Item))).Index);

    private string? Accept(Entry quantity, string rest)
    {
        if (rest == "rows")
            return null;
        var parts = Parts().Match(rest).Groups;
        var (row, column) = (Subject.Ordinal(parts["row"]), parts["column"].Success ? parts["column"].Value : "COLUMN");
        var at = double.TryParse(parts["at"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        string[] kinds =
            ["first", "last", Invariant($"row{row}"), double.IsFinite(at) ? parts["what"].Value : "at(0)", "min", "max", "maxabs", .. Fits];
        quantity.OneOf("quantity", kinds.Select(what => $"{name}.{what}.{column}").Append($"{name}.rows"));
        var question = new Question(quantity, parts["what"].Value, column, row, at);
        if (x is null && question.NeedsAbscissa)
            throw quantity.Error($"'{quantity.Text}' needs the table '{name}' to name its abscissa, as in x = \"h\"");
        questions.TryAdd(quantity.Text, question);
        return Fits.Contains(question.What) ? quantity.Text : null;
    }

    private Table Record(Table table, Notebook notebook)
    {
        notebook.Record(name, table);
        notebook.Record($"{name}.rows", Quantity.Exact(table.RowCount));
        if (table.Notes.Count > 0)
            notebook.Setting($"{name}.reading", string.Join(' ', table.Notes));
        var abscissae = x is null ? [] : Numbers(table, x.Text, x);
        foreach (var (quantity, question) in questions)
        {
            var values = Numbers(table, question.Column, question.Place);
            if (question.NeedsAbscissa && values.Count != abscissae.Count)
                throw question.Place.Error($"'{question.Column}' and '{x!.Text}' are not of one length");
            var (value, remark) = Fits.Contains(question.What)
                ? At(question.Place, () => Fit(question, abscissae, values, table[x!.Text].Name, notebook))
                : Answer(question, abscissae, values);
            notebook.Record(quantity, value);
            if (remark is not null)
                notebook.Remark(quantity, remark);
        }

        return table;
    }

    private (Quantity Value, string? Remark) Fit(
        Question question, IReadOnlyList<double> abscissae, IReadOnlyList<double> values, string abscissa, Notebook notebook)
    {
        var options = fitting with { Refinement = Refinements.OfName(abscissa) };
        var (quantity, column) = (question.Place.Text, question.Column);
        IRate rate;
        if (question.What is "rate" or "error_order")
        {
            var fit = RateFit.Of(abscissae, values, options);
            notebook.Record(new Figure(quantity, $"The column {column}, with the fitted law.", fit.ToPanel(x!.Text, column)));
            rate = fit;
        }
        else
        {
            var trend = Richardson.Of(abscissae, values, options);
            notebook.Record(new Figure(quantity, $"The column {column}, extrapolated.", trend.ToPanel(x!.Text, column)));
            if (question.What == "limit")
                return (trend.Limit, trend.ToString());
            rate = trend;
        }

        // With a dimension, every rate is one in the cells' width.
        var isOrder = question.What == "error_order" || options.Dimension is not null;
        List<string> caveats = [.. rate.Caveats];
        if (!isOrder && rate.Warning is not null)
            caveats.Add($"{rate.Warning} To check that they fall, claim error_order.");
        notebook.Qualify(quantity, caveats);
        string?[] account = [rate.ToString(), isOrder ? OrderCheck.Describe(rate) : null, .. caveats];
        return (isOrder ? rate.Order : rate.JudgedRate, string.Join(' ', account.OfType<string>()));
    }

    private (Quantity Value, string? Remark) Answer(Question question, IReadOnlyList<double> abscissae, IReadOnlyList<double> values)
    {
        switch (question.What)
        {
            case "first" or ['r', 'o', 'w', ..]:
                return Cell(values, question.Row - 1);
            case "last":
                return Cell(values, values.Count - 1);
            case "min":
                return Extreme([.. values], value => -value);
            case "max":
                return Extreme([.. values], value => value);
            case "maxabs":
                return Extreme([.. values.Select(Math.Abs)], value => value);
            default:
                // An abscissa that was summed step by step is off in its last digits.
                var rows = abscissae.Index().Where(cell => Math.Abs(cell.Item - question.At) <= 1e-9 * Math.Abs(question.At)).ToList();
                return rows is [var only]
                    ? Cell(values, only.Index)
                    : (Quantity.Unknown, Invariant($"One row must have {x!.Text} = {question.At}, and {rows.Count} do."));
        }
    }

    private sealed record Question(Entry Place, string What, string Column, int Row, double At)
    {
        public bool NeedsAbscissa => double.IsFinite(At) || Fits.Contains(What);
    }
}
