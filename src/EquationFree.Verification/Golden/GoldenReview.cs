using System.Numerics;
using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Golden;

/// <summary>Where one golden stands, and why.</summary>
internal sealed record GoldenStatus(string Name, GoldenState State, string Detail)
{
    public bool NeedsReview => State is GoldenState.Changed or GoldenState.New;

    public override string ToString() =>
        $"{(State == GoldenState.NotChecked ? "not checked" : State.ToString().ToLowerInvariant()),-11}  {Name}: {Detail}";
}

/// <summary>A golden that was just accepted, with its columns that hold NaN or infinity, and the claims on it that failed.</summary>
internal sealed record AcceptedGolden(string Name, IReadOnlyList<string> NotFinite, string? Doubts);

/// <summary>Lists what the last runs found in a folder of goldens, and accepts the changes.</summary>
internal sealed class GoldenReview(string path)
{
    /// <summary>How far a file system's times may be ahead of the clock. FAT rounds them up to two seconds.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(2);

    private readonly string folder = Path.GetFullPath(path.Length > 0 ? path : ".");
    private readonly GoldenLedger ledger = new(path);

    public bool IsCi { get; init; } = BuildServer.IsHere;

    /// <summary>Every golden, by name. The holdings of a study that is running take the place of those on record.</summary>
    public IReadOnlyList<GoldenStatus> Status(Holdings? running = null) => Guarded(() =>
    {
        var studies = ledger.AllHoldings.Where(study => study.Owner != running?.Owner && !GoldenOwner.IsGone(folder, study.Owner))
            .Concat(running is null ? [] : [running]).ToList();
        var names = Names(GoldenFile.Verified).Union(Names(GoldenFile.Received)).Union(ledger.CheckedNames)
            .Union(studies.SelectMany(study => study.Names));
        return names.Order(StringComparer.Ordinal).Select(name => StatusOf(name, studies)).OfType<GoldenStatus>().ToList();
    });

    /// <summary>Makes received tables the goldens, with the reason.</summary>
    /// <param name="reason">Why they are right.</param>
    /// <param name="names">Which ones; all that await review if there are none.</param>
    /// <param name="from">A folder of tables that were downloaded from CI, to take in place of those beside the goldens.</param>
    public IReadOnlyList<AcceptedGolden> Accept(string reason, IReadOnlyList<string>? names = null, string? from = null)
    {
        if (IsCi)
            throw new InputException("Goldens are not accepted under CI. Accept them on your own machine, and commit them.");
        if (GoldenFile.OneLine(reason).Length == 0)
            throw new InputException("Accepting needs a reason: say why the new results are right.");
        var waiting = from is null
            ? Status().Where(golden => golden.NeedsReview && File.Exists(Received(golden.Name))).Select(golden => Received(golden.Name))
            : Downloaded(from);
        var chosen = Choose([.. waiting], names ?? []);

        // All are read before any is written, so that one bad file leaves the folder as it was.
        var tables = chosen.ConvertAll(file => (Name: NameOf(file), Table: Acceptable(file), Owner: GoldenFile.OwnerOf(file)));
        List<AcceptedGolden> accepted =
            [.. tables.Zip(chosen, (golden, file) => new AcceptedGolden(golden.Name, NotFinite(golden.Table), GoldenFile.DoubtsOf(file)))];
        foreach (var (name, table, owner) in tables)
        {
            WholeFile.Write(Verified(name), GoldenFile.Write(table, owner, table.Origin.IsStrict, reason));
            File.Delete(Received(name));
            ledger.Forget(name);
        }

        return accepted;
    }

    private static string NameOf(string received) => Path.GetFileName(received)[..^GoldenFile.Received.Length];

