namespace EquationFree.Studies.Coarse;

/// <summary>A branch of equilibria, from a guess of the healed state at the setup's parameters.</summary>
internal sealed record BranchPlan(string Name, string Parameter, (double Lower, double Upper) Range, double[] Start)
{
    /// <summary>The branch ends where a healed variable, named here, leaves its limits.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Limits { get; init; } = new Dictionary<string, (double, double)>();

    /// <summary>Whether to step, and plot, in the logarithm of the parameter.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Values of the parameter to land on.</summary>
    public double[] At { get; init; } = [];

    /// <summary>The longest step, as a share of the scales and the range.</summary>
    public double? MaxStep { get; init; }

    public int? MaxPoints { get; init; }

    /// <summary>The tolerance of the branch's golden, which its chords must stay well within.</summary>
    public (double Absolute, double Relative)? GoldenTolerance { get; init; }
}

/// <summary>The <paramref name="Fold"/>th fold of a branch, counted from 1, followed in a second parameter.</summary>
internal sealed record FoldPlan(string Name, string Branch, int Fold, string Parameter, (double Lower, double Upper) Range)
{
    /// <summary>Values of the second parameter to land on.</summary>
    public double[] At { get; init; } = [];

    public double? MaxStep { get; init; }

    public int? MaxPoints { get; init; }

    /// <inheritdoc cref="BranchPlan.GoldenTolerance"/>
    public (double Absolute, double Relative)? GoldenTolerance { get; init; }
}

/// <summary>A projective trajectory from a healed state; backward if <paramref name="Duration"/> is negative.</summary>
internal sealed record TrajectoryPlan(string Name, double[] Start, double Duration)
{
    /// <summary>The length of the paper's fixed Euler step; null for the higher-order scheme with step control.</summary>
    public double? Step { get; init; }

    /// <summary>The local error allowed under step control, as a share of the scales.</summary>
    public double? Tolerance { get; init; }
}
