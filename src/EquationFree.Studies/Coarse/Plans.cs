using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Studies.Coarse;

/// <summary>A special point of a branch, such as main.HB1. Its number counts from 1.</summary>
internal sealed record Origin(string Branch, PointLabel Label, int Number);

/// <summary>What a curve sets out with.</summary>
/// <param name="Stepper">The stepper, at the study's parameters.</param>
/// <param name="Delta">The study's delta.</param>
/// <param name="Point">The point that its <see cref="CurvePlan.From"/> names, if any.</param>
/// <param name="Options">Its limits, steps and tolerances.</param>
internal sealed record Outset(ImplicitStepper Stepper, double Delta, CurvePoint? Point, ContinuationOptions Options);

/// <summary>A curve of a study, which is followed in a parameter over a range.</summary>
internal abstract record CurvePlan(string Name, string Parameter, (double Lower, double Upper) Range)
{
    public abstract CurveKind Kind { get; }

    /// <summary>The point at which it starts; null if it starts from a guess.</summary>
    public Origin? From { get; init; }

    /// <summary>A guess of the healed state at the setup's parameters; null if it starts at a point.</summary>
    public double[]? Start { get; init; }

    /// <summary>It ends where a healed variable, named here, leaves its limits. Null for those of the branch that it starts on.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)>? Limits { get; init; }

    /// <summary>Whether to step, and plot, in the logarithm of the parameter.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Values of the parameter to land on.</summary>
    public double[] At { get; init; } = [];

    /// <summary>The longest step, as a share of the scales and the range.</summary>
    public double? MaxStep { get; init; }

    public int? MaxPoints { get; init; }

    /// <summary>The tolerance of its golden, which its chords must stay well within.</summary>
    public (double Absolute, double Relative)? GoldenTolerance { get; init; }

    /// <summary>Why it cannot be followed if the simulator is random; null if it can.</summary>
    public virtual string? RefusalOfChance => $"a {Kind.Noun} of a random simulator is not supported";

    protected ParameterRange ParameterRange => new(Parameter, Range.Lower, Range.Upper) { IsLogarithmic = IsLogarithmic };

    public abstract Branch Follow(Outset outset);
}

/// <summary>A branch of equilibria, from a guess or through a branch point.</summary>
internal sealed record BranchPlan : CurvePlan
{
    public BranchPlan(string name, string parameter, (double Lower, double Upper) range, double[]? start)
        : base(name, parameter, range) => Start = start;

    public override CurveKind Kind => CurveKind.Branch;

    public override string? RefusalOfChance =>
        From is null ? null : "a branch from a branch point of a random simulator is not supported. Give it a start of its own";

    public override Branch Follow(Outset outset) => outset.Point?.SwitchBranch(Range, outset.Options)
        ?? outset.Stepper.Continue(Start!, outset.Delta, ParameterRange, outset.Options);
}

/// <summary>A fold of a branch, followed in a second parameter.</summary>
internal sealed record FoldPlan : CurvePlan
{
    public FoldPlan(string name, string branch, int fold, string parameter, (double Lower, double Upper) range)
        : base(name, parameter, range) => From = new Origin(branch, PointLabel.Fold, fold);

    public override CurveKind Kind => CurveKind.Folds;

    public override string? RefusalOfChance => null;

    public override Branch Follow(Outset outset) => outset.Point!.ContinueFold(ParameterRange, outset.Options);
}

/// <summary>A Hopf point of a branch, followed in a second parameter.</summary>
internal sealed record HopfPlan(string Name, string Parameter, (double Lower, double Upper) Range) : CurvePlan(Name, Parameter, Range)
{
    public override CurveKind Kind => CurveKind.HopfPoints;

    public override Branch Follow(Outset outset) => outset.Point!.ContinueHopf(ParameterRange, outset.Options);
}

/// <summary>Cycles, from a Hopf point or from a guess.</summary>
internal sealed record CyclePlan(string Name, string Parameter, (double Lower, double Upper) Range) : CurvePlan(Name, Parameter, Range)
{
    /// <summary>The guess of the period.</summary>
    public double Period { get; init; }

    public double? MaxPeriod { get; init; }

    public override CurveKind Kind => CurveKind.Cycles;

    public override Branch Follow(Outset outset)
    {
        var options = outset.Options with { Limits = null };
        return outset.Point?.SwitchToCycles(Range, MaxPeriod, options)
            ?? outset.Stepper.ContinueCycle(Start!, Period, outset.Delta, ParameterRange, MaxPeriod, options);
    }
}

/// <summary>A projective trajectory from a healed state; backward if <paramref name="Duration"/> is negative.</summary>
internal sealed record TrajectoryPlan(string Name, double[] Start, double Duration)
{
    /// <summary>The length of the paper's fixed Euler step; null for the higher-order scheme with step control.</summary>
    public double? Step { get; init; }

    /// <summary>The local error allowed under step control, as a share of the scales.</summary>
    public double? Tolerance { get; init; }
}
