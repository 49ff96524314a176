using System.CommandLine;

namespace EquationFree.Cli.Commands;

/// <summary>The commands for tables and goldens.</summary>
internal static class TableCommands
{
    public static IEnumerable<Command> All => [new CompareCommand(), new RateCommand(), new GoldenCommand()];
}
