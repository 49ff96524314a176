using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Golden;

/// <summary>A folder of accepted tables, NAME.verified.csv, as one study or test uses it. Others may share the folder.</summary>
public sealed class GoldenFolder
{
    /// <summary>What a claim records for any greater share, and for a difference that no tolerance covers.</summary>
    private const double GreatestShare = 1e9;

    /// <summary>The subfolder of the <see cref="Output"/>.</summary>
    private const string Downloads = "received";

    private readonly string folder, owner;
    private readonly GoldenLedger ledger;
    private readonly List<string> held = [];
    private readonly Experiment survey;

    /// <summary>Names a folder, which need not exist yet. Nothing is read or written until a check runs.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="owner">What makes the checks: the path of a study file, or else a name that stays the same from run to run.</param>
    public GoldenFolder(string folder, string owner)
    {
        this.folder = Path.GetFullPath(folder);
        this.owner = GoldenOwner.Describe(this.folder, owner);
        ledger = new GoldenLedger(this.folder);
        survey = new Experiment("goldens", Survey) { IsInEveryRun = true };
    }

    /// <summary>Whether this is a CI run, in which no table is written beside the goldens and none is accepted.</summary>
    internal bool IsCi { get; init; } = BuildServer.IsHere;

    /// <summary>The folder of a run's other results. Under CI the tables that differ go to its subfolder, to be downloaded.</summary>
    internal string? Output { get; init; }

    internal string Location => folder;

    /// <summary>The claim <c>golden.NAME</c>: the table that an experiment yields matches the golden. A missing golden fails.</summary>
    /// <param name="name">The golden's name.</param>
    /// <param name="source">The experiment.</param>
    /// <param name="table">Gets the table from its result.</param>
    /// <param name="options">How the table is compared.</param>
    /// <exception cref="InputException">The name cannot be that of a file, or is taken.</exception>
    public Claim Hold<T>(string name, Experiment<T> source, Func<T, Table> table, CompareOptions? options = null)
    {
        if (held.Contains(Valid(name), StringComparer.OrdinalIgnoreCase))
            throw new InputException($"Two goldens are called {Wording.Quote(name)}.");
        held.Add(name);
        var id = $"golden.{name}";
        GoldenCheck? last = null;
        void Run(Notebook notebook)
        {
            last = Check(name, table(notebook.ResultOf(source)), options);
            Record(id, last, notebook);
        }

        var experiment = new GoldenExperiment(id, Run, survey, source, () => last?.Received);
        return new Claim(id, $"The table {name} matches its golden, {name}{GoldenFile.Verified}.", experiment, Expectation.AtMost(1))
        {
            Kind = ClaimKind.Check,
            ToleranceReason = "The quantity is the greatest share of its tolerance that any value uses.",
            Ceiling = GreatestShare,
            Figure = $"golden-{name}",
        };
    }

    /// <summary>The study, made to report the goldens that it no longer holds, even if it now holds none.</summary>
    public Study Watch(Study study) => study with { Experiments = [.. study.Experiments, survey] };

    /// <summary>Holds a table to its golden. Unless it matches, the table is left as NAME.received.csv.</summary>
    /// <exception cref="InputException">The name or the options are wrong, or the golden is from a later release.</exception>
    internal GoldenCheck Check(string name, Table table, CompareOptions? options = null)
    {
        try
        {
            options = (options ?? new CompareOptions()) with { ExpectedIsGolden = true };
            var (text, stored) = Stored(table, options);
            var check = Compare(name, stored, options);
            var summary = check.Summary;
            check = Leave(check, check.State == GoldenState.Matched || table.IsEmpty ? null : text);
            var fingerprint = GoldenLedger.Fingerprint(PathOf(name, GoldenFile.Verified));
            ledger.Record(name, new LastCheck(owner, check.State == GoldenState.Matched, fingerprint, summary, DateTime.UtcNow));
            if (held.Count > 0)
                ledger.Record(new Holdings(owner, held)); // The folder may not have existed when the run began.
            return check;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: {error.Message}", error);
        }
    }

    internal string TextOf(Table table, CompareOptions? options) =>
        GoldenFile.Write(table.Along(options?.Pairing.Names.ElementAtOrDefault(0)), owner, options?.MakesStrictGolden ?? true);

