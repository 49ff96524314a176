using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using MathNet.Numerics.Statistics;

namespace EquationFree.Benchmarks;

/// <summary>
/// How often the studies of random simulators come out right, and how honest their error bars are. Nothing here is timed.
/// </summary>
internal sealed class NoiseBenchmark() : Benchmark("noise")
{
    private const int Seeds = 50, Starved = 20;

    /// <summary>The error of the oxidation's upper fold times the root of the runs, if every run were made at the fold itself.</summary>
    private const double Limit = 0.42;

    private static readonly (string Name, int MaxRuns)[] Cases =
        [("epidemic", 10_000), ("oscillation", 20_000), ("oxidation", 15_000), ("pitchfork", 10_000), ("rise", 5000),
            ("weak-folds", 10_000)];

    public override IEnumerable<Row> Run(Bench bench)
    {
        var (bars, starvedBars, falsehoods) = (new List<bool>(), new List<bool>(), 0);
        foreach (var (name, maxRuns) in Cases)
        {
            var study = NoisyCase.Read(Path.Combine(AppContext.BaseDirectory, "Cases", "noisy", $"{name}.toml"));
            var (results, starved) = (OverSeeds(study), OverSeeds(study.With("max_runs", maxRuns / Starved)));
            var runs = results.Average(result => result.Quantities.Where(each => each.Key.EndsWith(".bursts", StringComparison.Ordinal))
                .Sum(each => each.Value.Value));
            var passed = results.Count(result => result.Passed);
            yield return Share($"{name}: all claims confirmed", $"{passed} of {Seeds}, in {runs:N0} runs on average", passed, Seeds, 0.95);

            falsehoods += results.Concat(starved).Sum(Falsehoods);
            starvedBars.AddRange(
                starved.SelectMany(NoisyCase.Errors).Where(each => each.Bar > 0).Select(each => Math.Abs(each.Error) <= each.Bar));
            foreach (var claim in results.SelectMany(NoisyCase.Errors).Where(each => each.Bar > 0).GroupBy(each => each.Claim))
            {
                var (error, bar) = (claim.Select(each => each.Error).RootMeanSquare(), claim.Average(each => each.Bar));
                bars.AddRange(claim.Select(each => Math.Abs(each.Error) <= each.Bar));
                yield return new Row(
                    $"{name}: {claim.Key}", $"mean bar {bar:g2}", $"RMS error {error:g2}", new Sample(bar / error),
                        Target.AtMost(5, "times"));
                if ((name, claim.Key) == ("oxidation", "main.LP1.beta"))
                {
                    var limit = Limit / Math.Sqrt(runs);
                    yield return new Row(
                        "oxidation: the upper fold", $"RMS error {error:g2}", $"limit {limit:g2}", new Sample(error / limit),
                            Target.AtMost(4, "times"));
                }
            }
        }

        yield return Coverage("Error bars that cover the truth", bars);
        yield return Coverage("The same with a twentieth of the runs", starvedBars);
        yield return new Row(
            "False verdicts, also with a twentieth of the runs", $"{falsehoods}", "–", new Sample(falsehoods), Target.AtMost(0, "in all"));
    }

    private static Row Coverage(string work, List<bool> bars) =>
        Share(work, $"{bars.Count(covers => covers)} of {bars.Count}", bars.Count(covers => covers), bars.Count, 0.98);

    private static Row Share(string work, string ours, int count, int total, double least) =>
        new(work, ours, "–", new Sample((double)count / total), Target.AtLeast(least, "of all"));

    private static StudyResult[] OverSeeds(NoisyCase study) =>
        [.. Enumerable.Range(1, Seeds).AsParallel().AsOrdered().Select(seed => study.With("seed", seed).Run())];

    // A true claim that is refuted, a wrong count that is known, or a value that would confirm the claim moved by twice its tolerance.
    private static int Falsehoods(StudyResult result) => result.Claims.Count(claim => claim.Verdict == Verdict.Refuted)
        + NoisyCase.Errors(result)
            .Count(each => each.Error != 0 && Math.Abs(Math.Abs(each.Error) - 2 * each.Tolerance) + each.Bar <= each.Tolerance);
}
