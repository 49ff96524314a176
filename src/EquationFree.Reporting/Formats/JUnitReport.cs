using System.Xml.Linq;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting.Formats;

/// <summary>Writes a run as JUnit XML: a test for each claim, and an error for whatever else fails the run.</summary>
internal static class JUnitReport
{
    public static string Write(StudyResult result)
    {
        var title = result.Study.Title;
        string[] errors = result.Claims.Count == 0 ? [.. result.Failures, "Nothing was checked."] : [.. result.Failures];
        XAttribute[] Totals() =>
        [
            Attribute("name", title),
            new("tests", result.Claims.Count + errors.Length),
            new("failures", result.Claims.Count(claim => !claim.IsAsExpected)),
            new("errors", errors.Length),
            NoTime(),
        ];
        var suite = new XElement("testsuite", Totals(),
            result.Claims.Select(claim => Case(title, claim.Claim.Id, Outcome(claim))),
            errors.Select((error, index) => Case(title, Invariant($"run error {index + 1}"), Fault("error", error.Split('\n')[0], error))));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", Totals(), suite)}\n".ReplaceLineEndings("\n");
    }

    // Claims share their experiments, so none has a time of its own. Some readers show a missing one as NaN.
    private static XAttribute NoTime() => new("time", 0);

    // Jenkins takes all before the last dot of a class's name for its package.
    private static XElement Case(string suite, string name, XElement outcome) =>
        new("testcase", Attribute("name", name), Attribute("classname", suite.Replace('.', '·')), NoTime(), outcome);

    private static XElement Outcome(ClaimResult result)
    {
        var verdict = $"{Wording.Standing(result)}: {Wording.Evidence(result)}";
        var details = $"{result.Claim.Says}\n{verdict}\n{result.Remark}".TrimEnd();
        return result.IsAsExpected ? new XElement("system-out", Printable.Of(details)) : Fault("failure", verdict, details);
    }

    private static XElement Fault(string kind, string message, string details) =>
        new(kind, Attribute("message", message), Printable.Of(details));

    private static XAttribute Attribute(string name, string text) => new(name, Printable.Of(text));
}
