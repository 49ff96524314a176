using System.Text.RegularExpressions;

namespace EquationFree.Reporting;

/// <summary>Distinct stand-ins for users' names that are safe in a path or a link on any system. A plain name stands for itself.</summary>
internal static partial class SafeNames
{
    private const int Longest = 60;

    public static Dictionary<string, string> For(IEnumerable<string> names)
    {
        var safe = new Dictionary<string, string>();
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names.Distinct().OrderBy(name => Clean(name) != name))
        {
            var candidate = Clean(name);
            for (var copy = 2; !taken.Add(candidate); copy++)
                candidate = Invariant($"{Clean(name)}-{copy}");
            safe[name] = candidate;
        }

        return safe;
    }

    private static string Clean(string name)
    {
        var clean = Unsafe().Replace(name[..Math.Min(name.Length, Longest)], "-").Trim('-', '.');
        return clean.Length == 0 ? "unnamed" : WindowsDevice().IsMatch(clean) ? $"_{clean}" : clean;
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}._-]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WindowsDevice();
}
