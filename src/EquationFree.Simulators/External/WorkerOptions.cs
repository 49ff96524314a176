namespace EquationFree.Simulators.External;

/// <summary>How workers are started and watched.</summary>
/// <param name="Command">A worker's program and arguments.</param>
/// <param name="Folder">Where it runs.</param>
internal sealed record WorkerOptions(IReadOnlyList<string> Command, string Folder)
{
    /// <summary>The most workers at one time.</summary>
    public int Count { get; init; } = 1;

    /// <summary>Words before each worker's command, such as srun -n1.</summary>
    public IReadOnlyList<string> Launcher { get; init; } = [];

    /// <summary>The time allowed for one burst, which for a worker's first includes its start; null for no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What measures silences.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Told of long silences and of workers that were replaced.</summary>
    public Action<string>? Notice { get; init; }

    public bool IsLaunched => Launcher.Count > 0;
}
