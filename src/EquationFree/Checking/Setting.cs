using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>A coarse variable: one value of the state, or a field of several in a row.</summary>
/// <param name="Name">The user's name for it.</param>
/// <param name="First">The place of its first value in the state.</param>
/// <param name="Size">The number of its values.</param>
internal sealed record Variable(string Name, int First, int Size)
{
    public IEnumerable<int> Places => Enumerable.Range(First, Size);

    public string NameAt(int place) => Size == 1 ? Name : Invariant($"{Name}[{place - First + 1}]");
}

/// <summary>The user's own settings, under which the simulator is run.</summary>
internal sealed record Setting
{
    public required IReadOnlyList<Variable> Variables { get; init; }

    /// <summary>The parameters that vary along the curve. No run is made outside their ranges.</summary>
    public required IReadOnlyList<(string Name, Interval Range)> Ranges { get; init; }

    /// <summary>The values of the other parameters.</summary>
    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    /// <summary>The bounds on each lifted value. No run starts outside them.</summary>
    public required IReadOnlyList<Interval> Domain { get; init; }

    /// <summary>The period of each value that is an angle; null if none is.</summary>
    public required IReadOnlyList<double?>? Periods { get; init; }

    public required string Lifting { get; init; }

    public required int Seed { get; init; }

    public required double HealingTime { get; init; }

    /// <summary>The length of the simulator's steps, if it is known to take whole ones.</summary>
    public required double? TimeStep { get; init; }

    public required bool IsRandom { get; init; }

    /// <summary>The difference of two states, less whole turns of angles.</summary>
    public Vector Difference(Vector to, Vector from) => (to - from).Select((change, i) =>
        Periods?[i] is { } period ? Math.IEEERemainder(change, period) : change).ToVector();

    /// <summary>The sizes of a vector's entries, where each point of a field has that of the field's greatest.</summary>
    public Vector ByVariable(Vector vector) => Variables
        .SelectMany(variable => Enumerable.Repeat(variable.Places.Max(i => Math.Abs(vector[i])), variable.Size)).ToVector();

    public string NameAt(int place) => Variables.Last(variable => variable.First <= place).NameAt(place);
}
