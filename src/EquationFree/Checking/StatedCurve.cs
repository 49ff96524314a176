namespace EquationFree.Checking;

/// <summary>What a curve consists of.</summary>
internal enum Subject
{
    Equilibria,
    Folds,
    HopfPoints,
    Cycles,
}

/// <summary>All that a finished curve states, as plain data. The checker believes none of it.</summary>
/// <param name="Subject">What its rows are.</param>
/// <param name="Setting">How its simulator was run.</param>
/// <param name="Rows">Its table, in order along the curve.</param>
internal sealed record StatedCurve(Subject Subject, Setting Setting, IReadOnlyList<StatedRow> Rows)
{
    /// <summary>The bounds on each healed value at which the curve was to end.</summary>
    public required IReadOnlyList<Interval> Limits { get; init; }

    /// <summary>The period at which cycles were to end, or the frequency at which Hopf points were.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    public bool IsClosed { get; init; }

    /// <summary>Whether the simulator is said to conserve sums of its variables.</summary>
    public bool ConservesSums { get; init; }

    /// <summary>For cycles: where the user asked them to start.</summary>
    public CycleOrigin? Origin { get; init; }

    /// <summary>Whether a shift along a cycle, or a change of a conserved sum, has a multiplier of 1 that is no bifurcation.</summary>
    public bool HasNeutralModes => ConservesSums || Subject == Subject.Cycles;

    /// <summary>A row for a message, as in "LP1 (p = 0.3849)".</summary>
    public string Place(int row)
    {
        var label = Rows[row].Label;
        var name = label == RowLabel.None
            ? Invariant($"row {row + 1}")
            : Invariant($"{label}{Rows.Take(row + 1).Count(earlier => earlier.Label == label)}");
        var values = Setting.Ranges.Zip(Rows[row].Start.Parameters, (range, value) => Invariant($"{range.Name} = {value:g6}"));
        return $"{name} ({string.Join(", ", values)})";
    }
}

/// <summary>A Hopf point, or the user's guess of a cycle.</summary>
/// <param name="Start">Its state and parameter. The window is its period.</param>
/// <param name="IsGuess">Whether it is a guess.</param>
internal sealed record CycleOrigin(Start Start, bool IsGuess);

/// <summary>The values from one bound to another. Either may be infinite.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);

    /// <summary>What is left if a margin is taken off each end; at least the middle.</summary>
    public Interval Narrowed(double margin) =>
        Upper - Lower > 2 * margin ? new(Lower + margin, Upper - margin) : new((Lower + Upper) / 2, (Lower + Upper) / 2);

    public double DistanceFromEnds(double value) => Math.Min(Math.Abs(value - Lower), Math.Abs(value - Upper));
}
