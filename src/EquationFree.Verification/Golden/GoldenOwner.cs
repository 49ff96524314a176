namespace EquationFree.Verification.Golden;

/// <summary>
/// What checks a golden: a study file as "../model.toml", a test as "../Specs.cs#Method", or a name. A golden carries its owner, so that
/// in a fresh clone one study's run does not make another's goldens look unused.
/// </summary>
internal static class GoldenOwner
{
    public static string Describe(string folder, string owner)
    {
        var (file, member) = Split(owner);
        if (!File.Exists(file))
            return GoldenFile.OneLine(owner);
        var relative = Path.GetRelativePath(folder, file).Replace('\\', '/');
        return (relative.StartsWith("../", StringComparison.Ordinal) ? "" : "./") + relative + (member is null ? "" : $"#{member}");
    }

    /// <summary>Whether the owner was a file that is gone, or a test that its file no longer has.</summary>
    public static bool IsGone(string folder, string owner)
    {
        var (file, member) = Split(owner);
        return PathOf(folder, file) is { } path && (!File.Exists(path) || (member is not null && !File.ReadAllText(path).Contains(member)));
    }

    /// <summary>Whether a study file beside the folder, which has not been run here, might hold a golden of that name.</summary>
    public static bool MayBeElsewhere(string folder, string name, IEnumerable<string> known) =>
        Directory.GetFiles(Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(folder)) ?? folder, "*.toml")
            .Except(known.Select(owner => PathOf(folder, owner))).Select(path => File.ReadAllText(path!))
            .Any(text => text.Contains("golden") && (text.Contains($"\"{name}\"") || text.Contains($"'{name}'")));

    private static string? PathOf(string folder, string file) =>
        file is ['.', '/', ..] or ['.', '.', '/', ..] ? Path.GetFullPath(file, folder) : null;

    private static (string File, string? Member) Split(string owner) =>
        owner.LastIndexOf(".cs#", StringComparison.Ordinal) is >= 0 and var at ? (owner[..(at + 3)], owner[(at + 4)..]) : (owner, null);
}
