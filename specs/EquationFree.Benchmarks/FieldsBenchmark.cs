using System.Globalization;
using System.Text.Json.Nodes;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>The bursts that fields take, audit included, and how eqfree's own work grows with them. Counts need only one round.</summary>
internal sealed class FieldsBenchmark() : Benchmark("fields")
{
    private const int Usual = 400, Coarse = 100, Middle = 1000, Fine = 10_000;

    /// <summary>SciPy's parameter may differ from eqfree's by this much at the same mean, for its looser residual.</summary>
    private const double SamePoint = 2e-3;

    private const double Megabyte = 1 << 20;

    public override IEnumerable<Row> Run(Bench bench)
    {
        var (bratu, lattice) = (bench.Copy("bratu"), bench.Copy("lattice"));
        foreach (var (name, folder, most) in new[] { ("Bratu's problem", bratu, 2000), ("The lattice", lattice, 6000) })
        {
            var (bursts, _) = Follow(folder);
            yield return new Row(name, $"{bursts:N0} bursts", $"{most:N0}", new Sample(bursts / most), Target.AtMost(1, "of that"));
            var theirs = bench.Slow ? SciPy(folder) : (double?)null;
            yield return new Row(
                "The same points",
                $"{bursts:N0} bursts",
                theirs is null ? "SciPy: needs `--slow`" : $"SciPy: {theirs:N0}",
                theirs is null ? null : new Sample(theirs.Value / bursts),
                Target.AtLeast(1, "times as few"));
        }

        var study = File.ReadAllText(Path.Combine(bratu, "study.toml"));
        (double Bursts, Finished Run) WithPoints(int points)
        {
            File.WriteAllText(Path.Combine(bratu, "study.toml"), study.Replace($"size = {Usual}", $"size = {points}", StringComparison.Ordinal));
            return Follow(bratu);
        }

        var (coarse, middle, fine) = (WithPoints(Coarse), WithPoints(Middle), WithPoints(Fine));
        yield return new Row(
            $"Bratu's problem on {Fine:N0} points",
            $"{fine.Bursts:N0} bursts",
            $"{Coarse} points: {coarse.Bursts:N0}",
            new Sample(fine.Bursts / coarse.Bursts),
            Target.AtMost(1.5, "times as many"));
        yield return new Row(
            "The same, eqfree's own time",
            new Sample(fine.Run.OwnSeconds).Time,
            $"{Middle:N0} points: {new Sample(middle.Run.OwnSeconds).Time}",
            new Sample(fine.Run.OwnSeconds / middle.Run.OwnSeconds),
            Target.AtMost(Fine / Middle, "times as long"));
        yield return new Row(
            "The same, peak memory",
            $"{fine.Run.PeakMemory / Megabyte:N0} MB; {middle.Run.PeakMemory / Megabyte:N0} MB on {Middle:N0} points",
            "500 MB",
            new Sample(fine.Run.PeakMemory / Megabyte / 500),
            Target.AtMost(1, "of it"));
    }

    // The run fails unless every claim is confirmed.
    private static (double Bursts, Finished Run) Follow(string folder)
    {
        var run = (Bench.Tool("run", "study.toml", "--jobs", "1", "--out", "report") with { Folder = folder }).Run();
        var results = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "report", "results.json")))!;
        return ((double)results["quantities"]!["main.bursts"]!["value"]!, run);
    }

    private static double SciPy(string folder)
    {
        var output = new Job(Bench.PythonWith("scipy"), Bench.Peer("scipy_fields.py"), "report") { Folder = folder }.Run().Output;
        var numbers = output.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToList();
        return numbers[1] <= SamePoint ? numbers[0] : throw new InputException($"SciPy's points are off by {numbers[1]:g2}.");
    }
}
