namespace EquationFree.Specs.Core.Auditing;

/// <summary>Over random models with known special points: the error bars cover the truth, and no count is confirmed wrongly.</summary>
[Parallelizable(ParallelScope.All)]
public class CoverageProperties
{
    [Test]
    public void No_error_bar_misses_and_no_count_is_wrong_without_a_doubt() =>
        Trial.Sweep(seed => new KnownModel(seed), model => Trial.Of(model), model => model.IsClean, cases: 100);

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
}
