using System.CommandLine;
using System.Text.RegularExpressions;
using EquationFree.Cli.Commands;
using EquationFree.NUnit;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Docs;

/// <summary>The examples of docs/guarding.md, docs/tables.md and docs/files.md, word for word.</summary>
[Parallelizable]
public class GuardingSpecs
{
    private static readonly double[] Steps = [0.04, 0.02, 0.01, 0.005];

    private static double Euler(double h) => Math.Pow(1 - h, 1 / h);

    [Test]
    public void Euler_is_of_first_order() =>
        Assert.That(RateFit.Of(Steps, Steps.Select(h => Euler(h) - Math.Exp(-1))), Numerically.HasOrder(1, within: 0.05));

    [Test]
    public void Its_limit_is_as_printed() =>
        Assert.That(Richardson.Of(Steps, Steps.Select(Euler)).Limit, Numerically.PrintsAs("0.37"));

    [Test]
    public void Its_values_are_unchanged() => GoldenTable.Verify(
        "euler", new Table(Column.Of("h", Steps), Column.Of("u", Steps.Select(Euler))), new CompareOptions { Rtol = 1e-12 });

    private static IEnumerable<ClaimCase> Claims()
    {
        var solve = new Experiment("solve", notebook => notebook.Record("u", Quantity.FromRefinement(Euler(0.001), Euler(0.0001))));
        return ClaimCase.Of(new Study("Decay", [new Claim("u", "u(1) is 0.37.", solve, Expectation.Printed("0.37"))]));
    }

    [TestCaseSource(nameof(Claims))]
    public void The_claim_holds(ClaimCase claim) => claim.Check();

    [Test]
    public void Each_example_in_CSharp_stands_in_this_file()
    {
        static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ").Trim();
        var source = Squeezed(File.ReadAllText(Repository.PathOf("specs/EquationFree.Specs/Docs/GuardingSpecs.cs")));
        Assert.That(Blocks("guarding", "csharp").Select(Squeezed), Is.Not.Empty.And.All.Matches<string>(source.Contains));
    }

    [Test]
    public void The_commands_of_the_workflow_pass_on_sound_results()
    {
        using var scratch = new Scratch();
        scratch.Write("expected/profile.csv", "x,u\n0,0\n2,2\n");
        scratch.Write("results/profile.csv", "x,u\n0,0\n1,1\n2,2\n");
        scratch.Write("results/errors.csv", "h,error\n1,1\n2,4\n4,16\n");
        var commands = Regex.Matches(Blocks("guarding", "yaml").Single(), "run: eqfree (.*)").Select(step => step.Groups[1].Value);
        Assert.That(commands.Select(command => Run(command, scratch).Status), Is.EqualTo(new[] { 0, 0 }));
    }

    [TestCase("tables")]
    [TestCase("files")]
    public void Each_session_prints_what_the_page_shows(string page)
    {
        using var scratch = new Scratch();
        var steps = Blocks(page, "console").SelectMany(block => block.Split("$ ").Skip(1)).Select(step => step.Split('\n', 2)).ToList();
        Assert.That(steps, Is.Not.Empty);
        foreach (var step in steps)
        {
            if (step[0].Split(' ', 2) is ["eqfree", var command])
                Assert.That(Run(command, scratch).Output, Is.EqualTo(step[1]));
            else
                scratch.Write(step[0]["cat ".Length..], step[1]);
        }
    }

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(File.ReadAllText(Repository.PathOf($"docs/{page}.md")), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);

    private static (int Status, string Output) Run(string command, Scratch scratch)
    {
        var words = command.Split(' ')
            .Select(word => Path.GetExtension(word) is ".csv" or ".log" or ".png" ? scratch.PathOf(word) : word).ToArray();
        using var output = new StringWriter { NewLine = "\n" };
        var status = TableCommands.All.Single(each => each.Name == words[0]).Parse(words[1..])
            .Invoke(new InvocationConfiguration { Output = output });
        return (status, output.ToString());
    }
}
