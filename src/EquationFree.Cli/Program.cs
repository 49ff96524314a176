using System.CommandLine;
using EquationFree.Cli;
using EquationFree.Cli.Commands;

var root = new RootCommand("Checks numerical claims about simulations.");
foreach (var command in SimulatorCommands.All.Concat(TableCommands.All))
    root.Add(command);
return ExitStatus.Of(root, args);
