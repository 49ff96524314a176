using System.CommandLine;
using EquationFree.Verification;

namespace EquationFree.Cli;

/// <summary>The tool's exit statuses, and the one place where errors turn into them.</summary>
internal static class ExitStatus
{
    public const int Passed = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Of(RootCommand root, string[] arguments)
    {
        try
        {
            var parsed = root.Parse(arguments);
            return parsed.Errors.Count > 0
                ? throw new InputException(parsed.Errors[0].Message)
                : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (InputException error)
        {
            Console.Error.WriteLine($"eqfree: {error.Message}");
            return BadInput;
        }
    }
}
