using System.Collections.Concurrent;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Running;

[Parallelizable]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class StudyRunnerSpecs
{
    private readonly ConcurrentQueue<string> ran = [];

    private static Claim IsOne(string id, Experiment experiment) => new(id, "It is one.", experiment, Expectation.Within(1, 0));

    private static StudyResult Run(params Claim[] claims) => new Study("Study", claims).Run();

    private Experiment Measuring(string name, double value = 1, params Experiment[] needs) => new(name, notebook =>
    {
        ran.Enqueue(name);
        notebook.Record(name, Quantity.Exact(value));
    }, needs);

    [Test]
    public void Each_experiment_runs_once_and_after_those_it_needs()
    {
        var shared = Measuring("shared");
        var (left, right) = (Measuring("left", 1, shared, shared), Measuring("right", 1, shared));
        var top = Measuring("top", 1, left, right);

        var result = Run(IsOne("top", top), IsOne("again", top) with { Quantity = "top" }, IsOne("left", left));

        Assert.That(ran, Is.EquivalentTo(new[] { "shared", "left", "right", "top" }));
        Assert.That((ran.First(), ran.Last(), result.Passed), Is.EqualTo(("shared", "top", true)));
    }

    [TestCase(null, "need fold.v0 fold.sigma hopf extra")]
    [TestCase("fold.*", "need fold.v0 fold.sigma")]
    [TestCase("h?pf", "hopf")]
    [TestCase("HOPF", "")]
    [TestCase("fold", "")]
    public void Only_what_the_selected_claims_need_is_run(string? only, string expected)
    {
        Experiment[] experiments = [Measuring("fold.v0", 1, Measuring("need")), Measuring("fold.sigma"), Measuring("hopf")];
        var study = new Study("Study", [.. experiments.Select(each => IsOne(each.Name, each))]) { Experiments = [Measuring("extra")] };

        var result = study.Run(new RunOptions { Only = only });

        Assert.That(ran, Is.EquivalentTo(expected.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        Assert.That(result.Passed, Is.EqualTo(expected != ""), "a run that checks nothing does not pass");
    }

    [Test]
    public void A_result_is_handed_only_to_those_that_declare_the_need()
    {
        var source = new Experiment<double>("source", _ => 1);
        void Copy(Notebook notebook) => notebook.Record("c", Quantity.Exact(notebook.ResultOf(source)));

        Assert.That(Run(IsOne("c", new Experiment("declared", Copy, source))).Passed);
        Assert.That(Run(IsOne("c", new Experiment("undeclared", Copy))).Failures.Single(), Does.Contain("'source' is not among"));
    }

    [Test]
    public void One_verdict_off_the_record_fails_the_run()
    {
        var (right, wrong) = (IsOne("right", Measuring("right")), IsOne("wrong", Measuring("wrong", 2)));

        Assert.That(Run(right, wrong).Passed, Is.False);
        Assert.That(Run(right, wrong with { ExpectedVerdict = Verdict.Refuted }).Passed);
        Assert.That(Run(right with { ExpectedVerdict = Verdict.Refuted }).Passed, Is.False);
    }

    [Test]
    public void A_missing_quantity_never_passes([Values] Verdict onRecord)
    {
        var result = Run(IsOne("misspelt", Measuring("measured")) with { ExpectedVerdict = onRecord });

        Assert.That(result.Passed, Is.False);
        Assert.That(result.Claims[0].Remark, Is.EqualTo("The run yielded no quantity 'misspelt'."));
    }

    [Test]
    public void An_exception_fails_the_run_and_skips_its_dependants_but_spares_the_others()
    {
        var broken = new Experiment("broken", notebook =>
        {
            notebook.Record("early", Quantity.Exact(1));
            throw new InvalidOperationException("no root");
        });

        var result = Run(IsOne("early", broken), IsOne("later", Measuring("later", 1, Measuring("fine"), broken)),
            IsOne("other", Measuring("other")));

        Assert.That(ran, Is.EquivalentTo(new[] { "fine", "other" }));
        Assert.That(result.Claims.Select(claim => claim.Verdict),
            Is.EqualTo(new[] { Verdict.Confirmed, Verdict.Inconclusive, Verdict.Confirmed }));
        Assert.That(result.Failures, Is.EqualTo(new[] { "broken: no root" }));
        Assert.That(result.Claims[1].Remark, Is.EqualTo("broken: no root"));
        Assert.That(Run(IsOne("early", broken)).Passed, Is.False);
    }

    [Test]
    public void An_experiment_that_gives_up_fails_the_run_with_its_first_reason_and_its_own_remark()
    {
        var result = Run(IsOne("c", new Experiment("e", notebook =>
        {
            notebook.Remark("c", "try a longer healing time");
            notebook.Fail("first");
            notebook.Fail("second");
        })));

        Assert.That((result.Passed, result.Failures.Single(), result.Claims[0].Remark),
            Is.EqualTo((false, "first", "try a longer healing time")));
    }

    [Test]
    public void Bad_input_stops_the_run()
    {
        var bad = new Experiment("bad", _ => throw new InputException("no such file"));

        Assert.That(() => Run(IsOne("later", Measuring("later", 1, bad))),
            Throws.InstanceOf<InputException>().With.Message.EqualTo("no such file"));
        Assert.That(() => Run(IsOne("a", Measuring("a")), IsOne("a", Measuring("b"))),
            Throws.InstanceOf<InputException>().With.Message.Contain("'a'"));
        Assert.That(() => new Study("Study", []).Run(new RunOptions { Jobs = -1 }), Throws.InstanceOf<ArgumentOutOfRangeException>());
        Assert.That(ran, Is.Empty);
    }

    [Test]
    public void A_run_that_is_stopped_has_no_result()
    {
        using var stop = new CancellationTokenSource();
        var study = new Study("Study", [IsOne("c", new Experiment("e", notebook =>
        {
            notebook.Record("c", Quantity.Exact(1));
            stop.Cancel();
            notebook.Cancellation.ThrowIfCancellationRequested();
        }))]);

        Assert.That(() => study.Run(cancellation: stop.Token), Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    [SetCulture("de-DE")]
    public void Records_come_in_the_studys_order_and_under_the_invariant_culture([Values(1, 4)] int jobs)
    {
        string[] names = ["d", "a", "c", "b"];
        var claims = names.Select(name => IsOne(name, new Experiment(name, notebook =>
        {
            notebook.Record(name, Quantity.Exact(1));
            notebook.Record(name, new Table());
            notebook.Record(new Figure(name, "A figure."));
            notebook.Record(new Finding(name, "A finding."));
            notebook.Setting("shared", 0.5);
            notebook.Remark(name, $"{0.5}");
        })));

        var result = new Study("Study", [.. claims]).Run(new RunOptions { Jobs = jobs });

        IEnumerable<string>[] orders =
            [result.Quantities.Keys, result.Tables.Keys, result.Figures.Select(figure => figure.Name),
                result.Findings.Select(each => each.Headline)];
        Assert.That(orders, Is.All.EqualTo(names));
        Assert.That(result.Claims.Select(claim => claim.Remark).Append(result.Settings["shared"]), Is.All.EqualTo("0.5"));
    }

    [Test]
    public void Progress_tells_what_starts_advances_and_ends()
    {
        var first = new Experiment("first", notebook => notebook.Progress("halfway"));
        var second = new Experiment("second", notebook => notebook.Fail("no"), first);

        new Study("Study", [IsOne("c", second)]).Run(new RunOptions
        {
            Progress = moment => ran.Enqueue($"{moment.Finished}/{moment.Total} {moment.Experiment} {moment.Message}"),
        });

        Assert.That(ran,
            Is.EqualTo(new[] { "0/2 first started", "0/2 first halfway", "1/2 first done", "1/2 second started", "2/2 second failed" }));
    }
}
