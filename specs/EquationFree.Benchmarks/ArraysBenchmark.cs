namespace EquationFree.Benchmarks;

/// <summary>Comparing NetCDF and VTK files, against netCDF4 or meshio with NumPy, and against files ten times as large.</summary>
internal sealed class ArraysBenchmark() : Benchmark("arrays")
{
    private const int Values = 1_000_000, Datasets = 5_000, ValuesInDataset = 10, Growth = 10;

    private static readonly Target Linear = Target.AtMost(Growth, "times as long");

    private static readonly (string File, string Form, string Library)[] Forms =
    [
        ("classic.nc", "classic NetCDF", "netCDF4"), ("plain.nc", "NetCDF-4", "netCDF4"), ("deflated.nc", "compressed NetCDF-4", "netCDF4"),
        ("binary.vtk", "binary VTK", "meshio"), ("text.vtk", "VTK as text", "meshio"), ("zlib.vtu", "compressed .vtu", "meshio"),
    ];

    public override IEnumerable<Row> Run(Bench bench)
    {
        foreach (var (file, form, library) in Forms)
        {
            var (small, large) = (Pair(bench, library, file, Values), Pair(bench, library, file, Growth * Values));
            var peer = new Job([Bench.PythonWith(library), Bench.Peer("array_files.py"), "compare", .. small]);
            var times = bench.Interleave(() => peer.Run().Seconds, () => Seconds(small), () => Seconds(large));
            var noSlower = Target.AtMost(1, "times as long");
            yield return new($"A million values, {form}", times[1].Time, $"{library}: {times[0].Time}", times[1] / times[0], noSlower);
            yield return new("Ten times as many", times[2].Time, $"a million: {times[1].Time}", times[2] / times[1], Linear);
        }

        var few = Pair(bench, "h5py", "many.h5", Datasets * ValuesInDataset);
        var many = Pair(bench, "h5py", "many.h5", Growth * Datasets * ValuesInDataset);
        var both = bench.Interleave(() => Seconds(few), () => Seconds(many));
        yield return new($"{Growth * Datasets:N0} HDF5 datasets", both[1].Time, $"{Datasets:N0}: {both[0].Time}", both[1] / both[0], Linear);
    }

    private static double Seconds(string[] pair) => Bench.Tool(["compare", .. pair]).Run().Seconds;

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
