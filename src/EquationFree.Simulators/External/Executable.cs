namespace EquationFree.Simulators.External;

/// <summary>Finds programs as a shell would.</summary>
internal static class Executable
{
    /// <summary>What Windows starts by itself, in its own order. PATHEXT also lists scripts that only a shell can open.</summary>
    private static readonly string[] Startable = [".com", ".exe", ".bat", ".cmd"];

    /// <summary>A program's full path: from the folder if its name has a separator, else from PATH. Null if there is none.</summary>
    public static string? Find(string program, string folder)
    {
        var places = IsPath(program) ? [""] : Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        var endings = OperatingSystem.IsWindows() ? WindowsEndings(program, Environment.GetEnvironmentVariable("PATHEXT")) : [""];
        return places.SelectMany(place => endings.Select(ending => Path.Combine(Path.GetFullPath(folder), place, program + ending)))
            .FirstOrDefault(path => File.Exists(path) && MayRun(path));
    }

    /// <summary>What Windows tries after a program's name, in order, given the value of PATHEXT.</summary>
    public static string[] WindowsEndings(string program, string? pathExt)
    {
        var listed = string.IsNullOrWhiteSpace(pathExt) ? Startable : pathExt.ToLowerInvariant().Split(';', StringSplitOptions.TrimEntries);
        string[] endings = [.. listed.Intersect(Startable)];

        // On the PATH, a file with no ending is a script for another system, such as the one beside a tool's .cmd file.
        return Startable.Contains(Path.GetExtension(program).ToLowerInvariant()) ? [""]
            : IsPath(program) || Path.HasExtension(program) ? [.. endings, ""]
            : endings;
    }

    /// <summary>Whether the name says where the program is, so that PATH is not searched.</summary>
    public static bool IsPath(string program) => Path.GetFileName(program) != program;

    /// <summary>Why <see cref="Find"/> found nothing, and what to do.</summary>
    public static string WhyMissing(string program, string folder) => (File.Exists(Path.Combine(folder, program)), IsPath(program)) switch
    {
        (true, true) => $"'{program}' is not executable; allow that with chmod +x, or name its interpreter first",
        (true, false) => $"the program '{program}' is not on the PATH; for the file of that name, write './{program}'",
        _ when program.Contains(' ') => $"there is no program '{program}'; no shell splits a command, so list its words one by one",
        (false, true) => $"there is no program '{program}' in {Path.GetFullPath(folder)}",
        (false, false) => $"the program '{program}' is not on the PATH",
    };

    private static bool MayRun(string path) => OperatingSystem.IsWindows()
        || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0;
}
