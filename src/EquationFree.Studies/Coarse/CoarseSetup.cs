using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Studies.Coarse;

/// <summary>A user's simulator and the settings of the method. Arrays are in the order of <paramref name="Variables"/>.</summary>
internal sealed record CoarseSetup(
    ISimulator Simulator, Variables Variables, IReadOnlyDictionary<string, double> Parameters, double HealingTime, double Delta)
{
    public const string NoRandomFields = "fields of a random simulator are not supported";

    /// <summary>The first is used; the rest audit it.</summary>
    public string[] Liftings { get; init; } = [Burst.DefaultLifting];

    public bool Stochastic { get; init; }

    /// <summary>Stands for a cost, where neither the accuracy nor the runs are named.</summary>
    public int? Ensemble { get; init; }

    /// <inheritdoc cref="Continuation.ContinuationOptions.Accuracy"/>
    public double? Accuracy { get; init; }

    public RunBudget Budget { get; init; } = new(MaxRuns: null, Parts: 1, Liftings: 1);

    public int Seed { get; init; } = 1;

    /// <summary>How far results may move in the audit, beyond their noise, as a share of the branch's extent.</summary>
    public double AuditTolerance { get; init; } = 1e-3;

    /// <summary>The size of a significant change in each variable; found from the model where absent.</summary>
    public double?[]? Scales { get; init; }

    /// <summary>The step of difference quotients as a share of the scales; follows the measured noise if null.</summary>
    public double? DifferenceStep { get; init; }

    /// <inheritdoc cref="CoarseModel.Domain"/>
    public (double Lower, double Upper)[]? Domain { get; init; }

    /// <inheritdoc cref="CoarseModel.Periods"/>
    public double?[]? Periods { get; init; }

    /// <inheritdoc cref="CoarseModel.TimeStep"/>
    public double? TimeStep { get; init; }

    /// <inheritdoc cref="CoarseModel.NeedsFrequencies"/>
    public bool NeedsFrequencies { get; init; }

    /// <summary>Counts the bursts of the curve or the trajectory that this setup is for.</summary>
    public CountingSimulator? Counter { get; init; }

    public AuditOptions AuditOptions => new()
    {
        Liftings = Liftings[1..],
        Tolerance = AuditTolerance,
        Names = Variables.Names,
        BurstsLeft = () => Budget.Share - Counter?.Count ?? int.MaxValue,
    };

    public bool IsRandom => Stochastic || Ensemble > 1;

    /// <summary>
    /// This setup, stochastic if and only if seeds make a difference. One that is said to be so, and has an accuracy or a budget, stays so:
    /// its noise may come from chaos.
    /// </summary>
    public CoarseSetup CheckedForChance(double[] start, CancellationToken cancellation)
    {
        if (IsRandom && (Accuracy is not null || Budget.MaxRuns is not null))
            return this;
        var matters = Chance.Matters(Stepper(start, cancellation), start, Delta, isExpected: IsRandom);
        return this with { Stochastic = matters, Ensemble = matters ? Ensemble : null };
    }

    /// <summary>The stepper for work that starts near a healed state. If some scales are set, the others are that state's sizes.</summary>
    public ImplicitStepper Stepper(double[] start, CancellationToken cancellation) => new(
        new CoarseModel(IsRandom && Ensemble is { } size ? new Ensemble(Simulator, size) : Simulator)
        {
            Parameters = Parameters,
            Lifting = Liftings[0],
            Seed = Seed,
            Scales = Scales?.Any(scale => scale is not null) == true ? ScalesAt(start) : null,
            FieldSizes = Variables.HasFields ? [.. Variables.All.Select(variable => variable.Size)] : null,
            Domain = Domain,
            Periods = Periods,
            TimeStep = TimeStep,
            NeedsFrequencies = NeedsFrequencies,
            Cancellation = cancellation,
        },
        HealingTime);

    /// <summary>
    /// The stepper with its scales, its measured noise and a difference step to match, for methods that find none themselves.
    /// </summary>
    public ImplicitStepper Calibrated(ImplicitStepper stepper, double[] start)
    {
        var scales = ScalesAt(start).ToVector();
        var noise = Roughness.Along(stepper.Model.Map(HealingTime), start.ToVector(), scales * 4e-3) is { Failed: false } probe
            ? probe.Value.NoiseOf(stepper.Model.LayoutOf(start.Length)).ScaledNorm(scales)
            : 0;
        var step = DifferenceStep ?? Math.Clamp(2 * Math.Sqrt(noise), 1e-5, 0.1);
        return stepper with { Model = stepper.Model with { Scales = scales.ToArray(), Noise = noise, DifferenceStep = step } };
    }

    private double[] ScalesAt(double[] start) => Variables.Spread(variable => Scales?[Array.IndexOf(Variables.Names, variable.Name)]
        ?? (Layout.RootMeanSquare(Vector.Build.Dense(start), (variable.First, variable.Size)) is > 0 and var size ? size : 1));
}
