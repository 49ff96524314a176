using System.Globalization;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>Over random models with known special points: the error bars cover the truth, and no count is confirmed wrongly.</summary>
[Parallelizable(ParallelScope.All)]
public class CoverageProperties
{
    /// <summary>Of the models with exact values and nothing to heal, a few have changes of stability too close to take apart.</summary>
    private const double MostAlarms = 0.02;

    [Test]
    public void No_error_bar_misses_and_no_count_is_wrong_without_a_doubt()
    {
        var seeds = Enumerable.Range(Setting("EQFREE_SEED") ?? 0, Setting("EQFREE_CASES") ?? 100);
        var trials = seeds.AsParallel().AsOrdered().Select(seed => (Seed: seed, Model: new KnownModel(seed)))
            .Select(each => (each.Seed, each.Model, Trial: Trial.Of(each.Model))).ToList();

        var clean = trials.Where(each => each.Model.IsClean).ToList();
        var alarms = clean.Where(each => each.Trial.Doubts.Count > 0).Select(each => $"seed {each.Seed}: {each.Trial.Doubts[0]}").ToList();
        TestContext.Out.WriteLine($"{trials.Count} models, {trials.Sum(each => each.Trial.Bars)} error bars; doubts on {alarms.Count} of "
            + $"{clean.Count} clean ones, and on {trials.Count(each => each.Trial.Doubts.Count > 0) - alarms.Count} of the others.");
        Assert.That(trials.SelectMany(each => each.Trial.Falsehoods.Select(wrong => $"seed {each.Seed}: {wrong}; {each.Model}")), Is.Empty);
        Assert.That(alarms, Has.Count.AtMost(MostAlarms * clean.Count));
    }

    /// <summary>Models from long sweeps, each of which needs a rule that the first hundred do not.</summary>
    [TestCase(970, Description = "a sharp peak is taken for noise"), TestCase(1033, Description = "a fold beside an undecided pair")]
    [TestCase(100386, Description = "a Hopf point beside a fold"), TestCase(100740, Description = "printed values pass a power of ten")]
    [TestCase(200263, Description = "a slow variable looks conserved"), TestCase(200384, Description = "a noisy pair near -1")]
    [TestCase(200469, Description = "a frequency fits delta"), TestCase(300015, Description = "a near miss at a fold")]
    [TestCase(300055, Description = "a pair crosses within the noise of a fold")]
    public void Nothing_false_is_said_of_a_hard_model(int seed) => Assert.That(Trial.Of(new KnownModel(seed)).Falsehoods, Is.Empty);

    [Test]
    public void The_property_sees_special_points_that_are_off_by_a_thousandth_of_the_range()
    {
        var trials = Enumerable.Range(0, 12).Select(seed => new KnownModel(seed)).Where(model => model.IsClean)
            .Select(model => Trial.Of(model, shift: 1e-3)).Where(trial => trial.Bars > 0).ToList();

        Assert.That(trials, Has.Count.AtLeast(3));
        Assert.That(trials.Select(trial => trial.Falsehoods), Has.None.Empty);
    }

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value) ? value : null;
}
