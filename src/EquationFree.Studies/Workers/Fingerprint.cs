using System.Security.Cryptography;
using EquationFree.Simulators.External;
using EquationFree.Studies.Sections;

namespace EquationFree.Studies.Workers;

/// <summary>The settings that a journal must share with the run that resumes it.</summary>
internal static class Fingerprint
{
    /// <summary>Names the release in which the built-in model's values last changed. Older journals must not be resumed.</summary>
    private const string BuiltIn = "traffic of eqfree 0.1.0.0";

    // Other files that a command names may be logs, which the model itself changes.
    private static readonly HashSet<string> Code = new(StringComparer.OrdinalIgnoreCase)
    {
        ".py", ".m", ".cs", ".dll", ".exe", ".jar", ".jl", ".js", ".lua", ".pl", ".r", ".rb", ".sh",
    };

    /// <summary>Leaves out the timeout and the launcher, which change no answer, and [method], which shows in each request.</summary>
    public static Dictionary<string, string> Of(SimulatorSection simulator)
    {
        var settings = new Dictionary<string, string>
        {
            ["the command"] = simulator.Command is { } words ? List(words) : BuiltIn,
            ["the build command"] = List(simulator.Build ?? []),
            ["the list of variables"] = List([.. simulator.Variables.All.Select(variable => variable.ToString())]),
            ["the list of liftings"] = List(simulator.Liftings),
            ["stochastic"] = simulator.Stochastic ? "true" : "false",
        };
        foreach (var (name, value) in simulator.Parameters)
            settings[$"the parameter {name}"] = Invariant($"{value:R}");
        var named = simulator.Command?.Where(
            (word, place) => place == 0 ? Executable.IsPath(word) : Code.Contains(Path.GetExtension(word)));
        foreach (var file in simulator.Sources.Concat(named ?? []).Where(file => File.Exists(Path.Combine(simulator.Folder, file))))
        {
            using var content = File.OpenRead(Path.Combine(simulator.Folder, file));
            settings[$"the checksum of {file}"] = Convert.ToHexStringLower(SHA256.HashData(content))[..16];
        }

        return settings;
    }

    private static string List(string[] words) => $"[{string.Join(", ", words.Select(word => $"\"{word}\""))}]";
}
