using System.Runtime.InteropServices;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>Comparing two tiny tables, which is all start-up, in each form that eqfree is installed in.</summary>
internal sealed class StartBenchmark() : Benchmark("start")
{
    // One run takes a tenth of a second, which a single hiccup of the machine would double.
    private const int RunsInRound = 9;

    public override IEnumerable<Row> Run(Bench bench)
    {
        string[] files = [bench.Scratch("tiny-expected.csv"), bench.Scratch("tiny-actual.csv")];
        File.WriteAllText(files[0], "t,u\n0,1\n1,2\n2,4\n");
        File.WriteAllText(files[1], "t,u\n0,1\n1,2.0000000000001\n2,4\n");
        var python = Bench.PythonWith("numpy");
        var (archive, wheel) = Install(bench);
        Job[] jobs =
        [
            new([python, Bench.Peer("numpy_compare.py"), .. files]),
            new([archive, "compare", .. files]),
            new([wheel, "compare", .. files]),
            Bench.Tool(["compare", .. files]),
        ];
        var times = bench.Interleave([.. jobs.Select<Job, Func<double>>(job =>
            () => new Sample([.. Enumerable.Range(0, RunsInRound).Select(_ => job.Run().Seconds)]).Median)]);

        string[] work = ["Compare two tiny tables, from the archive", "The same, from the wheel", "The same, as a .NET tool"];
        return work.Zip(times[1..], (words, time) =>
            new Row(words, time.Time, $"NumPy: {times[0].Time}", time / times[0], Target.AtMost(1, "times as long")));
    }

    private static (string Archive, string Wheel) Install(Bench bench)
    {
        if (!File.Exists(".ci/package"))
            throw new InputException("The benchmark 'start' builds the packages, so it must run in the root of the checkout.");
        var rid = RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "linux-arm64" : "linux-x64";
        var (folder, environment) = (Directory.CreateDirectory(bench.Scratch("archive")).FullName, bench.Scratch("venv"));

        // It prints the archive's path and then the wheel's, each before a colon.
        var packages = (new Job("bash", ".ci/package", rid) { Cores = Bench.Cores }).Run().Output.TrimEnd().Split('\n')[^2..]
            .Select(line => line.Split(':')[0]).ToList();
        new Job("tar", "-xzf", packages[0], "-C", folder, "--strip-components=1").Run();
        new Job("python3", "-m", "venv", environment).Run();
        new Job(Path.Combine(environment, "bin", "pip"), "install", "--no-index", packages[1]).Run();
        return (Path.Combine(folder, "eqfree"), Path.Combine(environment, "bin", "eqfree"));
    }
}
