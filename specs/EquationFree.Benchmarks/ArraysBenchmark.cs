using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>Comparing NetCDF and VTK files, against netCDF4 or meshio with NumPy, and against files ten times as large.</summary>
internal sealed class ArraysBenchmark() : Benchmark("arrays")
{
    private const int Values = 1_000_000, Datasets = 5_000, ValuesInDataset = 10, Growth = 10;

    private static readonly Target NoSlower = Target.AtMost(1, "times as long"), Linear = Target.AtMost(Growth, "times as long");

    private static readonly (string File, string Form, string Library)[] Forms =
    [
        ("classic.nc", "classic NetCDF", "netCDF4"), ("plain.nc", "NetCDF-4", "netCDF4"), ("deflated.nc", "compressed NetCDF-4", "netCDF4"),
        ("binary.vtk", "binary VTK", "meshio"), ("text.vtk", "VTK as text", "meshio"), ("zlib.vtu", "compressed .vtu", "meshio"),
    ];

    public override IEnumerable<Row> Run(Bench bench)
    {
        var archive = Publish(bench);
        Func<double> Archive(string[] pair) => () => new Job([archive, "compare", .. pair]).Run().Seconds;
        foreach (var (file, form, library) in Forms)
        {
            var (small, large) = (Pair(bench, library, file, Values), Pair(bench, library, file, Growth * Values));
            var peer = new Job([Bench.PythonWith(library), Bench.Peer("array_files.py"), "compare", .. small]);
            var tool = Bench.Tool(["compare", .. small]);
            var times = bench.Interleave(() => peer.Run().Seconds, Archive(small), () => tool.Run().Seconds, Archive(large));
            var against = $"{library}: {times[0].Time}";
            yield return new($"A million values of {form}", times[1].Time, against, times[1] / times[0], NoSlower);
            yield return new("The same, as a .NET tool", times[2].Time, against, times[2] / times[0], NoSlower);
            yield return new("Ten times as many", times[3].Time, $"a million: {times[1].Time}", times[3] / times[1], Linear);
        }

        var both = bench.Interleave(
            Archive(Pair(bench, "h5py", "many.h5", Datasets * ValuesInDataset)),
            Archive(Pair(bench, "h5py", "many.h5", Growth * Datasets * ValuesInDataset)));
        var (work, fewer) = ($"{Growth * Datasets:N0} HDF5 datasets", $"{Datasets:N0}: {both[0].Time}");
        yield return new(work, both[1].Time, fewer, both[1] / both[0], Linear);
    }

    /// <summary>The tool as the archive and the wheel hold it, compiled ahead of time.</summary>
    private static string Publish(Bench bench)
    {
        if (!File.Exists(".ci/publish"))
            throw new InputException("The benchmark 'arrays' builds the tool, so it must run in the root of the checkout.");
        (new Job("bash", ".ci/publish", bench.Scratch("published")) { Cores = Bench.Cores }).Run();
        return Path.Combine(bench.Scratch("published"), "eqfree");
    }

    /// <summary>Two files whose values differ in the twelfth digit.</summary>
    private static string[] Pair(Bench bench, string library, string file, int values)
    {
        return [Write("1"), Write("1.000000000001")];

        string Write(string factor)
        {
            var path = bench.Scratch($"{values}-{factor}-{file}");
            new Job(Bench.PythonWith(library), Bench.Peer("array_files.py"), "write", path, $"{values}", factor).Run();
            return path;
        }
    }
}
