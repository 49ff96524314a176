using System.CommandLine;

namespace EquationFree.Cli.Commands;

/// <summary>The commands for users' own simulators.</summary>
internal static class SimulatorCommands
{
    public static IEnumerable<Command> All => [InitCommand.Create(), RunCommand.Create(), ServeCommand.Create()];
}
