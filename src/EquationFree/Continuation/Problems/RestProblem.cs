using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Problems;

/// <summary>A problem whose points are states at rest, whatever else it asks of them.</summary>
internal abstract record RestProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free)
    : Problem(Stepper, Delta, Variables, Free)
{
    /// <summary>
    /// A state that moves by less than this share of the scales is not taken for a cycle: a solver's steps can do as much.
    /// </summary>
    private const double LeastMotion = 1e-3;

    /// <summary>A cycle repeats its motion to this share a time delta later. What is left of a transient does not.</summary>
    private const double Repetition = 0.1;

    /// <summary>A multiplier this near to 1 may be the one that every cycle of a flow has.</summary>
    private const double Neutral = 1e-4;

    /// <summary>Quantities that the simulator conserves, and the values at which they are held.</summary>
    public Conservation? Conservation { get; init; }

    /// <summary>Whether delta is a time that the simulator may be unable to give.</summary>
    public bool IsTentative { get; init; }

    public override IReadOnlyList<ConservedQuantity> Conserved => Conservation?.Quantities ?? [];

    public override Matrix? Holding => Conservation?.Projection;

    public Clock Clock => new(Stepper, Delta);

    public override Vector Inexactness(Node node) => Conservation?.Inexactness(node) ?? base.Inexactness(node);

    public override Outcome<Node> Examine(Node node) => Cycles(node) ? new Failure(
        FailureReason.NotConverged,
        $"the state at {Describe(node.Position)} returns after delta but does not rest: it lies on a cycle. Choose another delta, or "
        + "start nearer to the equilibrium. If the simulator is a map, or is forced with the period delta, give that as its time_step")
        : node;

    /// <summary>A further time at which to look at a node, and so tell it from a cycle; null if no other can be asked for.</summary>
    public double? FurtherTime(Node node) => Clock.Further(
        mustKnow: !node.Label.IsBifurcation() && node.Approach == Approach.Corrector
            && node.Spectrum.Modes is [_, _, ..] modes && modes.Any(mode => (mode.Multiplier - 1).Magnitude < Neutral));

    /// <summary>The residual P(t_skip + delta; x) - P(t_skip; x), which is the paper's F times delta, and then the position.</summary>
    public BatchMap DriftMap(object? reference) => inputs =>
        Stepper.Model.Run([.. inputs.Select(input => BurstAt(input, reference, 0, DeltaAt(input)) with { IsTentative = IsTentative })])
            .Select(results => results.Zip(inputs, (result, input) =>
            {
                var healed = result.Values[0].ToVector();
                var drift = result.Values[1].ToVector() - healed;
                var residual = Conservation is null ? drift : drift - Conservation.Excess(healed);
                return new Sample(input, residual.Concat(healed).Concat(input.Skip(Variables)).ToVector(), result.State);
            }).ToArray());

    /// <summary>The time over which the drift is taken at an input.</summary>
    protected virtual double DeltaAt(Vector input) => Delta;

    private Burst BurstAt(Vector input, object? reference, params double[] afterHealing) => Free.Index().Skip(OwnUnknowns)
        .Aggregate(Stepper.Model with { Reference = reference }, (model, free) => model.With(free.Item.Name, input[Variables + free.Index]))
        .BurstOf([.. input.Take(Variables)], [.. afterHealing.Select(time => Stepper.HealingTime + time)]);

    // Whether the state moves within a further time, and moves in the same way a time delta later.
    private bool Cycles(Node node)
    {
        if (FurtherTime(node) is not { } further)
            return false;
        var burst = Stepper.Model.Run([BurstAt(node.Input, node.State, 0, further, Delta, Delta + further) with { IsTentative = true }]);
        if (burst.Failed)
            return false;
        var (values, scales) = (Array.ConvertAll(burst.Value[0].Values, row => row.ToVector()), node.PointScales.SubVector(0, Variables));
        var (early, late) = (values[1] - values[0], values[3] - values[2]);
        var motion = early.ScaledNorm(scales);
        return motion > LeastMotion + node.Lineariser.HealedNoise.ScaledNorm(scales) / Repetition
            && (late - early).ScaledNorm(scales) < Repetition * motion;
    }
}
