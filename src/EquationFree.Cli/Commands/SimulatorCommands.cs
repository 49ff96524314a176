using System.CommandLine;
using EquationFree.Studies.Paper;

namespace EquationFree.Cli.Commands;

/// <summary>The commands that run a simulator: the paper's, or a user's own.</summary>
internal static class SimulatorCommands
{
    public static IEnumerable<Command> All =>
    [
        new StudyCommand("reproduce", "Check the paper's claims and write the report.", _ => PaperStudy.Create()),
        InitCommand.Create(),
        RunCommand.Create(),
        ServeCommand.Create(),
    ];
}
