using System.Diagnostics;
using EquationFree.Reporting.Origin;
using EquationFree.Simulators.Traffic;

namespace EquationFree.Benchmarks;

/// <summary>What <c>serve</c> could gain from several standard bursts at once, by the kernel's time for a car and step.</summary>
internal sealed class InterleavingBenchmark() : Benchmark("interleaving")
{
    private const int Cars = 60;

    // That of the default tolerance.
    private const int Order = 13;

    // A turn is under a millisecond, so that most turns are not interrupted, and their median is clean.
    private const int CarStepsInTurn = 30_000, TurnsInRound = 101;

    public override IEnumerable<Row> Run(Bench bench) => Machine.VectorBits switch
    {
        512 => Run<Lanes512>(bench),
        256 => Run<Lanes256>(bench),
        _ => Run<Lanes128>(bench),
    };

    private static Row[] Run<TLanes>(Bench bench)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // A lane holds one stretch of the road. So a ring of 60 cars for each lane does the work of a burst in each lane.
        var times = bench.Interleave(
            () => Seconds<TLanes>(Cars, rings: 1),
            () => Seconds<TLanes>(Cars, rings: 2),
            () => Seconds<TLanes>(Cars * TLanes.Count, rings: 1));
        string[] work = ["The kernel, with two bursts stepped in turn", "The kernel, with a burst's work in each lane"];
        var alone = $"one burst: {Each(times[0])}";
        return [.. work.Zip(times[1..], (words, time) => new Row(words, Each(time), alone, times[0] / time, null))];

        static string Each(Sample time) => $"{1e9 * time.Median:F1} ns a car and step";
    }

    private static double Seconds<TLanes>(int cars, int rings)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        var ring = new Ring { V0 = StandardBurst.V0, Cars = cars, Length = cars };
        var kernels = Enumerable.Range(0, rings).Select(_ => new TaylorKernel<TLanes>(ring, Order)).ToList();
        kernels.ForEach(kernel => kernel.Load(TrafficLiftings.SineWave(ring, StandardBurst.StartingSigma)));
        var seconds = new Sample([.. Enumerable.Range(0, TurnsInRound).Select(_ => Turn())]).Median;
        kernels.ForEach(kernel => kernel.Dispose());
        return seconds;

        double Turn()
        {
            var (steps, clock) = (CarStepsInTurn / cars, Stopwatch.StartNew());
            for (var step = 0; step < steps; step++)
            {
                kernels[step % rings].TryStep(length: 1);
                kernels[step % rings].Accept();
            }

            return clock.Elapsed.TotalSeconds / (steps * cars);
        }
    }
}
