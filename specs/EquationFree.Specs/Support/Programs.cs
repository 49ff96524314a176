using EquationFree.Simulators.External;

namespace EquationFree.Specs.Support;

/// <summary>For tests that start other programs.</summary>
internal static class Programs
{
    /// <summary>Skips the test, visibly, on a machine that lacks one of the programs.</summary>
    public static void Require(params string[] programs)
    {
        if (Array.Find(programs, program => Executable.Find(program, ".") is null) is { } missing)
            Assert.Ignore($"{missing} is not installed.");
    }

    /// <summary>Waits for something that another process does. The limit only turns a hang into a failure.</summary>
    public static void WaitUntil(Func<bool> condition)
    {
        for (var tries = 0; !condition(); tries++)
        {
            Assert.That(tries, Is.LessThan(6000), "The wait does not end.");
            Thread.Sleep(10);
        }
    }

    /// <summary>Whether a process still runs, on Linux. A zombie does not.</summary>
    public static bool IsRunning(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1][0] is not ('Z' or 'X');
        }
        catch (IOException)
        {
            return false;
        }
    }
}
