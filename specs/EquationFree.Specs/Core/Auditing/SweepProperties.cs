using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>The first models of each family of the benchmarks' sweep: nothing is wrongly confirmed or failed, and most get an answer.</summary>
[Parallelizable(ParallelScope.All)]
public class SweepProperties
{
    [TestCase("flows", 100, 80)]
    public void No_verdict_is_wrong(string family, int models, int leastRight)
    {
        var results = Sweep.All.Single(sweep => sweep.Name == family).Over(first: 0, models);

        // An error bar must cover the truth even where the curve is in doubt, unless the model's settings are at fault.
        var wrong = results.Where(each => each.Standing is Standing.WronglyConfirmed or Standing.WronglyFailed
            || (family == "flows" && each.Trial.Falsehoods.Count > 0));
        Assert.That(wrong.Select(each => $"{each.Seed}: {each.Trial.Falsehoods.Concat(each.Trial.Doubts).First()}"), Is.Empty);
        Assert.That(results.Count(each => each.Standing == Standing.Right), Is.AtLeast(leastRight));
    }
}
