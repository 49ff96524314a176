namespace EquationFree.Benchmarks;

/// <summary>Whether the cost of a burst is proportional to the number of cars.</summary>
internal sealed class CarsBenchmark() : Benchmark("cars")
{
    private const int CarsInARound = 48_000;

    private static readonly int[] Rings = [60, 600, 6000];

    public override IEnumerable<Row> Run(Bench bench)
    {
        using var server = new Server();
        var times = bench.Interleave([.. Rings.Select<int, Func<double>>(cars => () => server.Run(CarsInARound / cars, cars).Seconds)]);
        return [.. Rings.Zip(times, (cars, time) => new Row(
            $"A burst of {cars:N0} cars",
            time.Time,
            $"{Rings[0]} cars: {times[0].Time}",
            time / cars / (times[0] / Rings[0]),
            Target.AtMost(1.5, "times the cost for each car"))).Skip(1)];
    }
}
