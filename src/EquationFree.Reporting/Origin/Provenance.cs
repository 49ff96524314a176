using System.Security.Cryptography;
using System.Text.RegularExpressions;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting.Origin;

/// <summary>How a run came about. It is taken when the run starts, before the run can change any file.</summary>
internal sealed partial record Provenance
{
    public static string Version { get; } = typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    public DateTime Started { get; } = DateTime.UtcNow;

    /// <summary>The words of the command that runs the study; none if it was run from code.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    public StudySource? Source { get; init; }

    public string? CommandLine => Command.Count == 0 ? null : string.Join(' ', Command.Select(Quote));

    /// <summary>The settings of a run, with the working and home folders taken out of any paths in them.</summary>
    public static IEnumerable<(string Name, string Value)> Settings(StudyResult result) => result.Settings.Select(setting =>
        (setting.Key, Shorten(Shorten(setting.Value, Environment.CurrentDirectory, "."), Home, "~")));

    /// <summary>The command that checks one claim again. It writes to a folder of its own, so that the full report survives.</summary>
    public string? Rerun(string id) =>
        CommandLine is null ? null : $"{CommandLine} --only {Quote(Wildcard().Replace(id, @"\$0"))} --out reports/rerun";

    private static string Home => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    private static string Shorten(string text, string folder, string standIn) =>
        folder.Length <= 1 ? text : Regex.Replace(text, $@"(?<![\w./\\]){Regex.Escape(folder)}(?![\w.-])", standIn);

    // For a POSIX shell.
    private static string Quote(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"^[A-Za-z0-9_./:=+,-]+\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"[*?\\]")]
    private static partial Regex Wildcard();
}

/// <summary>The file that defines a study. Its name is relative to the working folder, or bare if it lies elsewhere.</summary>
internal sealed record StudySource(string Name, string Sha256, Revision Revision)
{
    public static StudySource Of(string file)
    {
        var relative = Path.GetRelativePath(".", file).Replace(Path.DirectorySeparatorChar, '/');
        var outside = relative.StartsWith("../", StringComparison.Ordinal) || Path.IsPathRooted(relative);
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)));
        return new(outside ? Path.GetFileName(file) : relative, hash, Revision.Of(file));
    }
}
