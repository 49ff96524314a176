using System.Globalization;
using EquationFree.Specs.Known;

namespace EquationFree.Benchmarks;

/// <summary>
/// How often the verdicts on random models with known answers are right. Nothing here is timed. EQFREE_SEED sets the first seed,
/// EQFREE_CASES the number of models in each family, and EQFREE_FAMILY picks some of those. What is not right is told on standard error.
/// </summary>
internal sealed class SweepBenchmark() : Benchmark("sweep")
{
    public override IEnumerable<Row> Run(Bench bench)
    {
        var chosen = Environment.GetEnvironmentVariable("EQFREE_FAMILY")?.Split(',');
        var all = new List<Standing>();
        foreach (var sweep in Sweep.All.Where(sweep => chosen?.Contains(sweep.Name) ?? true))
        {
            var results = sweep.Over(Setting("EQFREE_SEED") ?? 0, Setting("EQFREE_CASES") ?? sweep.Models);
            foreach (var (seed, puzzle, trial, standing) in results.Where(result => result.Standing != Standing.Right))
            {
                var why = standing == Standing.WronglyConfirmed ? trial.Falsehoods : trial.Doubts;
                Console.Error.WriteLine($"{sweep.Name} {seed}: {standing}: {why.FirstOrDefault()} ({puzzle.Description})");
            }

            all.AddRange(results.Select(result => result.Standing));
            yield return Tally($"{sweep.Name}: {sweep.About}", results.ConvertAll(result => result.Standing));
        }

        yield return Tally("All", all);
    }

    private static Row Tally(string work, List<Standing> standings)
    {
        int Count(Standing standing) => standings.Count(each => each == standing);
        var (confirmed, failed) = (Count(Standing.WronglyConfirmed), Count(Standing.WronglyFailed));
        return new Row(
            work,
            $"{Count(Standing.Right)} right, {Count(Standing.Inconclusive)} inconclusive",
            $"{confirmed} wrongly confirmed, {failed} wrongly failed",
            new Sample(confirmed + failed),
            Target.AtMost(0, "wrong"));
    }

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value) ? value : null;
}
