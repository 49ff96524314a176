using EquationFree.Studies.Toml;
using EquationFree.Verification;

namespace EquationFree.Studies.Starting;

/// <summary>
/// Writes a simulator and a study that work, for a user to start from. A language's template speaks the protocol. Each kind of model has a
/// study, and for each language the three functions that go into that template.
/// </summary>
internal static class Starter
{
    private const string StudyName = "study.toml";

    private static readonly OrderedDictionary<string, (string Model, string Commands)> Templates = new()
    {
        ["python"] = ("model.py", $"""command = ["{(OperatingSystem.IsWindows() ? "python" : "python3")}", "model.py"]"""),
        ["octave"] = ("model.m", """command = ["octave-cli", "--quiet", "--norc", "--no-history", "model.m"]"""),
        ["csharp"] = ("model.cs", """
            build = ["dotnet", "build", "model.cs", "-c", "Release", "-o", "bin", "--disable-build-servers"]
            command = ["dotnet", "bin/model.dll"]
            """),
    };

    public static IEnumerable<string> Languages => Templates.Keys;

    /// <summary>The kinds of model. The first is the default.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["simple", "random", "field"];

    /// <summary>Writes both files, or neither if one exists, and returns their paths.</summary>
    /// <exception cref="InputException">The language or the kind is unknown, a file exists, or the folder cannot be written.</exception>
    public static (string Model, string Study) Write(string folder, string language, string kind = "simple")
    {
        if (!Templates.TryGetValue(language, out var template))
            throw new InputException($"There is no template for '{language}'{Spelling.Advice(language, Languages)}");
        if (!Kinds.Contains(kind))
            throw new InputException($"There is no model '{kind}'{Spelling.Advice(kind, Kinds)}");
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder.");
        var (model, study) = (Path.Combine(folder, template.Model), Path.Combine(folder, StudyName));
        if (new[] { study, model }.FirstOrDefault(Path.Exists) is { } existing)
            throw new InputException($"{existing}: already exists, and init never overwrites. Nothing was written.");
        var functions = Read(kind + Path.GetExtension(template.Model)).TrimEnd();
        WholeFile.Write(model, Read(template.Model).Replace("MODEL", functions, StringComparison.Ordinal));
        WholeFile.Write(study, Read($"{kind}.toml").Replace("COMMAND", template.Commands, StringComparison.Ordinal));
        return (model, study);
    }

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Starter).Assembly.GetManifestResourceStream($"Templates/{name}")!);
        return reader.ReadToEnd();
    }
}
