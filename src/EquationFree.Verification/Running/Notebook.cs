using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Running;

/// <summary>Where one experiment records what it finds. What was recorded is kept if the experiment later fails. Not thread-safe.</summary>
public sealed class Notebook
{
    private readonly IReadOnlyDictionary<Experiment, Notebook> needs;
    private readonly Action<string> progress;

    internal Notebook(IReadOnlyDictionary<Experiment, Notebook> needs, Action<string> progress, CancellationToken cancellation) =>
        (this.needs, this.progress, Cancellation) = (needs, progress, cancellation);

    /// <summary>Set when the user stops the run.</summary>
    public CancellationToken Cancellation { get; }

    internal object? Result { get; set; }

    /// <summary>What progress says of the work when it has finished, if anything.</summary>
    internal string? Done { get; set; }

    internal string? Failure { get; private set; }

    internal OrderedDictionary<string, Quantity> Quantities { get; } = [];

    internal OrderedDictionary<string, Table> Tables { get; } = [];

    internal OrderedDictionary<string, string> Settings { get; } = [];

    internal Dictionary<string, string> Remarks { get; } = [];

    internal Dictionary<string, string[]> Caveats { get; } = [];

    /// <summary>For a quantity that is the difference of two measurements: those, in words, to be printed in its place.</summary>
    internal Dictionary<string, string> Readings { get; } = [];

    internal Dictionary<string, Interpretation[]> Interpretations { get; } = [];

    internal List<Figure> Figures { get; } = [];

    internal List<Finding> Findings { get; } = [];

    internal List<Overview> Overviews { get; } = [];

    /// <summary>Tables of the steps that the experiment tried, all with the same columns.</summary>
    internal List<Table> Traces { get; } = [];

    /// <summary>The result of an experiment that this one was declared to need.</summary>
    public T ResultOf<T>(Experiment<T> experiment) => needs.TryGetValue(experiment, out var notebook)
        ? (T)notebook.Result!
        : throw new InvalidOperationException($"'{experiment.Name}' is not among the experiment's needs.");

    /// <summary>Records a quantity under a name that is unique in the study.</summary>
    public void Record(string name, Quantity quantity) => Quantities.Add(name, quantity);

    /// <summary>Records a table, which a report writes as tables/NAME.csv.</summary>
    public void Record(string name, Table table) => Tables.Add(name, table);

    /// <summary>Records a figure.</summary>
    public void Record(Figure figure) => Figures.Add(figure);

    /// <summary>Records something that a reader should learn first.</summary>
    public void Record(Finding finding) => Findings.Add(finding);

    /// <summary>Adds to the claims on a quantity what is true instead, what to change, or why it could not be measured.</summary>
    public void Remark(string quantity, string text) => Remarks[quantity] = text;

    /// <summary>Records a setting, a seed or a cost for the report's provenance.</summary>
    public void Setting(string name, object value) => Settings[name] = Invariant($"{value}");

    /// <summary>Says what long work is doing now. Safe to call from any thread.</summary>
    public void Progress(string message) => progress(message);

    /// <summary>Fails the run, whatever the verdicts, and skips the experiments that need this one.</summary>
    public void Fail(string reason) => Failure ??= reason;

    /// <summary>
    /// Says what a verdict on a quantity does not cover. Unlike a remark, this is shown on the terminal beside a pass too.
    /// </summary>
    internal void Qualify(string quantity, IEnumerable<string> caveats) => Caveats[quantity] = [.. caveats];

    /// <summary>Records a quantity that depends on a choice which its claim leaves open. Its error bar spans all that were tried.</summary>
    internal void Vary(string quantity, IEnumerable<Interpretation> interpretations)
    {
        Interpretations.Add(quantity, [.. interpretations]);
        Record(quantity, Interpretation.Span(Interpretations[quantity]));
    }
}

/// <summary>A result with which a report, and the terminal's summary, open.</summary>
/// <param name="Title">What it is the result of.</param>
/// <param name="Headings">The names of its columns.</param>
/// <param name="Rows">Its cells, as they are to be read.</param>
/// <param name="Notes">Sentences that go with it.</param>
/// <param name="Figures">The names of the figures that show it.</param>
internal sealed record Overview(
    string Title, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<string>> Rows, IReadOnlyList<string> Notes,
    IReadOnlyList<string> Figures);

/// <summary>Something that a reader of the report should learn first.</summary>
/// <param name="Headline">The finding in a few words.</param>
/// <param name="Text">Its evidence and its consequences, as plain text.</param>
public sealed record Finding(string Headline, string Text)
{
    /// <summary>Findings of greater weight come first; those of equal weight, in the order of their experiments.</summary>
    internal int Weight { get; init; }
}
