using System.Text.Json.Nodes;
using AngleSharp.Html.Parser;
using EquationFree.Reporting;
using EquationFree.Reporting.Formats;
using EquationFree.Specs.Studies.Files;
using EquationFree.Verification;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Reporting;

/// <summary>Statements, checks and controls are told apart, and a report on a publication opens with what they come to.</summary>
[Parallelizable]
public class KindSpecs
{
    private const string Apart = "Counted apart: 1 check of ours (1 confirmed); 1 control (it fails, as it should); "
        + "1 statement that the authors withdraw themselves.";

    private static readonly Experiment Measure = new("measure", notebook =>
    {
        notebook.Record("x", Quantity.Exact(2));
        notebook.Vary("y", [new("a short window", new(0.5, 0.1)), new("a long window", Quantity.Exact(3)), new("both", Quantity.Exact(2))]);
        notebook.Record(new Figure("lead", "The chief figure.", SampleStudy.Decay));
    });

    private static readonly Study Paper = new("A paper",
    [
        Of("a.stated", Expectation.AtLeast(1)),
        Of("a.open", Expectation.AtLeast(1)) with { Quantity = "y", ExpectedVerdict = Verdict.Inconclusive },
        Of("b.check", Expectation.AtLeast(1)) with { Kind = ClaimKind.Check },
        Of("b.control", Expectation.AtMost(1)) with { Kind = ClaimKind.Control },
        Of("b.withdrawn", Expectation.AtMost(1))
            with { Kind = ClaimKind.Check, ExpectedVerdict = Verdict.Refuted, WithdrawnIn = "section 9" },
    ])
    {
        FrontPage = new("It holds.", "For these reasons.", "lead", [new("Figure 1", "First", "a.*"), new("Figure 2", "Second", "b.*")]),
    };

    [Test]
    public void The_tally_counts_the_statements_alone()
    {
        using var folder = Written(Paper.Run());
        const string Headline = "2 statements of the paper: 1 confirmed, 0 refuted, 1 inconclusive.";

        Assert.That(TextSummary.Write(Paper.Run()), Does.Contain($"{Headline} {Apart} Passed"));
        Assert.That(folder.Read("report.md"), Does.Contain($"**{Headline}** {Apart}").And.Not.Contain("What did not hold"));
        Assert.That(
            JsonNode.Parse(folder.Read("results.json"))["claims"].AsArray()
                .Select(claim => $"{claim["kind"]} {claim["withdrawn_in"]}".Trim()),
            Is.EqualTo(["stated", "stated", "check", "control", "check section 9"]));
    }

    [Test]
    public void The_page_opens_with_the_answer_the_figure_and_a_row_for_each_part()
    {
        using var folder = Written(Paper.Run());
        var page = new HtmlParser().ParseDocument(folder.Read("report.html"));

        Assert.That(page.QuerySelector(".summary").TextContent, Does.Contain("It holds.").And.Contain("0 refuted").And.Contain(Apart));
        Assert.That(page.QuerySelectorAll("figure").Single().ParentElement.ClassList, Does.Contain("summary"));
        Assert.That(
            page.QuerySelector("table").QuerySelectorAll("td:nth-child(n+3)").Select(cell => cell.TextContent),
            Is.EqualTo(["1 confirmed\n1 inconclusive: a.open", "", "1 withdrawn: b.withdrawn", "1 confirmed\n1 control"]));
        Assert.That(page.QuerySelectorAll(".claim.refuted"), Is.Empty);
    }

    [Test]
    public void A_partial_run_or_a_failed_one_does_not_say_that_the_paper_holds()
    {
        using var partial = Written(Paper.Run(new RunOptions { Only = "a.*" }));
        using var failed = Written((Paper with { Claims = [Of("a.wrong", Expectation.AtMost(1))] }).Run());

        Assert.That(new[] { partial.Read("report.md"), failed.Read("report.md") }, Has.None.Contain("It holds."));
    }

    [Test]
    public void A_range_spans_every_choice_and_names_its_ends()
    {
        using var folder = Written(Paper.Run());

        Assert.That(folder.Read("report.md"),
            Does.Contain("Measured: 0.400 to 3").And.Contain("least with a short window; and greatest with a long window"));
        Assert.That(JsonNode.Parse(folder.Read("results.json"))["claims"][1]["choices"].AsArray(), Has.Count.EqualTo(3));
        Assert.That(Interpretation.Span([new("one", Quantity.Exact(2)), new("lost", Quantity.Unknown)]).IsKnown, Is.False);
    }

    [Test]
    public void A_control_that_does_not_fail_fails_the_run_whatever_its_record_says()
    {
        var control = Of("control", Expectation.AtLeast(1)) with { ExpectedVerdict = Verdict.Confirmed, Kind = ClaimKind.Control };

        var result = new Study("", [control]).Run();

        Assert.That(result.Passed, Is.False);
        Assert.That(TextSummary.Write(result), Does.Contain("1 control (1 did not fail). Failed"));
    }

    [TestCase("", "1 claim: 0 confirmed, 1 refuted, 0 inconclusive. Failed")]
    [TestCase("kind = 'check'", "\n1 check (1 refuted). Failed")]
    [TestCase("kind = 'control'", "\n1 control (it fails, as it should). Passed")]
    public void A_study_file_gives_the_kind(string key, string tally) => Assert.That(TextSummary.Write(RunFile(key)), Does.Contain(tally));

    [TestCase("kind = 'contrl'", "did you mean 'control'")]
    [TestCase("kind = 'control'\nexpected_verdict = 'confirmed'", "must be refuted")]
    public void A_kind_that_makes_no_sense_is_refused(string keys, string message) =>
        Assert.That(() => RunFile(keys), Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static Claim Of(string id, Expectation expectation) => new(id, "A sentence.", Measure, expectation) { Quantity = "x" };

    private static Scratch Written(StudyResult result)
    {
        var folder = new Scratch();
        Report.Write(result, folder.Root);
        return folder;
    }

    private static StudyResult RunFile(string keys)
    {
        using var folder = new Scratch();
        folder.Write("t.csv", "x\n2\n");
        return StudyFiles.Run(folder.Write(
            "study.toml", $"[[table]]\nname = 't'\nfile = 't.csv'\n[[claim]]\nid = 'c'\nquantity = 't.last.x'\nat_most = 1\n{keys}\n"));
    }
}
