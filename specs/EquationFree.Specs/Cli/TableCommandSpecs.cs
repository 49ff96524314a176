using System.CommandLine;
using System.Text.Json.Nodes;
using EquationFree.Cli.Commands;
using EquationFree.Specs.Verification.Tables;
using EquationFree.Verification;
using EquationFree.Verification.Golden;

namespace EquationFree.Specs.Cli;

[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[SetCulture("de-DE")]
public sealed class TableCommandSpecs : IDisposable
{
    private const string Squares = "h,e / 1,1 / 0.5,0.25 / 0.25,0.0625";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Runs a command in this process, on the tables and with the options given.</summary>
    private ToolRun Run(string command, string options, params string[] tables)
    {
        var files = tables.Select((table, index) => scratch.Write($"{index}.csv", Text.Lines(table)));
        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace("~", scratch.Root));
        using StringWriter output = new(), error = new();
        var parsed = TableCommands.All.Single(each => each.Name == command).Parse([.. files, .. words]);
        Assert.That(parsed.Errors, Is.Empty);
        var status = parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        return new ToolRun(status, output.ToString(), error.ToString());
    }

    [TestCase("t,u / 1,1.5", "t;u / 1;1,5", "", 0, "2 values compared")]
    [TestCase("t,u / 1,2", "t,u / 1,2.1", "", 1, "would pass with --rtol 0.051 or --atol 0.11")]
    [TestCase("t,u / 1,2", "t,u / 1,2.1", "--rtol 0.051", 0, "0.98 of the tolerance")]
    [TestCase("t,u / 1,2", "t,u / 1.5,2.1", "--atol u=0.2 --atol 0.6", 0, "Same")]
    [TestCase("t,u / 1,2", "t,u / 1.5,2.1", "--atol u=0.01 --atol 0.6", 1, "column u")]
    [TestCase("t,u / 1,2 / 2,3", "t,u / 2,3 / 1,2", "--key t", 0, "Same")]
    [TestCase("t,u / 1,2 / 2,3", "t,u / 1,2", "--curve t,u", 1, "The curves differ")]
    [TestCase("t,u / 1,2", "early,late / t,u / 1,2", "--header-row 2", 0, "Same")]
    [TestCase("t,u", "t,u", "", 1, "Nothing was compared")]
    [TestCase("t,u / s,m / 1,2 / 2,3", "t,u / s,km / 1,2 / 2,3", "--curve t,u", 1, "is in 'km'")]
    [TestCase("1,2.5 / 3,4.5", "0,failed / 1,2.5 / 3,4.5", "", 1, "may be a row of data")]
    public void Compare_answers(string expected, string actual, string options, int status, string says)
    {
        var run = Run("compare", options, expected, actual);
        Assert.That(run.Output, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status));
    }

    [TestCase("1,5 / 2,5", "1,5 / 2,5", "read as two columns")]
    [TestCase("t,u / 1,2.5", "# u t / 1,2.5", "1.csv: there is no header, so columns pair by place")]
    [TestCase("t,0.1 / 1,2 / 2,3", "t,0.1 / 1,2 / 2,3", "line 1 is read as the header")]
    [TestCase("1 2.5", "# my run / 1 2.5", "the comment on line 1 is read as the header")]
    [TestCase("t,u / 1,1234", "t;u / 1;1.234", "is read with a decimal point")]
    public void Compare_says_what_it_assumed(string expected, string actual, string note) =>
        Assert.That(Run("compare", "", expected, actual).Error, Does.Contain(note));

    [TestCase("h,f / 10,5 / 20,2 / 40,1.25", 1, "diverging")]
    [TestCase("N,f / 1,2 / 2,1.25 / 4,1.0625", 0, "The limit is 1 ")]
    [TestCase("cells,f / 2,5 / 4,17 / 8,65", 1, "diverging")]
    [TestCase("h,f / 0.1,1.01 / 0.2,1.04 / 0.4,1.16 / 0.8,0.5", 0, "off the trend")]
    public void The_name_of_x_tells_a_step_from_a_count(string table, int status, string says)
    {
        var run = Run("rate", "--x 1 --value f", table);
        Assert.That(run.Output, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status));
    }

    [TestCase(Squares, "--error e", 0, "0.25              0.0625       2.000")]
    [TestCase(Squares, "--error E --expect 2 --within 0.1", 0, "A rate of 2 ± 0.1: confirmed.")]
    [TestCase(Squares, "--error e --expect -2 --within 0.1", 1, "refuted")]
    [TestCase(Squares, "--error e --floor 0.1 --expect 2 --within 0.1", 1, "inconclusive")]
    [TestCase("h,e / 1,1 / 0.5,0.25 / 0.25,0.0625 / 0.1,0", "--error e", 1, "crashed or stale")]
    [TestCase("h,e / 1,1 / 0.5,0.25 / 0.25,0.0625 / 0.1,0", "--error e --floor 1e-12", 0, "floor")]
    [TestCase("h,e / 1,1 / 2,0.1 / 3,0.01", "--error e --law exponential", 0, "The rate is 2.3026")]
    [TestCase("h,e / 1,1 / 2,1.1 / 4,0.5", "--value e", 1, "oscillating")]
    [TestCase("h,e", "--error e", 1, "needs 3 points")]
    [TestCase("h,e", "--value e", 1, "needs 3 rows")]
    public void Rate_answers(string table, string options, int status, string says)
    {
        var run = Run("rate", $"--x h {options}", table);
        Assert.That(run.Output, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status));
    }

    [TestCase("compare", "--key h --curve h,e", "exclude each other")]
    [TestCase("compare", "--curve h", "two columns")]
    [TestCase("compare", "--rtol 0,1", "--rtol takes a number")]
    [TestCase("compare", "--atol -1", "zero or more")]
    [TestCase("compare", "--header-row x", "--header-row takes")]
    [TestCase("rate", "--x h", "either --error")]
    [TestCase("rate", "--x h --error e --expect 2", "go together")]
    [TestCase("rate", "--x h --error e --expect 2 --within -1", "negative")]
    [TestCase("rate", "--x h --error e --law cubic", "power or exponential")]
    [TestCase("rate", "--x dx --error e", "0.csv: The table has no column 'dx'")]
    public void Wrong_options_are_refused(string command, string options, string says) => Assert.That(
        () => Run(command, options, command == "rate" ? [Squares] : [Squares, Squares]),
        Throws.TypeOf<InputException>().With.Message.Contains(says));

    [Test]
    public void Json_holds_the_results_and_notes_stay_out_of_it()
    {
        var rate = JsonNode.Parse(Run("rate", "--x h --value f --json", "NASA / h,f / 1,0.97050 / 2,0.96854 / 4,0.96178").Output);
        Assert.That((double)rate["rate"], NUnit.Numerically.PrintsAs("1.786"));
        Assert.That((double)rate["limit"], NUnit.Numerically.PrintsAs("0.97130"));
        var worst = JsonNode.Parse(Run("compare", "--json", "u / 1", "u / NaN").Output)["worst"][0];
        Assert.That(((int)worst["row"], (string)worst["actual"], worst["share_used"]), Is.EqualTo((1, "NaN", (JsonNode)null)));
    }

    [TestCase("compare", "")]
    [TestCase("compare", "--curve h,e")]
    [TestCase("rate", "--x h --error e")]
    [TestCase("rate", "--x h --value e")]
    public void A_plot_is_saved(string command, string options)
    {
        Run(command, $"{options} --plot ~/plot.svg", command == "rate" ? [Squares] : [Squares, "h,e / 1,2 / 0.5,NaN"]);
        Assert.That(scratch.Read("plot.svg"), Does.Contain("<svg"));
    }

    [Test]
    public void The_tool_reviews_and_accepts_goldens_but_not_in_CI()
    {
        new GoldenFolder(scratch.PathOf("golden"), "a test") { IsCi = false }.Check("decay", Text.Parse("u / 1"));
        Assert.That(Run("golden", "status --dir ~/golden"),
            Is.EqualTo(new ToolRun(1, $"new          decay: decay.received.csv awaits review.{Environment.NewLine}", "")));
        Assert.That(
            new Tool(scratch.Root) { Environment = { ["CI"] = "true" } }.Run("golden", "accept", "--reason", "why").Status, Is.EqualTo(2));
        Assert.That(new Tool(scratch.Root).Run("golden", "accept", "--reason", "first results").Output, Does.StartWith("Accepted decay."));
        Assert.That(Run("golden", "status --dir ~/golden").Status, Is.Zero);
    }
}
