using System.Text.RegularExpressions;
using EquationFree.Bursts;
using EquationFree.Studies.Files;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Studies.Files;

/// <summary>The studies of Cases/noisy, under their own seed. The benchmark "noise" runs them under fifty.</summary>
[Parallelizable(ParallelScope.All)]
public class NoisyCaseSpecs
{
    private static readonly NoisyCase WeakFolds = Case("weak-folds");

    [TestCase("oscillation", 20_000, Explicit = true, Category = "Slow")]
    [TestCase("epidemic", 10_000), TestCase("oxidation", 15_000)]
    [TestCase("pitchfork", 10_000), TestCase("rise", 5000), TestCase("weak-folds", 10_000)]
    public void A_case_passes_within_its_runs_and_its_domain_in_large_batches(string name, int maxRuns)
    {
        var batches = new List<IReadOnlyList<Burst>>();

        var result = Case(name).Run(inner => new Watched(inner, batches));

        Assert.That(result.Passed, Is.True, result.Complaints());
        Assert.That(batches.Sum(batch => batch.Count), Is.LessThanOrEqualTo(maxRuns));
        Assert.That(batches.SelectMany(batch => batch).SelectMany(burst => burst.X), Is.All.InRange(0, 1));
        Assert.That(batches.Average(batch => batch.Count), Is.GreaterThan(32));
        Assert.That(Misses(result), Is.Empty);
    }

    [TestCase("epidemic", 500), TestCase("oscillation", 1000), TestCase("oxidation", 750)]
    [TestCase("pitchfork", 500), TestCase("rise", 250), TestCase("weak-folds", 500), TestCase("weak-folds", 20)]
    public void With_a_twentieth_of_the_runs_nothing_is_refuted_and_nothing_false_is_known(string name, int maxRuns)
    {
        var counter = (CountingSimulator)null;

        var result = Case(name).With("max_runs", maxRuns).Run(inner => counter = new CountingSimulator(inner));

        Assert.That(result.Failures, Is.Empty);
        Assert.That(result.Claims.Where(claim => claim.Verdict == Verdict.Refuted).Select(claim => claim.Claim.Id), Is.Empty);
        Assert.That(Misses(result), Is.Empty);
        Assert.That(counter.Count, Is.LessThanOrEqualTo(maxRuns));
    }

    [Test]
    public void When_the_runs_end_it_says_how_many_would_do_and_a_few_such_steps_get_there()
    {
        var (runs, steps) = (700, 0);
        for (var result = WeakFolds.With("max_runs", runs).Run(); !result.Passed; result = WeakFolds.With("max_runs", runs).Run())
        {
            var advice =
                result.Claims.Select(claim => Regex.Match(claim.Remark ?? "", @"About max_runs = (\d+)")).First(match => match.Success);
            (runs, steps) = (int.Parse(advice.Groups[1].Value, null), steps + 1);
            Assert.That((steps, runs), Is.LessThan((3, 50_000)));
        }

        Assert.That(steps, Is.Positive);
    }

    [Test]
    public void A_fold_is_not_known_by_its_number_while_the_curve_before_it_is_not()
    {
        // The start is the last row, so if the runs reach one fold alone, that is numbered 1 and is the second.
        var backward = WeakFolds.With("h", 0.2).With("start", "{ up = 0.9 }");

        var result = Enumerable.Range(4, 6).Select(k => backward.With("max_runs", 50 * k).Run())
            .First(each => each.Quantities["main.LP.count"].Value == 1);

        Assert.That(result.Tables["main"]["label"].Text(0), Is.EqualTo("MX"));
        Assert.That(result.Quantities["main.LP1.h"].Value, Is.Negative);
        Assert.That(result.Claims.Single(claim => claim.Claim.Id == "main.LP1.h").Verdict, Is.EqualTo(Verdict.Inconclusive));
    }

    [Test]
    public void Without_folds_none_are_invented() =>
        Assert.That(WeakFolds.With("beta", 0.97).With("max_runs", 20_000).Run().Quantities["main.LP.count"], Is.EqualTo(Quantity.Exact(0)));

    [Test]
    public void At_the_cusp_itself_the_count_stays_open_and_the_stretch_shows()
    {
        var result = WeakFolds.With("beta", 1).With("max_runs", 4000).Run();

        Assert.That(result.Quantities["main.LP.count"].IsKnown, Is.False);
        Assert.That(
            Enumerable.Range(0, result.Tables["main"].RowCount).Select(result.Tables["main"]["decided"].Text), Does.Contain("false"));
        var series = result.Figures.Single(figure => figure.Name == "main").Panels[0].Series;
        Assert.That(
            series.Select(one => (one.Label, one.Line)), Is.SupersetOf(new[] { ("undecided", Line.Dotted), ("error band", Line.Band) }));
    }

