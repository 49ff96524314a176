using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;

namespace EquationFree.Reporting.Origin;

/// <summary>A git commit, and whether the files differed from it. Either is null where it is not known.</summary>
internal sealed record Revision(string? Commit, bool? Dirty)
{
    /// <summary>What this assembly was built from, as its project file recorded it.</summary>
    public static Revision OfBuild { get; } = new(Metadata("Commit"), bool.TryParse(Metadata("Dirty"), out var dirty) ? dirty : null);

    /// <summary>The checkout that holds a file. It is dirty if any tracked file has changed, or if this one is not tracked.</summary>
    public static Revision Of(string file)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(file))!;
        if (Git(folder, "rev-parse", "--verify", "HEAD") is not { } commit)
            return new(null, null);
        var untracked = Git(folder, "ls-files", "--error-unmatch", "--", Path.GetFileName(file)) is null;
        return new(commit, Git(folder, "status", "--porcelain", "--untracked-files=no") is { } changes ? untracked || changes != "" : null);
    }

    public override string ToString() => Commit is null ? "unknown: not from a git checkout" : Commit + Dirty switch
    {
        true => ", with uncommitted changes",
        false => "",
        null => ", perhaps with changes",
    };

    private static string? Metadata(string key) =>
        typeof(Revision).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().FirstOrDefault(entry => entry.Key == key)?.Value;

    private static string? Git(string folder, params string[] arguments)
    {
        try
        {
            using var git = Process.Start(new ProcessStartInfo("git", ["--no-optional-locks", "-C", folder, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            git.BeginErrorReadLine();
            var output = git.StandardOutput.ReadToEnd();
            git.WaitForExit();
            return git.ExitCode == 0 ? output.Trim() : null;
        }
        catch (Win32Exception)
        {
            // Git is not installed.
            return null;
        }
    }
}
