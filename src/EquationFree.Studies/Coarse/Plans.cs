using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Solving;

namespace EquationFree.Studies.Coarse;

/// <summary>A user's simulator and the settings of the method. All arrays are in the order of <paramref name="Variables"/>.</summary>
internal sealed record CoarseSetup(
    ISimulator Simulator, string[] Variables, IReadOnlyDictionary<string, double> Parameters, double HealingTime, double Delta)
{
    /// <summary>The first is used; the rest audit it.</summary>
    public string[] Liftings { get; init; } = [Burst.DefaultLifting];

    public bool Stochastic { get; init; }

    public int Ensemble { get; init; } = 1;

    public int Seed { get; init; } = 1;

    /// <summary>How far results may move in the audit, beyond their noise, as a share of the branch's extent.</summary>
    public double AuditTolerance { get; init; } = 1e-3;

    /// <summary>The size of a significant change in each variable; found from the model where absent.</summary>
    public double?[]? Scales { get; init; }

    /// <summary>The step of difference quotients as a share of the scales; follows the measured noise if null.</summary>
    public double? DifferenceStep { get; init; }

    public bool IsRandom => Stochastic || Ensemble > 1;

    /// <summary>A seed, for the kth repeat of a computation, that is unrelated to the study's own.</summary>
    public int OtherSeed(int k) => Bursts.Ensemble.MemberSeed(Seed, -k);

    /// <summary>The stepper for work that starts near a healed state. If some scales are set, the others are that state's sizes.</summary>
    public ImplicitStepper Stepper(double[] start, CancellationToken cancellation) => new(
        new CoarseModel(IsRandom ? new Ensemble(Simulator, Ensemble) : Simulator)
        {
            Parameters = Parameters,
            Lifting = Liftings[0],
            Seed = Seed,
            Scales = Scales?.Any(scale => scale is not null) == true ? ScalesAt(start) : null,
            Cancellation = cancellation,
        },
        HealingTime);

    /// <summary>
    /// The stepper with its scales, its measured noise and a difference step to match, for methods that find none themselves.
    /// </summary>
    public ImplicitStepper Calibrated(ImplicitStepper stepper, double[] start)
    {
        var scales = ScalesAt(start).ToVector();
        var noise = Calibration.Scatter(stepper.Model.Map(HealingTime), start.ToVector(), scales * 4e-3) is { Failed: false } probe
            ? 3 * probe.Value.Deviation.ScaledNorm(scales)
            : 0;
        var step = DifferenceStep ?? Math.Clamp(2 * Math.Sqrt(noise), 1e-5, 0.1);
        return stepper with { Model = stepper.Model with { Scales = scales.ToArray(), Noise = noise, DifferenceStep = step } };
    }

    private double[] ScalesAt(double[] start) => [.. start.Select((value, i) => Scales?[i] ?? (value == 0 ? 1 : Math.Abs(value)))];
}

/// <summary>A branch of equilibria, from a guess of the healed state at the setup's parameters.</summary>
internal sealed record BranchPlan(string Name, string Parameter, (double Lower, double Upper) Range, double[] Start)
{
    /// <summary>The branch ends where a healed variable, named here, leaves its limits.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Limits { get; init; } = new Dictionary<string, (double, double)>();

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
