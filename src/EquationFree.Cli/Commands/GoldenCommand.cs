using System.CommandLine;
using EquationFree.Reporting.Formats;
using EquationFree.Verification.Golden;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree golden status</c> and <c>eqfree golden accept</c>.</summary>
internal sealed class GoldenCommand : Command
{
    private readonly Option<string> folder = new("--dir")
    {
        Description = "The folder of the goldens.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "golden",
        Recursive = true,
    };

    private readonly Option<string> reason = new("--reason")
    {
        Description = "Why the new results are right. It is kept in each file.",
        HelpName = "TEXT",
        Required = true,
    };

    public GoldenCommand()
        : base("golden", "Review and accept changed snapshots.")
    {
        var status = new Command("status", "List the goldens that the last runs found changed, new or unused.");
        var accept = new Command("accept", "Make the tables that the last runs left the goldens.") { reason };
        status.SetAction(Status);
        accept.SetAction(Accept);
        Add(folder);
        Add(status);
        Add(accept);
    }

    private static void Print(ParseResult arguments, IEnumerable<string> lines) =>
        arguments.InvocationConfiguration.Output.WriteLine(Printable.Of(string.Join('\n', lines)));

    private int Status(ParseResult arguments)
    {
        var goldens = new GoldenReview(arguments.GetValue(folder)!).Status();
        Print(arguments, goldens.Select(golden => golden.ToString()).DefaultIfEmpty("There are no goldens."));
        return goldens.Any(golden => golden.NeedsReview) ? ExitStatus.Failed : ExitStatus.Passed;
    }

    private int Accept(ParseResult arguments)
    {
        var accepted = new GoldenReview(arguments.GetValue(folder)!).Accept(arguments.GetValue(reason)!);
        var lines = accepted.Select(golden => $"Accepted {golden.Name}.");
        Print(arguments, lines.DefaultIfEmpty("Nothing to accept. See 'eqfree golden status'."));
        return ExitStatus.Passed;
    }
}