    [Test]
    public void The_band_covers_the_true_branch()
    {
        var table = WeakFolds.With("accuracy", 0.02).Run().Tables["main"];

        // The branch is h = atanh(m) / beta - m, with m = 2 up - 1. A bar covers it if h lies between the values at its two ends.
        static double Field(double up) => Math.Atanh(2 * up - 1) / 1.1 - (2 * up - 1);
        var rows = table["h"].Numbers.Zip(table["up"].Numbers, table["up_error"].Numbers).ToList();
        var covered = rows.Count(row => Enumerable.Range(-10, 21).Select(k => Field(row.Second + k * row.Third / 10) - row.First).ToList()
            is var misses && misses.Min() <= 0 && misses.Max() >= 0);
        Assert.That(covered, Is.GreaterThan(0.9 * rows.Count));
        Assert.That(rows.Select(row => row.Third).Order().ElementAt(rows.Count / 2), Is.LessThan(0.04));
    }

    [TestCase("weak-folds", "main", "h", "h_error"), TestCase("rise", "rise", "up", "up_error")]
    public void A_golden_matches_another_seed_and_not_a_shift_of_a_few_error_bars(string name, string curve, string shifted, string errors)
    {
        var (study, options) = (Case(name).With("accuracy", 0.02), new CompareOptions
        {
            Atol = 1e-4,
            IsOwnCurve = true,
            Pairing = name == "rise" ? Pairing.AsCurve("t", "up") : Pairing.AsBranch("h", "up"),
        });
        var (golden, other) = (study.Run().Tables[curve], study.With("seed", 2).Run().Tables[curve]);
        Table With(string column, Func<double, double> change) =>
            new(other.Columns.Select(each => each.Name == column ? Column.Of(column, each.Numbers.Select(change)) : each));

        Assert.That(TableComparison.Of(golden, other, options).Matches, Is.True);
        Assert.That(TableComparison.Of(golden, With(shifted, value => value + 3 * other[errors].Numbers.Max()), options).Matches, Is.False);
        Assert.That(TableComparison.Of(golden, With("up_error", bar => 10 * bar), options).ToString(), Does.Contain("Allow as many runs"));
    }

    [Test, Explicit, Category("Slow")]
    public void Workers_do_not_change_the_result_and_a_larger_budget_resumes_from_the_runs_made()
    {
        Programs.Require("python3");
        using var folder = new Scratch();
        folder.Write("kinetics.py", File.ReadAllText(StudyFiles.Case("noisy/kinetics.py")));
        StudyResult Run(int runs, int workers, string journal, bool resume = false) => StudyFiles.Run(
            folder.Write("study.toml", Case("pitchfork").With("max_runs", runs).Text),
            new StudyFileOptions { Workers = workers, Journal = folder.PathOf(journal), Resume = resume });
        static int Ran(StudyResult result) => int.Parse(result.Settings["bursts that workers ran"], null);

        var (first, resumed, afresh) = (Run(1500, 1, "a"), Run(3000, 1, "a", resume: true), Run(3000, 3, "b"));

        Assert.That(resumed.Quantities, Is.EquivalentTo(afresh.Quantities));

        // The direct checks start from the finished curve, which more runs change.
        Assert.That(Ran(afresh) - Ran(resumed), Is.GreaterThan(0.95 * (Ran(first) - first.Quantities["audit.direct.runs"].Value)));
    }

    [TestCase("pitchfork", true), TestCase("epidemic", false)]
    public void A_branch_point_comes_with_the_bias_that_it_could_hide_unless_it_is_on_an_absorbing_bound(string name, bool isTold)
    {
        var result = Case(name).Run();

        const string Caveat = @"^At BP1, noise cannot tell a crossing from two .* A bias that moves up by less than 0\.00\d+ ";
        Assert.That((result.Passed, result.Quantities["main.BP.count"]), Is.EqualTo((true, Quantity.Exact(1))));
        Assert.That(result.Claims.SelectMany(claim => claim.Caveats), isTold ? Has.Some.Match(Caveat) : Is.Empty);
        Assert.That(result.Overviews.Single().Notes, isTold ? Has.One.Match(Caveat) : Has.None.Contains("bias"));
    }

    [TestCase("max_runs", "0"), TestCase("max_runs", "2000000"), TestCase("accuracy", "0"), TestCase("accuracy", "5")]
    public void A_budget_that_cannot_be_meant_is_refused(string key, string value) =>
        Assert.That(() => WeakFolds.With(key, value).Run(), Throws.TypeOf<InputException>().With.Message.Contains("line"));

    private static NoisyCase Case(string name) => NoisyCase.Read(StudyFiles.Case($"noisy/{name}.toml"));

    private static IEnumerable<string> Misses(StudyResult result) =>
        NoisyCase.Errors(result).Where(each => Math.Abs(each.Error) > each.Bar).Select(each => each.Claim);

    private sealed class Watched(ISimulator inner, List<IReadOnlyList<Burst>> batches) : ISimulator
    {
        public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
        {
            batches.Add(bursts);
            return inner.Run(bursts, cancellation);
        }
    }
}
