using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using EquationFree.Reporting;
using EquationFree.Reporting.Origin;
using EquationFree.Verification.Running;
using Markdig;

namespace EquationFree.Specs.Reporting;

[Parallelizable]
public partial class ReportSpecs
{
    private static readonly string[] Pages = ["report.html", "report.md"];

    private static readonly string[] Texts =
    [
        "<script>alert(1)</script> & \"quotes\" &amp; ]]>",
        "a | b *c* _d_ `e` [f](g) ~~h~~ $i$ back\\slash",
        "../../up/and away",
        "# not a heading",
        "1. not a list",
        "- not a list",
    ];

    private Scratch sample;

    [OneTimeSetUp]
    public void WriteTheSample() => sample = Written(SampleStudy.Create());

    [OneTimeTearDown]
    public void DeleteTheSample() => sample.Dispose();

    [Test]
    public void Results_hold_every_claim_and_quantity_with_null_for_what_is_not_finite()
    {
        var results = JsonNode.Parse(sample.Read("results.json"));
        Assert.That((int)results["format"], Is.EqualTo(1));
        Assert.That(
            results["claims"].AsArray().Select(claim => $"{claim["id"]} {claim["verdict"]} {claim["expected_verdict"]}"),
            Is.EqualTo(["decay.rate confirmed confirmed", "decay.points confirmed confirmed", "fold.sigma refuted refuted"]));
        Assert.That(results["quantities"]["decay.rate"].ToJsonString(), Is.EqualTo("""{"value":2.01234567,"error":0.0012}"""));
        Assert.That(results["quantities"]["decay.floor"].ToJsonString(), Is.EqualTo("""{"value":null,"error":null}"""));
        Assert.That((string)results["provenance"]["settings"]["seed"], Is.EqualTo("7"));
        Assert.That((string)results["provenance"]["packages"]["ScottPlot"], Does.Match(@"^\d+\.\d+"));
    }

    [Test]
    public void A_page_opens_with_the_tally_the_findings_and_what_did_not_hold([ValueSource(nameof(Pages))] string page)
    {
        var document = Parse(sample, page);
        Assert.That(
            document.QuerySelectorAll("h2").Select(heading => heading.TextContent),
            Is.EqualTo(["Findings", "What did not hold", "Claims", "Coverage", "Data", "Provenance"]));
        Assert.That(document.Body.TextContent.Split("Findings")[0],
            Does.Contain("2 confirmed").And.Contain("1 refuted").And.Contain("Passed"));
        Assert.That(document.QuerySelector("table").TextContent, Does.Contain("It lies at 0.123.").And.Not.Contain("rate"));
    }

    [Test]
    public void A_claim_shows_its_source_its_measurement_and_its_tolerance([ValueSource(nameof(Pages))] string page) => Assert.That(
        Parse(sample, page).Body.TextContent,
        Does.Contain("Section 3").And.Contain("2.0123 ± 0.0012").And.Contain("2 ± 0.05").And.Contain("28%").And.Contain("six points"));

    [Test]
    public void A_shared_figure_stands_once_and_every_link_leads_somewhere([ValueSource(nameof(Pages))] string page)
    {
        var document = Parse(sample, page);
        Assert.That(document.QuerySelectorAll("#figure-decay"), Has.Length.EqualTo(1));
        Assert.That(document.QuerySelectorAll("a[href='#figure-decay']"), Has.Length.EqualTo(2));
        Assert.That(BrokenLinks(sample, document), Is.Empty);
    }

    [TestCaseSource(nameof(Texts))]
    public void A_users_text_stays_text(string text)
    {
        using var plain = Written(SampleStudy.Saying("PLAIN"));
        using var folder = Written(SampleStudy.Saying(text));
        foreach (var page in Pages)
        {
            var (document, control) = (Parse(folder, page), Parse(plain, page));
            Assert.That(document.All.Select(element => element.TagName), Is.EqualTo(control.All.Select(element => element.TagName)), page);
            Assert.That(document.QuerySelectorAll("h1, h3, p").Count(element => element.TextContent == text), Is.GreaterThan(4), page);
            Assert.That(BrokenLinks(folder, document), Is.Empty, page);
        }

        Assert.That((string)XDocument.Parse(folder.Read("junit.xml")).Descendants("testcase").First().Attribute("name"), Is.EqualTo(text));
        Assert.That((string)JsonNode.Parse(folder.Read("results.json"))["claims"][0]["says"], Is.EqualTo(text));
        Assert.That(Directory.GetFiles(folder.PathOf("tables")), Has.Length.EqualTo(1));
    }

    [Test]
    public void JUnit_fails_when_the_run_does_whatever_the_simulator_printed()
    {
        using var failed = Written(SampleStudy.Saying("\e[31m\0 half a pair \ud83d\nTraceback"));
        using var empty = Written(new Study("Nothing", []));
        Assert.That(Faults(sample), Is.Empty);
        Assert.That(Faults(failed), Is.EqualTo(["failure", "error"]));
        Assert.That(Faults(empty), Is.EqualTo(["error"]));
        Assert.That(Parse(failed, "report.html").QuerySelector(".summary").TextContent, Does.Contain("Failed"));

        static IEnumerable<string> Faults(Scratch folder) => XDocument.Parse(folder.Read("junit.xml")).Descendants("testcase").Elements()
            .Select(element => element.Name.LocalName).Where(name => name != "system-out");
    }

    [Test]
    public void The_report_is_the_same_under_any_culture([Values("de-DE", "sv-SE", "tr-TR", "ar-SA")] string culture)
    {
        var original = Thread.CurrentThread.CurrentCulture;
        Thread.CurrentThread.CurrentCulture = new System.Globalization.CultureInfo(culture);
        using var folder = Written(SampleStudy.Create());
        Thread.CurrentThread.CurrentCulture = original;
        foreach (var file in new[] { "report.html", "report.md", "junit.xml", "results.json", "tables/decay.csv" })
            Assert.That(TimeOfDay().Replace(folder.Read(file), ""), Is.EqualTo(TimeOfDay().Replace(sample.Read(file), "")), file);
    }

    [Test]
    public void Settings_name_no_folder_of_this_machine()
    {
        var experiment = new Experiment("paths", notebook => notebook.Setting("command", $"python3 {Path.GetFullPath("model.py")}"));
        var result = new Study("Paths", []) { Experiments = [experiment] }.Run();
        Assert.That(Provenance.Settings(result).Single().Value, Is.EqualTo($"python3 .{Path.DirectorySeparatorChar}model.py"));
    }

    private static Scratch Written(Study study)
    {
        var folder = new Scratch();
        Report.Write(study.Run(), folder.Root);
        return folder;
    }

    private static IDocument Parse(Scratch folder, string page) => new HtmlParser().ParseDocument(page == "report.html"
        ? folder.Read(page)
        : Markdown.ToHtml(folder.Read(page), new MarkdownPipelineBuilder().UsePipeTables().UseEmphasisExtras().UseMathematics().Build()));

    private static IEnumerable<string> BrokenLinks(Scratch folder, IDocument document) => document.QuerySelectorAll("a[href], img")
        .Select(element => element.GetAttribute("href") ?? element.GetAttribute("src"))
        .Where(link => !link.StartsWith("data:", StringComparison.Ordinal))
        .Where(link => link[0] == '#' ? document.GetElementById(link[1..]) is null : !File.Exists(folder.PathOf(link)));

    [GeneratedRegex(@"\d{4}-\d\d-\d\d.\d\d:\d\d(:\d\d)?")]
    private static partial Regex TimeOfDay();
}
