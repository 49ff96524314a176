using EquationFree.Benchmarks.Peers;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>
/// All of <c>reproduce</c>, from the start of the process to its report: its time on two cores, and how well it uses them.
/// </summary>
internal sealed class ReproduceBenchmark() : Benchmark("reproduce")
{
    public override IEnumerable<Row> Run(Bench bench)
    {
        if (Bench.Cores is not [var first, var second, ..])
            throw new InputException("The benchmark of reproduce needs two cores.");
        Finished Reproduce(params int[] cores) =>
            (Bench.Tool("reproduce", "--jobs", $"{cores.Length}", "--out", bench.Scratch($"out-{cores[0]}")) with { Cores = cores }).Run();

        var memory = 0L;
        double OnTwoCores()
        {
            var run = Reproduce(first, second);
            memory = Math.Max(memory, run.PeakMemory);
            return run.Seconds;
        }

        double SideBySide()
        {
            var other = Task.Run(() => Reproduce(second));
            return (Reproduce(first).Seconds + other.GetAwaiter().GetResult().Seconds) / 2;
        }

        var times = bench.Interleave(new Odeint(bench).Seconds, OnTwoCores, SideBySide);
        var (burst, together, apart) = (times[0], times[1], times[2]);
        yield return new Row(
            "All of `reproduce`, two cores",
            $"{together.Time}, {memory / 1e6:0} MB",
            $"Odeint's standard burst: {burst.Time}",
            together / burst,
            Target.AtMost(10_000, "bursts' time"));
        yield return new Row(
            "The throughput of `reproduce` on two cores",
            together.Time,
            $"two one-core runs side by side: {apart.Time}",
            apart / 2 / together,
            Target.AtLeast(0.9, "of theirs"));
    }
}
