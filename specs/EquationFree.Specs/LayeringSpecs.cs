using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;

namespace EquationFree.Specs;

/// <summary>
/// The folders of each project depend one way, as docs/architecture.md says. Dependencies are read from the compiled code.
/// </summary>
[Parallelizable]
public class LayeringSpecs
{
    private static readonly string[] Projects =
        ["EquationFree", "EquationFree.Simulators", "EquationFree.Verification", "EquationFree.Studies", "EquationFree.Reporting"];

    private static readonly Lazy<Dictionary<(string From, string To), string>> Uses = new(FindUses);

    private static readonly Lazy<List<(Declared From, Declared To)>> TypesUsed = new(FindTypesUsed);

    [Test]
    public void No_two_folders_depend_on_each_other() => Assert.That(Cycles(Uses.Value), Is.Empty);

    [Test]
    public void A_cycle_would_be_seen()
    {
        var uses = new Dictionary<(string, string),
            string>(Uses.Value)
        { [("EquationFree/Solving", "EquationFree/Auditing")] = "a wrong use" };

        Assert.That(Cycles(uses), Has.Some.Contains("a wrong use"));
    }

    [TestCase("Curves"), TestCase("Problems", "Curves"), TestCase("Differences", "Curves"), TestCase("Tracing", "Curves")]
    [TestCase("Cycles", "Curves", "Problems"), TestCase("Subspaces", "Curves", "Differences", "Problems")]
    public void The_parts_of_the_continuation_are_apart(string part, params string[] allowed)
    {
        const string Continuation = "EquationFree/Continuation";
        var used = Uses.Value.Where(
            use => use.Key.From == $"{Continuation}/{part}" && use.Key.To.StartsWith(Continuation, StringComparison.Ordinal));

        Assert.That(
            used.Select(use => use.Key.To), Is.EquivalentTo(allowed.Select(folder => $"{Continuation}/{folder}")), string.Join(", ", used));
    }

    // Beside the seam, it may use two helpers for MathNet, and the type of a value or a failure.
    [Test]
    public void The_checker_uses_nothing_of_the_search()
    {
        var used = TypesUsed.Value.Where(use => use.From.Folder == "EquationFree/Checking" && use.To.Folder != use.From.Folder)
            .Select(use => use.To).Where(type => type.Folder != "EquationFree/Bursts").Select(type => type.Name).Distinct();

        Assert.That(used, Is.EquivalentTo("Eigenproblem Vectors Outcome Outcomes Failure".Split(' ')));
    }

    // A project's top folder may use its other folders and be used by them: it holds both the entry points and the shared words.
    private static IEnumerable<string> Cycles(Dictionary<(string From, string To), string> uses)
    {
        var below = uses.Keys.Where(use => use.From.Contains('/') && use.To.Contains('/') && !AreNested(use.From, use.To))
            .ToLookup(use => use.From, use => use.To);
        bool Reaches(string from, string goal, HashSet<string> seen) =>
            from == goal || (seen.Add(from) && below[from].Any(next => Reaches(next, goal, seen)));
        return below.SelectMany(
            from => from.Where(to => Reaches(to, from.Key, [])).Select(to => $"{from.Key} -> {to}: {uses[(from.Key, to)]}"));
    }

    private static bool AreNested(string one, string other) =>
        one.StartsWith($"{other}/", StringComparison.Ordinal) || other.StartsWith($"{one}/", StringComparison.Ordinal);

    // For each pair of folders, one type of the first that uses one of the second.
    private static Dictionary<(string From, string To), string> FindUses() => TypesUsed.Value
        .Where(use => use.From.Folder != use.To.Folder).DistinctBy(use => (use.From.Folder, use.To.Folder))
        .ToDictionary(use => (use.From.Folder, use.To.Folder), use => $"{use.From.Name} uses {use.To.Name}");

    private static List<(Declared From, Declared To)> FindTypesUsed()
    {
        var types = new Dictionary<string, Declared>();
        foreach (var file in Projects.SelectMany(
            project => Directory.GetFiles(Repository.PathOf($"src/{project}"), "*.cs", SearchOption.AllDirectories)))
        {
            var (text, folder) =
                (File.ReadAllText(file), Path.GetRelativePath(Repository.PathOf("src"), Path.GetDirectoryName(file)).Replace('\\', '/'));
            var space = Regex.Match(text, @"^namespace (.*);", RegexOptions.Multiline).Groups[1].Value;
            const string Declaration = @"^(?:public|internal) [a-z ]*(?:class|record|struct|enum|interface) (\w+)";
            foreach (Match type in Regex.Matches(text, Declaration, RegexOptions.Multiline))
                types[$"{space}.{type.Groups[1].Value}"] = new Declared(type.Groups[1].Value, folder);
        }

        Declared Outermost(string type) => types.GetValueOrDefault(type.Split('+', '`', '/', '[', '<')[0]);
        return
        [
            .. new ArchLoader().LoadAssemblies([.. Projects.Select(Assembly.Load)]).Build().Types
                .SelectMany(type => type.Dependencies.Select(use => (From: Outermost(type.FullName), To: Outermost(use.Target.FullName))))
                .Where(use => use.From is not null && use.To is not null).Distinct(),
        ];
    }

    private sealed record Declared(string Name, string Folder);
}
