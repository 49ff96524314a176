namespace EquationFree.Checking;

/// <summary>A kind of statement that a curve makes.</summary>
internal enum Check
{
    /// <summary>The state rests, or the cycle closes.</summary>
    Rests,

    /// <summary>A stable state stays where it is.</summary>
    Stays,

    /// <summary>Disturbances die if it is stable, and grow if not.</summary>
    Stability,

    /// <summary>A bifurcation is here, and is what its label says.</summary>
    Bifurcation,

    /// <summary>The curve ends here.</summary>
    End,

    /// <summary>The cycle has these extremes, and is the one that was asked for.</summary>
    Cycle,
}

/// <summary>What the checker makes of a statement.</summary>
internal enum Result
{
    Agrees,
    Objects,
    Unchecked,
}

/// <summary>What the checker saw of one statement.</summary>
/// <param name="Row">The row that makes it, from 0.</param>
/// <param name="Check">Its kind.</param>
/// <param name="Result">Whether it holds.</param>
/// <param name="Says">What was seen, as a sentence; or why it was not checked. Null where all is well.</param>
internal sealed record Observation(int Row, Check Check, Result Result, string? Says = null)
{
    /// <summary>The name of what was measured, if anything was.</summary>
    public string Of { get; init; } = "";

    /// <summary>How far that was from what the curve states, in the user's units.</summary>
    public double Seen { get; init; } = double.NaN;

    /// <summary>How far the error bars and the noise allow it to be.</summary>
    public double Allowed { get; init; } = double.NaN;

    /// <summary>Agrees, or objects in the given words.</summary>
    public static Observation That(bool holds, int row, Check check, string objection) =>
        holds ? new(row, check, Result.Agrees) : new(row, check, Result.Objects, objection);

    /// <summary>The observation; or, if its runs could not be made, one that says why.</summary>
    public static Observation OrUnchecked(int row, Check check, Outcome<Observation> seen) =>
        seen.Failed ? new(row, check, Result.Unchecked, seen.Failure.Message) : seen.Value;
}
