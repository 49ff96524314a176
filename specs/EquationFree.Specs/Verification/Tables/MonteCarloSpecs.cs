using EquationFree.Verification.Tables;
using MathNet.Numerics.Distributions;

namespace EquationFree.Specs.Verification.Tables;

[Parallelizable(ParallelScope.All)]
public class MonteCarloSpecs
{
    private static readonly CompareOptions Sigma = new() { Sigma = new Dictionary<string, string> { ["mean"] = "std" } };

    /// <summary>Means about sin(row) + 2, each moved by so many of its standard errors.</summary>
    private static Table Run(Random random, int rows, Func<int, double> shift = null)
    {
        double[] errors = [.. Enumerable.Range(0, rows).Select(row => 0.01 * (1 + row % 7))];
        var means = errors.Select((error, row) => 2 + Math.Sin(row) + error * (Normal.Sample(random, 0, 1) + (shift?.Invoke(row) ?? 0)));
        return new Table(Column.Of("mean", means), Column.Of("std", errors));
    }

    [Test]
    public void Sound_runs_differ_once_in_a_thousand()
    {
        // Of 20,000, about 20 should; a count outside these bounds has a chance of under 1 in 1,000.
        var random = new Random(1);
        var alarms = Enumerable.Range(0, 20_000).Count(_ => !TableComparison.Of(Run(random, 20), Run(random, 20), Sigma).Matches);
        Assert.That(alarms, Is.InRange(6, 37));
    }

    [TestCase(0, 0, 99, 100)]
    [TestCase(10, 0, 0, 6)]
    [TestCase(0, 1, 0, 0)]
    [TestCase(0, 0.3, 0, 2)]
    public void An_outlier_and_a_common_bias_are_both_seen(double one, double all, int fewestPasses, int mostPasses)
    {
        var random = new Random(2);
        var passes = Enumerable.Range(0, 100)
            .Count(_ => TableComparison.Of(Run(random, 1000), Run(random, 1000, row => all + (row == 500 ? one : 0)), Sigma).Matches);
        Assert.That(passes, Is.InRange(fewestPasses, mostPasses));
    }

    [TestCase("mean,std / 1,0.1 / 2,0.1", "mean,std / 1.2,0.2 / 1.8,0.1", "Not compared: 'std'")]
    [TestCase("mean / 1 / 2", "mean,std / 1.2,0.2 / 1.8,0.1", "Same")]
    public void Errors_may_differ_and_an_exact_answer_needs_none(string expected, string actual, string says) =>
        Assert.That(Text.Compare(expected, actual, Sigma).ToString(), Does.StartWith("Same").And.Contain(says));

    [TestCase("mean,std / 1,0.01 / 70,50", "anything would pass")]
    [TestCase("mean,std / 1,0.01 / 2,NaN", "no standard error")]
    [TestCase("mean,std / 1,0.01 / 2,-0.01", "no standard error")]
    [TestCase("mean,std / 1,0.01 / 9,inf", "no standard error")]
    [TestCase("mean,std / 1,0.01 / NaN,0.01", "actual NaN")]
    [TestCase("mean / 1 / 2", "missing from the actual table: 'std'")]
    [TestCase("mean,std / 1.04,0.01 / 2.04,0.01", "are biased")]
    public void A_broken_run_cannot_hide_behind_its_errors(string actual, string says)
    {
        var comparison = Text.Compare("mean,std / 1,0.01 / 2,0.01", actual, Sigma);
        Assert.That(comparison.Matches, Is.False);
        Assert.That(comparison.ToString(), Does.Contain(says));
    }
}
