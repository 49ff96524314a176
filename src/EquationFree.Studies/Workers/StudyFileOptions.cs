// The namespace is part of the released API. The file lies beside the workers that it configures.
namespace EquationFree.Studies.Files;

/// <summary>How the simulator of a <see cref="StudyFile"/> is run. The numbers do not depend on it.</summary>
public sealed record StudyFileOptions
{
    /// <summary>The most worker processes at one time.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>A prefix for each worker's command, such as "srun -n1". It is split at spaces outside quotes; no shell reads it.</summary>
    public string? Launcher { get; init; }

    /// <summary>The file in which workers' bursts are recorded as they finish; null for none.</summary>
    public string? Journal { get; init; }

    /// <summary>Whether to take the bursts that the <see cref="Journal"/> already holds from there.</summary>
    public bool Resume { get; init; }

    /// <summary>Told, from any thread, of long silences, of workers that were replaced and of what was resumed.</summary>
    public Action<string>? Notice { get; init; }

    /// <summary>The report's folder. Under CI, the tables that differ from their goldens go there.</summary>
    internal string? Output { get; init; }

    /// <summary>The command that starts eqfree, for a built-in model under a launcher.</summary>
    internal IReadOnlyList<string> Tool { get; init; } = ["eqfree"];
}
