using EquationFree.Verification.Tables;

namespace EquationFree.Verification.Golden;

/// <summary>Where one golden stands, and why.</summary>
internal sealed record GoldenStatus(string Name, GoldenState State, string Detail)
{
    public bool NeedsReview => State is GoldenState.Changed or GoldenState.New;

    public override string ToString() =>
        $"{(State == GoldenState.NotChecked ? "not checked" : State.ToString().ToLowerInvariant()),-11}  {Name}: {Detail}";
}

/// <summary>Lists what the last runs found in a folder of goldens, and accepts the changes.</summary>
internal sealed class GoldenReview(string path)
{
    private readonly string folder = Path.GetFullPath(path.Length > 0 ? path : ".");
    private readonly GoldenLedger ledger = new(path);

    public static bool RunsInCi => Environment.GetEnvironmentVariable("CI")?.ToUpperInvariant() is "TRUE" or "1";

    public bool IsCi { get; init; } = RunsInCi;

    /// <summary>Every golden, by name. The holdings of a study that is running take the place of those on record.</summary>
    public IReadOnlyList<GoldenStatus> Status(Holdings? running = null) => Guarded(() =>
    {
        var studies = ledger.AllHoldings.Where(study => study.Owner != running?.Owner && !GoldenOwner.IsGone(folder, study.Owner))
            .Concat(running is null ? [] : [running]).ToList();
        var names = Names(GoldenFile.Verified).Union(Names(GoldenFile.Received)).Union(ledger.CheckedNames)
            .Union(studies.SelectMany(study => study.Names));
        return names.Order(StringComparer.Ordinal).Select(name => StatusOf(name, studies)).OfType<GoldenStatus>().ToList();
    });

    /// <summary>Makes each received table the golden, with the reason, and returns those that it accepted.</summary>
    public IReadOnlyList<GoldenStatus> Accept(string reason)
    {
        if (IsCi)
            throw new InputException("Goldens are not accepted under CI=true. Accept them on your own machine, and commit them.");
        if (GoldenFile.OneLine(reason).Length == 0)
            throw new InputException("Accepting needs a reason: say why the new results are right.");
        var waiting = Status().Where(golden => golden.NeedsReview && File.Exists(Received(golden.Name))).ToList();
        return Guarded(() =>
        {
            // All are read before any is written, so that one bad file leaves the folder as it was.
            foreach (var (name, text) in waiting.ConvertAll(golden => (golden.Name, Accepted(golden.Name, reason))))
            {
                WholeFile.Write(Verified(name), text);
                File.Delete(Received(name));
                ledger.Forget(name);
            }

            return waiting;
        });
    }

    private string Accepted(string name, string reason)
    {
        GoldenFile.CheckFormat(Verified(name));
        return Table.Read(Received(name)) is { RowCount: > 0 } table
            ? GoldenFile.Write(table, GoldenFile.OwnerOf(Received(name)), reason)
            : throw new InputException($"{Received(name)}: a table with no rows cannot be a golden.");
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
