namespace EquationFree.Specs.Known;

/// <summary>A family of models with known answers.</summary>
/// <param name="Name">Its name on the benchmarks' command line.</param>
/// <param name="About">What is hard about it.</param>
/// <param name="Models">How many of them the benchmark tries.</param>
/// <param name="Draw">Makes the model of a seed.</param>
internal sealed record Sweep(string Name, string About, int Models, Func<int, Puzzle> Draw)
{
    public static IReadOnlyList<Sweep> All { get; } =
    [
        new("flows", "folds and Hopf points, with stiffness, rounding and any units", 800, seed => new KnownModel(seed).Puzzle),
        new("saturation", "a start deep in saturation", 200, Families.Saturation),
        new("collisions", "multipliers that collide", 200, Families.Collision),
        new("crossings", "branches that cross, with and without symmetry", 300, Families.Crossing),
        new("hidden", "a slow variable that was left out", 200, Families.HiddenSlowVariable),
        new("fields", "crowded branch points of a field", 100, Families.Field),
        new("cycles", "cycles with folds, flips and torus points", 60, seed => new KnownCycles(seed).Puzzle),
        new("noisy-switch", "a switch under noise", 100, NoisyFamilies.Switch),
        new("healing", "a switch under noise that has to heal", 60, NoisyFamilies.Healing),
        new("narrow", "a narrow feature under noise", 60, NoisyFamilies.NarrowFeature),
        new("pitchfork", "a pitchfork under noise, perfect or not", 60, NoisyFamilies.Pitchfork),
        new("magnet", "a start beside the domain's edge, with few runs", 100, NoisyFamilies.Magnet),
        new("logistic", "a noisy map", 60, NoisyFamilies.Logistic),
    ];

    /// <summary>Tries the models of some seeds, side by side.</summary>
    public List<(int Seed, Puzzle Puzzle, Trial Trial, Standing Standing)> Over(int first, int count) =>
    [
        .. from seed in Enumerable.Range(first, count).AsParallel().AsOrdered()
           let puzzle = Draw(seed)
           let trial = puzzle.Try()
           select (seed, puzzle, trial, trial.Standing(puzzle.IsSound)),
    ];

    public override string ToString() => Name;
}
