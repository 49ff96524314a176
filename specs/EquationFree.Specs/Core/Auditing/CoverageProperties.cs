using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>Over random models with known special points: the error bars cover the truth, and no verdict is wrong.</summary>
[Parallelizable(ParallelScope.All)]
public class CoverageProperties
{
    /// <summary>Of the models with exact values and nothing to heal, a few have changes of stability too close to take apart.</summary>
    private const double MostAlarms = 0.02;

    [Test]
    public void No_error_bar_misses_and_no_count_is_wrong_without_a_doubt()
    {
        var results = Over("flows", 100);

        var clean = results.FindAll(each => new KnownModel(each.Seed).IsClean);
        Assert.That(results.SelectMany(each => each.Trial.Falsehoods.Select(wrong => $"seed {each.Seed}: {wrong}")), Is.Empty);
        Assert.That(clean.Where(each => each.Trial.Doubts.Count > 0).Select(each => each.Seed)
            .ToList(), Has.Count.AtMost(MostAlarms * clean.Count));
    }

    /// <summary>
    /// The first models of the benchmarks' other families. To doubt them all would not do, so enough must come out right.
    /// </summary>
    [TestCase("saturation", 4, 4), TestCase("collisions", 20, 18), TestCase("crossings", 60, 50), TestCase("hidden", 20, 4)]
    [TestCase("fields", 1, 1), TestCase("cycles", 3, 3), TestCase("magnet", 8, 3), TestCase("healing", 3, 3)]
    public void No_verdict_is_wrong(string family, int models, int leastRight)
    {
        var results = Over(family, models);

        var wrong = results.Where(each => each.Standing is Standing.WronglyConfirmed or Standing.WronglyFailed);
        Assert.That(wrong.Select(each => $"seed {each.Seed}: {each.Trial.Falsehoods.Concat(each.Trial.Doubts).First()}"), Is.Empty);
        Assert.That(results.Count(each => each.Standing == Standing.Right), Is.AtLeast(leastRight));
    }

    /// <summary>Models from long sweeps, each of which needs a rule that the first hundred do not.</summary>
    [TestCase(970, Description = "a sharp peak is taken for noise"), TestCase(1033, Description = "a fold beside an undecided pair")]
    [TestCase(100386, Description = "a Hopf point beside a fold"), TestCase(100740, Description = "printed values pass a power of ten")]
    [TestCase(200263, Description = "a slow variable looks conserved"), TestCase(200384, Description = "a noisy pair near -1")]
    [TestCase(200469, Description = "a frequency fits delta"), TestCase(300015, Description = "a near miss at a fold")]
    [TestCase(300055, Description = "a pair crosses within the noise of a fold")]
    public void Nothing_false_is_said_of_a_hard_model(int seed) => Assert.That(new KnownModel(seed).Try().Falsehoods, Is.Empty);

    [TestCase("flows", 192, true, Description = "units so far apart that the interpolated matrix needs scaling")]
    [TestCase("crossings", 140, true, Description = "a step leaves its branch at a crossing")]
    [TestCase("crossings", 326, false, Description = "a second mode is undecided beside a crossing")]
    [TestCase("crossings", 395, false, Description = "noise makes a corner of two crossings")]
    [TestCase("crossings", 625, false, Description = "two opposite crossings in one step")]
    [TestCase("crossings", 789, false, Description = "two crossings look like a double one")]
    [TestCase("crossings", 20032, true, Description = "a second crossing just beyond the first undoes its change of orientation")]
    [TestCase("crossings", 20696, true, Description = "a second crossing changes the orientation on the other branch")]
    [TestCase("crossings", 20408, false, Description = "two modes swap their places across zero")]
    [TestCase("crossings", 20842, false, Description = "a crossing looks like a corner")]
    [TestCase("crossings", 21060, false, Description = "the curve changes over where its growth rate is undecided")]
    [TestCase("flows", 30137, false, Description = "the bias of derivatives hides two folds")]
    [TestCase("fields", 500005, false, Description = "three growing modes blur the one that crosses")]
    [TestCase("cycles", 500031, true, Description = "a cycle turns between its first two looks")]
    [TestCase("narrow", 14, true, Description = "the accuracy is reached before a misfit shows")]
    [TestCase("magnet", 57, false, Description = "a fit wavers across the edge of the domain")]
    [TestCase("pitchfork", 3, false, Description = "a weak bias looks like a branch point")]
    public void A_hard_model_is_right_or_in_doubt(string family, int seed, bool mustBeRight) => Assert.That(
        Over(family, models: 1, seed).Single()
            .Standing, mustBeRight ? Is.EqualTo(Standing.Right) : Is.AnyOf(Standing.Right, Standing.Inconclusive));

    [Test]
    public void A_crossing_that_looks_like_a_fold_leaves_the_count_open() => Assert.That(
        Over("crossings", models: 1, first: 984).Single().Trial.Doubts, Has.Some.Contains("may be two, or of another kind"));

    [Test]
    public void The_property_sees_special_points_that_are_off_by_a_thousandth_of_the_range()
    {
        var trials = Enumerable.Range(0, 12).Select(seed => new KnownModel(seed)).Where(model => model.IsClean)
            .Select(model => model.Try(shift: 1e-3)).Where(trial => trial.Bars > 0).ToList();

        Assert.That(trials, Has.Count.AtLeast(3));
        Assert.That(trials.Select(trial => trial.Standing(isSound: true)), Is.All.EqualTo(Standing.WronglyConfirmed));
    }

    private static List<(int Seed, Puzzle Puzzle, Trial Trial, Standing Standing)> Over(string family, int models, int first = 0) =>
        Sweep.All.Single(sweep => sweep.Name == family).Over(first, models);
}
