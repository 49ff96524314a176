using EquationFree.Bursts;
using EquationFree.Simulators.External;

namespace EquationFree.Specs.Simulators.External;

/// <summary>A folder in which worker.py runs, and the traces that it leaves there.</summary>
internal sealed class Workshop : IDisposable
{
    public const double Unlucky = 13;

    public Workshop()
    {
        Programs.Require("python3", "setsid");
        Folder = new Scratch();
    }

    public static string Script { get; } = Repository.PathOf("specs/EquationFree.Specs/Simulators/External/worker.py");

    public Scratch Folder { get; }

    public string[] Processes => Directory.Exists(Folder.PathOf("pids")) ? [.. Directory.GetFiles(Folder.PathOf("pids")).Select(Path.GetFileName)] : [];

    public string[] Requests => File.ReadAllLines(Folder.PathOf("requests.log"));

    public static Burst[] BurstsAt(params IEnumerable<double> x) => [.. x.Select(value => new Burst([value], [2]))];

    public static double[] Values(IEnumerable<BurstResult> results) => [.. results.Select(result => result.Values[0][0])];

    public WorkerOptions Options(string habit) => new(["python3", "-S", Script, habit], Folder.Root);

    public void Dispose() => Folder.Dispose();
}
