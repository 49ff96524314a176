using System.Diagnostics;
using EquationFree.Verification;

namespace EquationFree.Benchmarks.Harness;

/// <summary>
/// What the benchmarks of one run share: its options, a scratch folder, the cores, and the way that contenders take turns.
/// </summary>
internal sealed class Bench(int rounds, bool slow, string output) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("eqfree-benchmarks-");

    /// <summary>The cores that this process may use.</summary>
    public static IReadOnlyList<int> Cores { get; } =
        [.. Enumerable.Range(0, 64).Where(core => ((long)Process.GetCurrentProcess().ProcessorAffinity >> core & 1) == 1)];

    public int Rounds { get; } = Math.Max(1, rounds);

    /// <summary>Whether to run the peers that take minutes.</summary>
    public bool Slow => slow;

    /// <summary>The folder for what outlasts the run.</summary>
    public string Output => output;

    public static Job Tool(params string[] arguments) =>
        new(["dotnet", Path.Combine(AppContext.BaseDirectory, "eqfree.dll"), .. arguments]);

    public static string Peer(string file) => Path.Combine(AppContext.BaseDirectory, "Peers", file);

    /// <summary>A Python that has the module. The distribution's own is often not the first on the PATH.</summary>
    public static string PythonWith(string module)
    {
        string[] candidates = ["python3", "/usr/bin/python3"];
        return Array.Find(candidates, python => new Job(python, "-c", $"import {module}").Succeeds())
            ?? throw new InputException($"No python3 can import {module}; on Debian, install python3-{module}.");
    }

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>A scratch copy of a peer's folder, for a program that writes beside its input.</summary>
    public string Copy(string peer)
    {
        var folder = Directory.CreateDirectory(Scratch(peer)).FullName;
        foreach (var file in Directory.GetFiles(Peer(peer)))
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        return folder;
    }

    /// <summary>
    /// Has the contenders take turns, each returning its seconds. Every other round runs backward, so that none is always first.
    /// </summary>
    public Sample[] Interleave(params Func<double>[] contenders)
    {
        var seconds = Array.ConvertAll(contenders, _ => new double[Rounds]);
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (index, contender) in round % 2 == 0 ? contenders.Index() : contenders.Index().Reverse())
                seconds[index][round] = contender();
        }

        return Array.ConvertAll(seconds, values => new Sample(values));
    }

    public void Dispose() => scratch.Delete(recursive: true);
}
