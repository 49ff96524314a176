using System.Xml.Linq;
using AngleSharp.Html.Parser;
using EquationFree.Reporting;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using Markdig;

namespace EquationFree.Specs.Reporting;

/// <summary>What the programs that show a report make of it.</summary>
[Parallelizable]
public class ReadersOfReportsSpecs
{
    private const string Address = "https://example.org/~me/a_b_?x=1&y=2";

    private static readonly StudyResult Result = new Study("Model v1.2",
    [
        new Claim(
            "one", "It is 1.", new Experiment("count", notebook => notebook.Record("one", Quantity.Exact(1))), Expectation.Within(1, 0))
        {
            Source = $"See *this*: {Address}, or ask.",
        },
    ]).Run();

    [Test]
    public void An_address_in_Markdown_links_to_itself()
    {
        using var folder = new Scratch();
        Report.Write(Result, folder.Root);

        var page = new HtmlParser()
            .ParseDocument(Markdown.ToHtml(folder.Read("report.md"), new MarkdownPipelineBuilder().UseAutoLinks().Build()));

        Assert.That(page.Links.Select(link => Uri.UnescapeDataString(link.GetAttribute("href"))), Does.Contain(Address));
        Assert.That(page.Body.TextContent, Does.Contain($"See *this*: {Address}, or ask."));
    }

    [Test]
    public void JUnit_has_times_and_a_class_name_that_is_not_split()
    {
        using var folder = new Scratch();
        Report.Write(Result, folder.Root);

        var test = XDocument.Parse(folder.Read("junit.xml")).Descendants("testcase").Single();

        Assert.That(test.AncestorsAndSelf().Select(element => (double?)element.Attribute("time")), Is.All.Zero);
        Assert.That((string)test.Attribute("classname"), Is.EqualTo("Model v1·2"));
    }
}
