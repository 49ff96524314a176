using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Checking;

/// <summary>What the checker asks of a simulator, and which answers it takes.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class PlainRunsSpecs
{
    private static Specimen Rolls => Specimen.Right[1];

    private static Start Start => Rolls.Rows[0].Start with { Window = 1 };

    [Test]
    public void Each_run_and_each_link_of_a_chain_has_its_own_seed_only_if_seeds_matter([Values] bool isRandom)
    {
        var seeds = new List<int>();
        var runs = Runs(Rolls.Curve.Setting with { IsRandom = isRandom }, burst =>
        {
            if (burst.Times.Length == 2)
                seeds.Add(burst.Seed);
            return ShortClock(burst);
        });

        runs.Run([(Start, runs.NextSeed()), (Start, runs.NextSeed())], windows: 3);

        Assert.That(seeds.Distinct().Count(), Is.EqualTo(isRandom ? 6 : 1));
    }

    [Test]
    public void A_chain_has_the_looks_of_one_long_run()
    {
        var path = Runs(Rolls.Curve.Setting, ShortClock).Run([(Start, 1)], windows: 3).Value.Single();

        Assert.That(path.Select(state => state[0] - Start.Lifted[0]), Is.EqualTo(new[] { 0.0, 1, 2, 3 }).Within(1e-12));
    }

    [TestCase(0, 1, false), TestCase(0, 1.000001, false), TestCase(0, 1.001, true), TestCase(1e-9, 1, true)]
    public void Runs_are_chained_only_with_no_healing_and_a_lifting_that_gives_back_every_value(double healing, double last, bool fails)
    {
        var setting = Rolls.Curve.Setting with { HealingTime = healing };

        var runs = Runs(setting, burst => ShortClock(burst with { X = [.. burst.X[..^1], last * burst.X[^1]] }));

        Assert.That(runs.Run([(Start, 1)], windows: 3).Failed, Is.EqualTo(fails));
    }

    [TestCase(new[] { 1, double.NaN, 1 }, "it returned a value that is not finite")]
    [TestCase(new[] { 1.0, 1 }, "it answered in the wrong shape")]
    public void One_bad_state_spoils_a_run(double[] last, string reason) => Assert.That(
        Runs(Rolls.Curve.Setting, burst => new([burst.X, last])).Run([(Start, 1)], windows: 1).Failure.Message, Is.EqualTo(reason));

    // Each variable counts the time. Runs of more than one window are refused.
    private static BurstResult ShortClock(Burst burst) => burst.Times.Length > 2
        ? BurstResult.Failed("too long")
        : new([.. burst.Times.Select(time => Array.ConvertAll(burst.X, x => x + time))]);

    private static PlainRuns Runs(Setting setting, Func<Burst, BurstResult> run) => new(new Wrapped(run), setting, int.MaxValue, default);
}
