using System.Text.RegularExpressions;

namespace EquationFree.Specs.Docs;

/// <summary>Holds the manual's links to its pages, and the messages that it quotes to the source.</summary>
[Parallelizable]
public class PagesSpecs
{
    [Test]
    public void Every_link_leads_to_a_file_and_to_a_heading_in_it()
    {
        var links = (
            from page in Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            from link in Regex.Matches(File.ReadAllText(page), """(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)""")
            let file = link.Groups[1].Value
            select (Page: page, Target: file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file), Anchor: link.Groups[2].Value))
            .ToList();

        Assert.That(links, Is.Not.Empty);
        Assert.That(
            links.Where(link => !Path.Exists(link.Target) || (link.Anchor != "" && !HasHeading(link.Target, link.Anchor))), Is.Empty);
    }

    [Test]
    public void Each_symptom_is_a_message_of_the_source()
    {
        // A long message is split into several literals.
        var source = Regex.Replace(
            string.Concat(Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)),
            "\"\\s*\\+ \\$?\"",
            "");
        var symptoms = File.ReadLines(Repository.PathOf("docs/troubleshooting.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(line => Regex.Matches(line.Split('|')[1], "`(.*?)`")).Select(quote => quote.Groups[1].Value).ToList();

        Assert.That(symptoms, Is.Not.Empty);
        Assert.That(symptoms.Where(symptom => !source.Contains(symptom, StringComparison.Ordinal)), Is.Empty);
    }

    private static bool HasHeading(string page, string anchor) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(heading => Regex.Replace(heading, @"[^\w -]", "").Trim().Replace(' ', '-'))
        .Contains(anchor, StringComparer.OrdinalIgnoreCase);
}
