using EquationFree.Verification;
using EquationFree.Verification.Tables;

namespace EquationFree.Benchmarks;

/// <summary>Holds the HDF5 reader to h5py on random files, and then reads those files with a few bytes changed.</summary>
internal sealed class Hdf5Benchmark() : Benchmark("hdf5")
{
    private const int Files = 300, DamagesOfEach = 20;

    public override IEnumerable<Row> Run(Bench bench)
    {
        var folder = Directory.CreateDirectory(bench.Scratch("hdf5")).FullName;
        var version = new Job(Bench.PythonWith("h5py"), Bench.Peer("h5py_sweep.py"), folder, $"{Files}").Run().Output.Trim();
        var (values, refused, random) = (0L, 0, new Random(1));
        for (var seed = 0; seed < Files; seed++)
        {
            var path = Path.Combine(folder, $"{seed}.h5");
            var comparison = TableComparison.Of(Table.Read(Path.ChangeExtension(path, ".npz")), Table.Read(path), new() { Rtol = 0 });
            values += comparison.Matches ? comparison.Compared : throw new InputException($"File {seed} is misread. {comparison}");
            refused += Enumerable.Range(0, DamagesOfEach).Count(_ => IsRefused(Damaged(File.ReadAllBytes(path), random)));
        }

        var none = Target.AtMost(0, "faults");
        yield return new($"{Files} random HDF5 files", $"{values:N0} values", $"h5py with HDF5 {version}", new Sample(0), none);
        yield return new($"{Files * DamagesOfEach:N0} damaged copies", $"{refused:N0} refused, the rest read", "–", new Sample(0), none);
    }

    /// <summary>Most of a file's structure stands near its start.</summary>
    private static byte[] Damaged(byte[] bytes, Random random)
    {
        for (var change = 0; change < 3; change++)
            bytes[(int)(bytes.Length * Math.Pow(random.NextDouble(), 4))] = (byte)random.Next(256);
        return bytes;
    }

    /// <summary>Any other exception ends the benchmark.</summary>
    private static bool IsRefused(byte[] bytes)
    {
        try
        {
            Table.Parse(bytes, "damaged.h5");
            return false;
        }
        catch (InputException)
        {
            return true;
        }
    }
}
