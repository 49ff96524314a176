using System.CommandLine;
using EquationFree.Cli;
using EquationFree.Cli.Commands;

namespace EquationFree.Specs.Support;

/// <summary>Runs <c>compare</c>, <c>rate</c> and <c>golden</c> in this process, with the tool's exit statuses.</summary>
internal static class Commands
{
    /// <summary>Runs a command line whose words hold no spaces. A ~ stands for the scratch folder.</summary>
    public static ToolRun Run(this Scratch scratch, string line)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        string[] words = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace("~", scratch.Root))];
        var status = ExitStatus.Of([.. TableCommands.All], words, new InvocationConfiguration { Output = output, Error = error });
        return new ToolRun(status, output.ToString(), error.ToString());
    }
}
