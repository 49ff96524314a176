using System.CommandLine;
using EquationFree.Cli;
using EquationFree.Cli.Commands;
using EquationFree.Studies.Paper;

var root = new RootCommand("Checks numerical claims about simulations.")
{
    new StudyCommand("reproduce", "Check the paper's claims and write the report.", _ => PaperStudy.Create()),
};
foreach (var command in SimulatorCommands.All.Concat(TableCommands.All))
    root.Add(command);
return ExitStatus.Of(root, args);
