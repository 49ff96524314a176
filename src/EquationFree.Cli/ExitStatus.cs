using System.CommandLine;
using System.CommandLine.Parsing;
using EquationFree.Bursts;
using EquationFree.Reporting.Formats;
using EquationFree.Verification;

namespace EquationFree.Cli;

/// <summary>The tool's exit statuses, and the one place where errors turn into them.</summary>
internal static class ExitStatus
{
    public const int Passed = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>What a shell reports for a process that a signal ended.</summary>
    public static int Stopped(int signal) => 128 + signal;

    public static void Complain(this TextWriter errors, string message) => errors.WriteLine($"eqfree: {Printable.Of(message)}");

    /// <summary>Runs a command line, on the console unless other <paramref name="streams"/> are given.</summary>
    public static int Of(RootCommand root, string[] arguments, InvocationConfiguration? streams = null)
    {
        streams ??= new InvocationConfiguration();
        (streams.EnableDefaultExceptionHandler, streams.ProcessTerminationTimeout) = (false, null);
        try
        {
            // An argument that starts with @ is a name, not a file of further arguments.
            var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            return parsed.Errors.Count > 0 ? throw new InputException(Complaint(parsed)) : parsed.Invoke(streams);
        }
        catch (Exception error)
        {
            var (status, message) = error switch
            {
                InputException or IOException or UnauthorizedAccessException => (BadInput, error.Message),
                _ when error.GetBaseException() is OutOfMemoryException =>
                    (BadInput, "Out of memory, so nothing was decided. Give eqfree more memory, or less at a time."),
                SimulatorException => (Failed, error.Message),
                _ => (Failed, $"A fault in eqfree itself; please report it. {error}"),
            };
            streams.Error.Complain(message);
            return status;
        }
    }

    private static string Complaint(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // The parser takes a misspelt option for an argument, and then blames the argument that follows.
        var misspelt = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Where(word => word.StartsWith("--", StringComparison.Ordinal));
        var complaint = misspelt.Concat(parsed.UnmatchedTokens).FirstOrDefault() switch
        {
            ['-', ..] option => $"There is no option '{option}'.",
            { } word when command.Subcommands.Count == 0 => $"The argument '{word}' is one too many.",
            { } word => $"There is no command '{word}'.",
            null => parsed.Errors[0].Message,
        };
        var names = new List<string>();
        for (SymbolResult result = parsed.CommandResult; result is CommandResult { Parent: { } parent } named; result = parent)
            names.Insert(0, $"{named.Command.Name} ");
        var choices =
            command.Subcommands.Count == 0 ? "" : $" The commands are {string.Join(", ", command.Subcommands.Select(one => one.Name))}.";
        return $"{complaint}{choices} See 'eqfree {string.Concat(names)}--help'.";
    }
}
