using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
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

    /// <inheritdoc cref="CoarseModel.Domain"/>
    public (double Lower, double Upper)[]? Domain { get; init; }

    /// <inheritdoc cref="CoarseModel.Periods"/>
    public double?[]? Periods { get; init; }

    /// <inheritdoc cref="CoarseModel.TimeStep"/>
    public double? TimeStep { get; init; }

    /// <inheritdoc cref="CoarseModel.NeedsFrequencies"/>
    public bool NeedsFrequencies { get; init; }

    public AuditOptions AuditOptions => new() { Liftings = Liftings[1..], Tolerance = AuditTolerance, IsRandom = IsRandom };

    public bool IsRandom => Stochastic || Ensemble > 1;

    /// <summary>
    /// This setup, made stochastic if two seeds give different values. Under one seed, a random simulator would pass for an exact one.
    /// </summary>
    public CoarseSetup CheckedForChance(double[] start, CancellationToken cancellation)
    {
        if (IsRandom)
            return this;
        try
        {
            var model = Stepper(start, cancellation).Model;
            var burst = model.BurstOf(start, [HealingTime, HealingTime + Delta]);
            var differs = model.Run([burst, burst with { Seed = OtherSeed(1) }]) is { Failed: false, Value: [var one, var other] }
                && (one.Values[1].ToVector() - other.Values[1].ToVector()).ScaledNorm(ScalesAt(start).ToVector()) > 1e-12;
            return this with { Stochastic = differs };
        }
        catch (SimulatorException)
        {
            // The method meets the same fault at its first burst, and reports it with what it has.
            return this;
        }
    }

    /// <summary>A seed, for the kth repeat of a computation, that is unrelated to the study's own.</summary>
    public int OtherSeed(int k) => Bursts.Ensemble.OtherSeed(Seed, k);

    /// <summary>The stepper for work that starts near a healed state. If some scales are set, the others are that state's sizes.</summary>
    public ImplicitStepper Stepper(double[] start, CancellationToken cancellation) => new(
        new CoarseModel(IsRandom ? new Ensemble(Simulator, Ensemble) : Simulator)
        {
            Parameters = Parameters,
            Lifting = Liftings[0],
            Seed = Seed,
            Scales = Scales?.Any(scale => scale is not null) == true ? ScalesAt(start) : null,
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
            ? probe.Value.Noise.ScaledNorm(scales)
            : 0;
        var step = DifferenceStep ?? Math.Clamp(2 * Math.Sqrt(noise), 1e-5, 0.1);
        return stepper with { Model = stepper.Model with { Scales = scales.ToArray(), Noise = noise, DifferenceStep = step } };
    }

    private double[] ScalesAt(double[] start) => [.. start.Select((value, i) => Scales?[i] ?? (value == 0 ? 1 : Math.Abs(value)))];
}
