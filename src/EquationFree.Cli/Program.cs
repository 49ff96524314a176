using System.CommandLine;
using EquationFree.Cli;
using EquationFree.Cli.Commands;

// A script may call compare for hundreds of small files, so that call does not load what the other commands need.
var root = new RootCommand("Checks numerical claims about simulations.");
foreach (var command in args is [CompareCommand.Word, ..] ? [new CompareCommand()] : SimulatorCommands.All.Concat(TableCommands.All))
    root.Add(command);
return ExitStatus.Of(root, args);
