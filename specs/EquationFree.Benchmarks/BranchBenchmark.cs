using System.Globalization;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>The jam branch with its stability, on one core. Both sides are whole commands, from start-up to their files.</summary>
internal sealed class BranchBenchmark() : Benchmark("branch")
{
    public override IEnumerable<Row> Run(Bench bench)
    {
        var command = Bench.Tool("reproduce", "--only", "branch.least_sigma", "--jobs", "1", "--out", bench.Scratch("branch"));
        var ours = bench.Interleave(() => command.Run().Seconds)[0];

        // AUTO takes minutes, so it runs once.
        var auto = bench.Slow ? new Sample([.. Enumerable.Repeat(Auto(bench), bench.Rounds)]) : null;
        yield return new Row(
            "The jam branch with its stability, one core",
            ours.Time,
            $"AUTO-07p: {auto?.Time ?? "needs `--slow`"}",
            auto is null ? null : auto / ours,
            Target.AtLeast(100, "times as fast"));
    }

    private static double Auto(Bench bench)
    {
        var folder = bench.Copy("auto");
        var run = new Job("auto-07p", "run.auto") { Folder = folder }.Run();

        // AUTO's status is 0 even if it gives up. In its table, the fifth column is v0.
        var branch = Path.Combine(folder, "b.jam");
        var end = File.Exists(branch) ? File.ReadLines(branch).LastOrDefault()?.Split(' ', StringSplitOptions.RemoveEmptyEntries) : null;
        return end is [_, _, _, _, var v0, ..] && double.TryParse(v0, CultureInfo.InvariantCulture, out var last)
            && Math.Abs(last - 0.91) < 1e-6
            ? run.Seconds
            : throw new InputException($"AUTO-07p did not reach v0 = 0.91:\n{run.Output}{run.Error}");
    }
}
