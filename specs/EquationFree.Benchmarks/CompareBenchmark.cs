namespace EquationFree.Benchmarks;

/// <summary>Comparing large tables, against NumPy and against a table a quarter as long.</summary>
internal sealed class CompareBenchmark() : Benchmark("compare")
{
    private const int Rows = 1_000_000, Columns = 10;

    public override IEnumerable<Row> Run(Bench bench)
    {
        string[] large = Write(bench, Rows), small = Write(bench, Rows / 4), asCurve = ["--curve", "c0,c1", "--atol", "1e-6"];
        Job[] jobs =
        [
            new(Bench.PythonWith("numpy"), Bench.Peer("numpy_compare.py"), large[0], large[1]),
            Bench.Tool("compare", large[0], large[1]),
            Bench.Tool("compare", large[0], large[1]) with { Cores = [.. Bench.Cores.Take(2)] },
            Bench.Tool("compare", small[0], small[1]),
            Bench.Tool(["compare", large[0], large[2], .. asCurve]),
            Bench.Tool(["compare", small[0], small[2], .. asCurve]),
        ];
        var peaks = new long[jobs.Length];
        var times = bench.Interleave([.. jobs.Select<Job, Func<double>>((job, index) => () =>
        {
            var finished = job.Run();
            peaks[index] = Math.Max(peaks[index], finished.PeakMemory);
            return finished.Seconds;
        })]);

        var (numpy, faster, linear) = ($"NumPy: {times[0].Time}", Target.AtLeast(2, "times as fast"), Target.AtMost(5, "times as long"));
        var memory = peaks[1..].Max();
        return
        [
            new("Compare a million rows by ten columns, one core", times[1].Time, numpy, times[0] / times[1], faster),
            new("The same, two cores", times[2].Time, numpy, times[0] / times[2], faster),
            new("The same, growth", times[1].Time, $"a quarter of the rows: {times[3].Time}", times[1] / times[3], linear),
            new("The same as a curve, growth", times[4].Time, $"a quarter of the rows: {times[5].Time}", times[4] / times[5], linear),
            new("The same, peak memory", $"{memory / 1e6:N0} MB", "1 GB", new Sample(memory / 1e9), Target.AtMost(1, "of it")),
        ];
    }

    /// <summary>
    /// A spiral with random columns beside it; the same, moved in the twelfth digit; and the spiral sampled anew in reverse.
    /// </summary>
    private static string[] Write(Bench bench, int rows)
    {
        return [Table("expected", rows, 1, reverse: false), Table("actual", rows, 1 + 1e-12, false),
            Table("resampled", rows + 777, 1, true)];

        string Table(string name, int count, double factor, bool reverse)
        {
            var (path, random) = (bench.Scratch($"{name}-{rows}.csv"), new Random(1));
            using var file = new StreamWriter(path);
            file.WriteLine(string.Join(',', Enumerable.Range(0, Columns).Select(column => $"c{column}")));
            for (var row = 0; row < count; row++)
            {
                var t = (reverse ? count - 1 - row : row) / (count - 1.0);
                double[] cells =
                    [t * Math.Cos(60 * t), t * Math.Sin(60 * t), .. Enumerable.Range(2, Columns - 2).Select(_ => random.NextDouble())];
                file.WriteLine(string.Join(',', cells.Select(cell => cell * factor)));
            }

            return path;
        }
    }
}
