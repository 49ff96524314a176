using System.Globalization;
using System.Text.Json.Nodes;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>The whole diagram of the Hodgkin-Huxley example, held to AUTO-07p. Together they take minutes, so they run once.</summary>
internal sealed class CyclesBenchmark() : Benchmark("cycles")
{
    private const string Work = "The special points of the Hodgkin-Huxley model";

    /// <summary>The share of its value by which a special point may differ from AUTO's.</summary>
    private const double Tolerance = 1e-3;

    private static readonly string[] Curves = ["rest", "spikes", "onset"];
    private static readonly string[] Counts = ["rest.HB", "spikes.LP", "spikes.PD", "spikes.TR", "spikes.BP"];

    public override IEnumerable<Row> Run(Bench bench)
    {
        var target = Target.AtLeast(1, $"times as close as {Tolerance} of each value");
        if (!bench.Slow)
        {
            yield return new Row(Work, "needs `--slow`", "AUTO-07p: needs `--slow`", null, target);
            yield break;
        }

        var output = bench.Scratch("diagram");
        var ours = Bench.Tool("run", Bench.Peer("neuron/study.toml"), "--jobs", "1", "--out", output).Run();
        var quantities = JsonNode.Parse(File.ReadAllText(Path.Combine(output, "results.json")))!["quantities"]!;
        double Ours(string name) => (double?)quantities[name]?["value"] ?? throw new InputException($"eqfree found no {name}.");

        var (points, seconds) = Auto(bench);
        foreach (var kind in Counts)
        {
            var theirs = points.Keys.Count(
                name => name.StartsWith(kind, StringComparison.Ordinal) && name.EndsWith(".current", StringComparison.Ordinal));
            if (Ours($"{kind}.count") != theirs)
                throw new InputException($"{kind}: eqfree found {Ours($"{kind}.count")} points, and AUTO-07p {theirs}.");
        }

        var worst = points.Max(point => Math.Abs(Ours(point.Key) / point.Value - 1));
        var bursts = string.Join(", ", Curves.Select(curve => $"{curve} {Ours($"{curve}.bursts"):N0}"));
        yield return new Row(
            Work,
            $"{points.Count} values within {worst:0.0e0}; bursts: {bursts}; {new Sample(ours.Seconds).Time}",
            $"AUTO-07p: {new Sample(seconds).Time}",
            new Sample(Tolerance / worst),
            target);
    }

    private static (Dictionary<string, double> Points, double Seconds) Auto(Bench bench)
    {
        var folder = bench.Copy("neuron");
        var run = new Job("auto-07p", "run.auto") { Folder = folder }.Run();

        // AUTO's status is 0 even if it gives up. Its script then writes no table.
        var table = Path.Combine(folder, "points.csv");
        if (!File.Exists(table))
            throw new InputException($"AUTO-07p did not finish the diagram:\n{run.Output}{run.Error}");
        var rows = File.ReadLines(table).Select(line => line.Split(','));
        return (rows.ToDictionary(row => row[0], row => double.Parse(row[1], CultureInfo.InvariantCulture)), run.Seconds);
    }
}
