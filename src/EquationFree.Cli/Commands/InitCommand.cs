using System.CommandLine;
using EquationFree.Studies.Starting;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree init</c>.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to. No file in it is overwritten." };
        var language = new Option<string>("--language")
        {
            Description = "The language of the simulator.",
            HelpName = string.Join('|', Starter.Languages),
            DefaultValueFactory = _ => Starter.Languages.First(),
        };
        var kind = new Option<string>("--model")
        {
            Description = "The kind of simulator: a few variables with no chance in them, a random one, or values on a grid.",
            HelpName = string.Join('|', Starter.Kinds),
            DefaultValueFactory = _ => Starter.Kinds[0],
        };
        var command = new Command("init", "Write a working simulator and study.toml to start from.") { folder, language, kind };
        command.SetAction(arguments =>
        {
            var (model, study) =
                Starter.Write(arguments.GetRequiredValue(folder), arguments.GetRequiredValue(language), arguments.GetRequiredValue(kind));
            Console.WriteLine($"Wrote {model} and {study}. Give the second to 'eqfree run' for a first report,");
            Console.WriteLine("then put your own lift, evolve and restrict in the first.");
        });
        return command;
    }
}