    private static string[] Downloaded(string from)
    {
        string[] files = Directory.Exists(from)
            ? [.. Directory.GetFiles(from, $"?*{GoldenFile.Received}", SearchOption.AllDirectories).Order(StringComparer.Ordinal)]
            : throw new InputException($"{from}: there is no such folder.");
        if (files.CountBy(NameOf).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw new InputException($"{from}: it holds several tables called {Wording.Quote(repeated)}. Name the folder of one run.");
        return files.Length > 0 ? files : throw new InputException($"{from}: it holds no NAME{GoldenFile.Received}.");
    }

    private static List<string> Choose(List<string> files, IReadOnlyList<string> names)
    {
        var waiting = files.ConvertAll(NameOf);
        if (names.Except(waiting).FirstOrDefault() is not { } unknown)
            return files.FindAll(file => names.Count == 0 || names.Contains(NameOf(file)));
        throw new InputException($"No table called {Wording.Quote(unknown)} awaits review, so nothing was accepted. "
            + (waiting.Count > 0 ? $"These do: {Wording.List(waiting.Select(Wording.Quote))}." : "See 'eqfree golden status'."));
    }

    /// <summary>The columns and arrays that hold NaN or infinity. Blanks and text are neither.</summary>
    private static List<string> NotFinite(Table table) =>
    [
        .. from each in table.Columns.Concat(table.Arrays).Zip(table.Names)
           where Enumerable.Range(0, each.First.Count).Any(row => each.First.Number(row) is { } number && !Complex.IsFinite(number))
           select each.Second,
    ];

    private Table Acceptable(string received)
    {
        GoldenFile.CheckFormat(Verified(NameOf(received)));
        return Table.Read(received) is { IsEmpty: false } table
            ? table
            : throw new InputException($"{received}: a table with no rows cannot be a golden.");
    }

    private GoldenStatus? StatusOf(string name, List<Holdings> studies)
    {
        var (exists, isWaiting, last) = (File.Exists(Verified(name)), File.Exists(Received(name)), ledger.LastCheckOf(name));
        if (!studies.Exists(study => study.Names.Contains(name)) && IsAbandoned(name, last, studies))
        {
            var file = name + (exists ? GoldenFile.Verified : GoldenFile.Received);
            return exists || isWaiting
                ? new(name, GoldenState.Unused, $"No check uses {file} any longer. Delete it if that is meant.")
                : null;
        }

        var waiting = $"{name}{GoldenFile.Received} awaits review.";
        if (!exists)
            return new(name, GoldenState.New, isWaiting ? waiting : "It is missing, and no run has left a table.");

        // A table that is newer than the last check here was put there from elsewhere, such as CI.
        if (isWaiting && File.GetLastWriteTimeUtc(Received(name)) > last?.Time + ClockSlack)
            return new(name, GoldenState.Changed, waiting);

        // A golden that came with a pull must not be replaced by a table that was compared with the one before it.
        if (last is not null && last.Fingerprint != GoldenLedger.Fingerprint(Verified(name)))
            return new(name, GoldenState.NotChecked, "It has been edited since its last check. Run that again.");
        if (isWaiting || last is { Matched: false })
            return new(name, GoldenState.Changed, last is { Matched: false } ? last.Summary : waiting);
        return last is null
            ? new(name, GoldenState.NotChecked, "The last run did not reach it, or it has been accepted since.")
            : new(name, GoldenState.Matched, Invariant($"As of {last.Time:yyyy-MM-dd HH:mm} UTC."));
    }

    /// <summary>Whether a golden that no study on record holds is known to be unused, and does not belong to one yet to be run.</summary>
    private bool IsAbandoned(string name, LastCheck? last, List<Holdings> studies) =>
        ((last?.Owner ?? GoldenFile.OwnerOf(Received(name)) ?? GoldenFile.OwnerOf(Verified(name))) is { } owner
            ? studies.Exists(study => study.Owner == owner) || GoldenOwner.IsGone(folder, owner)
            : studies.Count > 0 && !File.Exists(Received(name)))
        && !GoldenOwner.MayBeElsewhere(folder, name, studies.Select(study => study.Owner));

    private IEnumerable<string> Names(string suffix) =>
        Directory.GetFiles(folder, $"*{suffix}").Select(file => Path.GetFileName(file)[..^suffix.Length]);

    private string Verified(string name) => Path.Combine(path, name + GoldenFile.Verified);

    private string Received(string name) => Path.Combine(path, name + GoldenFile.Received);

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return Directory.Exists(folder)
                ? work()
                : throw new InputException($"{path}: there is no such folder. Name the goldens' with --dir.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }
}