    private static string Valid(string name) =>
        name.Length is > 0 and <= 200 && name[0] != '.' && !name.Any(c => char.IsControl(c) || "/\\:*?\"<>|".Contains(c))
            ? name
            : throw new InputException($"{Wording.Quote(name)} cannot name a golden, since it cannot name a file on every system.");

    private static void Record(string id, GoldenCheck check, Notebook notebook)
    {
        notebook.Record(id, check.Comparison is { } made ? Quantity.Exact(Math.Min(made.ShareUsed, GreatestShare)) : Quantity.Unknown);
        notebook.Remark(id, check.Summary);
        if (check.State == GoldenState.Matched)
        {
            notebook.Qualify(id, check.Comparison!.Caveats);
            return;
        }

        notebook.Record(
            new Finding($"The golden {check.Name} {(check.State == GoldenState.New ? "is new" : "has changed")}", check.Summary));
        var caption = $"The golden {check.Name} (expected) against this run (actual).";
        if (check.Comparison?.ToFigure($"golden-{check.Name}", caption) is { } figure)
            notebook.Record(figure);
    }

    private string PathOf(string name, string suffix) => Path.Combine(folder, Valid(name) + suffix);

    /// <summary>The table's text, and the table as it reads back from that, which is what an accepted golden would hold.</summary>
    private (string Text, Table Table) Stored(Table table, CompareOptions options)
    {
        var text = TextOf(table, options);
        var read = Table.Parse(text, "the received table");
        var origin = table.Origin with { Arrays = null };
        return (text, new Table(read.Columns) { Arrays = read.Arrays, Origin = origin });
    }

    /// <summary>Leaves the text for review, if there is one. What an earlier run left must not be accepted, so it goes.</summary>
    private GoldenCheck Leave(GoldenCheck check, string? text)
    {
        var beside = PathOf(check.Name, GoldenFile.Received);
        var download = Output is null ? null : Path.Combine(Output, Downloads, check.Name + GoldenFile.Received);
        var path = text is null ? null : IsCi ? download : beside;
        foreach (var stale in new[] { beside, download }.Where(file => file != path && File.Exists(file)))
            File.Delete(stale!);
        if (path is null)
            return check;

        WholeFile.Write(path, text!);
        var elsewhere = folder == Path.GetFullPath("golden") ? "" : " --dir GOLDEN_FOLDER";
        var advice = IsCi
            ? $"If {path} is right, download it and run: eqfree golden accept --from FOLDER --reason TEXT"
            : $"If {check.Name}{GoldenFile.Received} is right, run: eqfree golden accept --reason TEXT{elsewhere}";
        return check with { Summary = $"{check.Summary.TrimEnd('.')}. {advice}", Received = path };
    }

    private GoldenCheck Compare(string name, Table table, CompareOptions options)
    {
        var path = PathOf(name, GoldenFile.Verified);
        GoldenFile.CheckFormat(path);
        if (!File.Exists(path))
        {
            // A table that does not match itself is empty, or the options do not suit it; accepting it would not help.
            var itself = TableComparison.Of(table, table, options with { ExpectedIsGolden = options.IsOwnCurve });
            return new(
                name, GoldenState.New, null, string.Join(' ', [$"The golden {name}{GoldenFile.Verified} is missing.", .. itself.Problems]));
        }

        Table golden;
        try
        {
            golden = Table.Read(path);
        }
        catch (InputException error)
        {
            return new(name, GoldenState.Changed, null, $"The golden cannot be read. {error.Message}");
        }

        var comparison = TableComparison.Of(golden, table, options);
        return new(name, comparison.Matches ? GoldenState.Matched : GoldenState.Changed, comparison, comparison.Summary);
    }

    /// <summary>Runs before any check. The study's goldens come from its definition, so a partial run makes none look unused.</summary>
    private void Survey(Notebook notebook)
    {
        if (!Directory.Exists(folder))
            return;
        var holdings = new Holdings(owner, held);
        ledger.Record(holdings);
        foreach (var name in held.Where(name => ledger.LastCheckOf(name) is { Matched: true }))
            ledger.Forget(name);
        foreach (var unused in new GoldenReview(folder).Status(holdings).Where(golden => golden.State == GoldenState.Unused))
            notebook.Record(new Finding($"The golden {unused.Name} is unused", unused.Detail));
    }
}
