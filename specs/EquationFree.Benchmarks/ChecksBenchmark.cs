using EquationFree.Bursts;
using EquationFree.Studies.Files;
using EquationFree.Studies.Toml;
using EquationFree.Studies.Workers;
using EquationFree.Verification;
using EquationFree.Verification.Running;

namespace EquationFree.Benchmarks;

/// <summary>What the direct checks add to the bursts and the simulated time of the test cases that pass. Nothing here is timed.</summary>
internal sealed class ChecksBenchmark() : Benchmark("checks")
{
    private const double MostBursts = 0.15, MostTime = 0.25;

    /// <summary>These are meant to fail, or have no curve.</summary>
    private static readonly string[] LeftOut = ["wall", "ising", "repressilator", "rise"];

    public override IEnumerable<Row> Run(Bench bench)
    {
        var cases = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Cases"), "*.toml", SearchOption.AllDirectories)
            .Where(path => !LeftOut.Contains(Path.GetFileNameWithoutExtension(path)))
            .Concat([Bench.Peer("bratu/study.toml"), Path.Combine(bench.Copy("lattice"), "study.toml")]);
        var costs = cases.Order(StringComparer.Ordinal).Select(Cost).ToList();
        return [.. Rows("bursts", costs, cost => cost.Bursts, MostBursts), .. Rows("simulated time", costs, cost => cost.Time, MostTime)];
    }

    private static IEnumerable<Row> Rows(string what, List<Costs> costs, Func<Costs, (double Checks, double Others)> of, double most)
    {
        var (worst, target) = (costs.MaxBy(cost => of(cost).Checks / of(cost).Others)!, Target.AtMost(most, "of the rest"));
        var shares = new Sample([.. costs.Select(cost => of(cost).Checks / of(cost).Others)]);
        yield return new Row($"The {what} of the direct checks, in the median of {costs.Count} cases", "–", "–", shares, target);
        yield return new Row(
            $"The same at worst, in {worst.Name}", $"{of(worst).Checks:N0}", $"the rest: {of(worst).Others:N0}",
            new Sample(shares.Values.Max()), target);
    }

    private static Costs Cost(string path)
    {
        var name = Path.Combine(Path.GetFileName(Path.GetDirectoryName(path))!, Path.GetFileName(path));
        var (workers, counter) = ((WorkerSimulator?)null, (CountingSimulator?)null);
        ISimulator Connect(Studies.Sections.SimulatorSection section)
        {
            workers = section.Command is null ? null : new WorkerSimulator(section, new StudyFileOptions());
            counter = new CountingSimulator(workers ?? (ISimulator)new Simulators.Traffic.TrafficSimulator());
            return counter;
        }

        var result = new StudyReader(new TomlTree(path).Parse(File.ReadAllText(path)), Connect, null).Read().Run(new RunOptions());
        workers?.Dispose();
        if (result.Claims.FirstOrDefault(claim => claim.Claim.Id == "audit.direct" && !claim.IsAsExpected) is { } failed)
            throw new InputException($"{path}: {failed.Remark}");
        var (bursts, time) = (result.Quantities["audit.direct.runs"].Value, result.Quantities["audit.direct.time"].Value);
        var (otherBursts, otherTime) = (counter!.Count - bursts, counter.SimulatedTime - time);
        Console.Error.WriteLine($"{name}: {bursts / otherBursts:p1} of the bursts, {time / otherTime:p1} of the time");
        return new Costs(name, (bursts, otherBursts), (time, otherTime));
    }

    private sealed record Costs(string Name, (double Checks, double Others) Bursts, (double Checks, double Others) Time);
}
