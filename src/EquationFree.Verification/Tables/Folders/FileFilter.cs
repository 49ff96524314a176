using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Folders;

/// <summary>
/// Chooses files by globs, much as .gitignore does: * and ? stay within a name, and ** crosses folders. A glob without a slash
/// matches at any depth, and one that matches a folder matches all in it.
/// </summary>
internal sealed partial class FileFilter(IReadOnlyList<string> include, IReadOnlyList<string> exclude)
{
    private readonly Regex[] included = [.. include.Select(Pattern)], excluded = [.. exclude.Select(Pattern)];

    /// <summary>Whether a path, from the folder and with slashes, is to be compared.</summary>
    public bool Admits(string path) =>
        (included.Length == 0 || included.Any(glob => glob.IsMatch(path))) && !excluded.Any(glob => glob.IsMatch(path));

    private static Regex Pattern(string glob)
    {
        glob = glob.Replace('\\', '/').TrimEnd('/');
        var start = glob.Contains('/') ? "^" : "(^|/)";
        var relative = glob.StartsWith("./", StringComparison.Ordinal) ? glob[2..] : glob.TrimStart('/');
        var body = Piece().Replace(relative, piece => piece.Value switch
        {
            "**/" => "(.*/)?",
            "**" => ".*",
            "*" => "[^/]*",
            "?" => "[^/]",
            var text => Regex.Escape(text),
        });
        return new Regex($"{start}{body}(/|$)", RegexOptions.NonBacktracking | RegexOptions.Singleline);
    }

    [GeneratedRegex(@"\*\*/?|[*?]|[^*?]+")]
    private static partial Regex Piece();
}
