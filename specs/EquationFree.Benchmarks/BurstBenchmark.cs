using System.Runtime.Intrinsics.X86;
using EquationFree.Benchmarks.Peers;
using EquationFree.Reporting.Origin;

namespace EquationFree.Benchmarks;

/// <summary>The standard burst at default settings, with the machine's widest vectors and with those of a laptop.</summary>
internal sealed class BurstBenchmark() : Benchmark("burst")
{
    public override IEnumerable<Row> Run(Bench bench)
    {
        yield return Compare(bench, only256Bits: false) with { Target = Target.AtLeast(4, "times as fast") };
        if (Avx512F.IsSupported)
            yield return Compare(bench, only256Bits: true);
    }

    private static Row Compare(Bench bench, bool only256Bits)
    {
        var odeint = new Odeint(bench, only256Bits);
        using var server = new Server(only256Bits: only256Bits);
        var times = bench.Interleave(() => server.Run(repeats: 1000).Checked("eqfree").Seconds, odeint.Seconds);
        return new Row(
            $"The standard burst through `serve`, {(only256Bits ? 256 : Machine.VectorBits)}-bit vectors",
            $"{times[0].Time}, error {server.Run(repeats: 1).Error:0e0}",
            $"Odeint: {times[1].Time}, error {odeint.Run(Odeint.Tolerance, repeats: 1).Error:0e0}",
            times[1] / times[0],
            null);
    }
}
