using System.CommandLine;
using EquationFree.Reporting.Formats;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Tables;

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

    private readonly Option<bool> strict = new("--strict") { Description = "Fail unless every golden matched in its last check." };

    private readonly Argument<string[]> names = new("NAME") { Description = "The goldens to accept; by default all that await review." };

    private readonly Option<string> from = new("--from")
    {
        Description = "Take the tables from this folder, downloaded from CI.",
        HelpName = "DIR",
    };

    public GoldenCommand()
        : base("golden", "Review and accept changed snapshots.")
    {
        var status = new Command("status", "List the goldens that the last runs found changed, new or unused.") { strict };
        var accept = new Command("accept", "Make the tables that the last runs left the goldens.") { names, reason, from };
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
        var fails = arguments.GetValue(strict)
            ? goldens.Count == 0 || goldens.Any(golden => golden.State != GoldenState.Matched)
            : goldens.Any(golden => golden.NeedsReview);
        return fails ? ExitStatus.Failed : ExitStatus.Passed;
    }

    private int Accept(ParseResult arguments)
    {
        var accepted = new GoldenReview(arguments.GetValue(folder)!)
            .Accept(arguments.GetValue(reason)!, arguments.GetValue(names), arguments.GetValue(from));
        foreach (var golden in accepted.Where(golden => golden.NotFinite.Count > 0))
        {
            arguments.InvocationConfiguration.Error.Complain(
                $"Warning: {golden.Name} holds NaN or infinity, in {Wording.List(golden.NotFinite.Select(Wording.Quote))}. "
                + "A run that fails in the same way will now pass.");
        }

        var lines = accepted.Select(golden => golden.Doubts is null
            ? $"Accepted {golden.Name}."
            : $"Accepted {golden.Name}. Warning: in the run that gave this table, {golden.Doubts}. The golden may hold a wrong result.");
        Print(arguments, lines.DefaultIfEmpty("Nothing to accept. See 'eqfree golden status'."));
        return ExitStatus.Passed;
    }
}
