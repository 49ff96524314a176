using System.Diagnostics;

namespace EquationFree.Simulators.External;

/// <summary>
/// Starts a command as the leader of a process group. A terminal sends Ctrl-C to a whole group, and a worker that shared ours could
/// answer the interrupted burst with an error, which the journal would then keep.
/// </summary>
internal static class ProcessGroup
{
    // What setsid does, for macOS, which lacks that program and has Perl. The braces keep a shell from reading the command.
    private const string PerlScript = """POSIX::setsid(); exec { $ARGV[0] } @ARGV or die "$ARGV[0] cannot be started: $!\n";""";

    private static readonly string[] Prefix = OperatingSystem.IsWindows() ? []
        : Executable.Find("setsid", "/") is { } setsid ? [setsid]
        : Executable.Find("perl", "/") is { } perl ? [perl, "-MPOSIX", "-e", PerlScript]
        : [];

    /// <summary>Whether <c>kill</c> reaches the whole group by the negative of the command's process id.</summary>
    public static bool CanBeSignalled => Prefix.Length > 0;

    /// <summary>How to start a command, whose first word is a full path.</summary>
    public static ProcessStartInfo LedBy(string[] command)
    {
        string[] words = [.. Prefix, .. command];
        var start = new ProcessStartInfo(words[0], words[1..]);
        if (OperatingSystem.IsWindows())
            start.CreateNewProcessGroup = true;
        return start;
    }
}
