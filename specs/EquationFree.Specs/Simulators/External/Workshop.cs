using EquationFree.Bursts;
using EquationFree.Simulators.External;

namespace EquationFree.Specs.Simulators.External;

/// <summary>A folder in which worker.py runs, and the traces that it leaves there.</summary>
internal sealed class Workshop : IDisposable
{
    public const double Unlucky = 13;

    // The system's own starts many times faster than a version manager's shim.
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
    private static readonly string Script = Repository.PathOf("specs/EquationFree.Specs/Simulators/External/worker.py");

    public Workshop()
    {
        Programs.Require("python3", "setsid");
        Folder = new Scratch();
    }

    public Scratch Folder { get; }

    public string[] Processes =>
        Directory.Exists(Folder.PathOf("pids")) ? [.. Directory.GetFiles(Folder.PathOf("pids")).Select(Path.GetFileName)] : [];

    public string[] Requests => File.ReadAllLines(Folder.PathOf("requests.log"));

    public static Burst[] BurstsAt(params IEnumerable<double> x) => [.. x.Select(value => new Burst([value], [2]))];

    public static double[] Values(IEnumerable<BurstResult> results) => [.. results.Select(result => result.Values[0][0])];

    public WorkerOptions Options(string habit) => new([Python, "-S", Script, habit], Folder.Root) { Clock = new SilenceClock(Folder) };

    public void Dispose() => Folder.Dispose();

    /// <summary>Jumps by an hour when the worker says that it has fallen silent.</summary>
    private sealed class SilenceClock(Scratch folder) : TimeProvider
    {
        public override long GetTimestamp() => base.GetTimestamp() + (File.Exists(folder.PathOf("silent")) ? 3600 * TimestampFrequency : 0);
    }
}
