using System.Text.RegularExpressions;
using EquationFree.Bursts;
using EquationFree.Simulators.External;
using EquationFree.Studies.Files;
using EquationFree.Studies.Sections;
using EquationFree.Verification;

namespace EquationFree.Studies.Workers;

/// <summary>A study's simulator in worker processes. Nothing is built, opened or started before the first burst.</summary>
internal sealed partial class WorkerSimulator : ISimulator, IDisposable
{
    private readonly SimulatorSection section;
    private readonly StudyFileOptions options;
    private readonly WorkerPool pool;
    private readonly Lock gate = new();
    private Lazy<ISimulator>? started;
    private Journal? journal;

    /// <exception cref="InputException">A program is missing.</exception>
    public WorkerSimulator(SimulatorSection section, StudyFileOptions options)
    {
        (this.section, this.options) = (section, options);
        var launcher = Launcher(options.Launcher);
        // Under a launcher, the worker's program need only exist where the worker runs.
        if (section.Program is { } program && (launcher.Length == 0 || section.Build is not null))
            SimulatorSection.RequireProgram(program, section.Folder);
        pool = new WorkerPool(new WorkerOptions(section.Command ?? [.. options.Tool, "serve", "traffic"], section.Folder)
        {
            Count = options.Workers,
            Launcher = launcher,
            Timeout = section.Timeout,
            Notice = options.Notice,
        });
    }

    /// <summary>How many bursts the workers have run. Those that the journal answered are not among them.</summary>
    public int BurstsRun => pool.Answered;

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        lock (gate)
            started ??= new Lazy<ISimulator>(() => Start(cancellation));
        return started.Value.Run(bursts, cancellation);
    }

    public void Dispose()
    {
        pool.Dispose();
        journal?.Dispose();
    }

    /// <summary>The launcher's words. Its program is found from where the user is, although it runs in the study's folder.</summary>
    private static string[] Launcher(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
            return [];
        if (!string.IsNullOrWhiteSpace(Word().Replace(text, "")))
            throw new InputException($"The launcher has a quote that is not closed: {text}");
        string[] words = [.. Word().Matches(text).Select(word => string.Concat(word.Groups["part"].Captures.Select(part => part.Value)))];
        words[0] = Executable.Find(words[0], ".")
            ?? throw new InputException($"The launcher cannot start: {Executable.WhyMissing(words[0], ".")}.");
        return words;
    }

    [GeneratedRegex("""("(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']+))+""")]
    private static partial Regex Word();

    private ISimulator Start(CancellationToken cancellation)
    {
        // Callers block while they wait for workers, and past its minimum the thread pool adds threads only slowly.
        ThreadPool.GetMinThreads(out var threads, out var ports);
        ThreadPool.SetMinThreads(Math.Max(threads, options.Workers + Environment.ProcessorCount), ports);

        if (section.Build is { } build)
            OneShot.Run(build, section.Folder, output: null, timeout: null, cancellation);
        if (options.Journal is not { } path)
            return pool;
        journal = Open(path, Fingerprint.Of(section));
        if (options.Resume)
            options.Notice?.Invoke(Invariant($"Resuming with the {journal.Count} finished bursts in {path}."));
        return new JournalledSimulator(pool, journal);
    }

    private Journal Open(string path, Dictionary<string, string> settings)
    {
        try
        {
            var isLong = section.Variables.All.Sum(variable => variable.Size) >= PackedValues.LeastVariables;
            return new Journal(path, settings, options.Resume, pack: isLong);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: cannot be resumed: {error.Message}. Run without --resume to start again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the journal cannot be opened; is another run using it? {error.Message}", error);
        }
    }
}
