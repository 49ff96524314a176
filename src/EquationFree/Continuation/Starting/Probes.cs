using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds out, by a few bursts, what kind of simulator a curve would have to work with.</summary>
internal static class Probes
{
    /// <summary>A state at rest shows nothing, so it is moved by this share of its scales.</summary>
    private const double Displacement = 0.02;

    /// <summary>Two seeds give the same values if they agree to this share of the scales, as sums in another order do.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>Times within the first step of a simulator that may take whole ones. No rounding keeps all three apart.</summary>
    private static readonly double[] WithinStep = [0, 0.19, 0.41];

    /// <summary>The model at a node's parameters, and a state that is near the node's but not at rest.</summary>
    public static (ImplicitStepper Stepper, Vector State) Beside(Node node, ImplicitStepper stepper)
    {
        var problem = node.Problem;
        var model = stepper.Model.With(problem.Free[^1].Name, node.Position[problem.Parameter]) with { Reference = node.State };
        var offset = node.Metric.Scales.MapIndexed((i, scale) => Displacement * scale / (i + 1));
        var moved = problem.Bounds.Clamp(node.Input + offset);
        return (stepper with { Model = model }, moved.SubVector(0, problem.Variables));
    }

    /// <summary>A failure that names what cannot be followed, if the simulator answers two seeds differently.</summary>
    public static Failure? Randomness(string what, ImplicitStepper stepper, Vector state, double delta)
    {
        var model = stepper.Model;
        var burst = model.BurstOf([.. state], [stepper.HealingTime + delta]);
        var differs = model.Run([burst, burst with { Seed = Ensemble.OtherSeed(model.Seed, 1) }]) is { Failed: false, Value: var results }
            && (results[0].Values[0].ToVector() - results[1].Values[0].ToVector()).ScaledNorm(model.ScalesAt(state)) > RoundOff;
        return differs
            ? new Failure(FailureReason.NotConverged, $"{what} of a random simulator cannot be followed, and two seeds gave different values")
            : null;
    }

    /// <summary>The simulator's time step, or zero if it takes any time. Where whole steps are only presumed, one burst tells.</summary>
    public static double TimeStep(ImplicitStepper stepper, Vector state, double delta)
    {
        if (!new Clock(stepper, delta).IsPresumed)
            return stepper.Model.TimeStep ?? 0;
        var burst = stepper.Model.BurstOf([.. state], [.. WithinStep.Select(time => stepper.HealingTime + time)]);
        var answer = stepper.Model.Run([burst with { IsTentative = true }]);
        return !answer.Failed && answer.Value[0].Values.Select(row => row.ToVector()).Distinct().Count() == WithinStep.Length ? 0 : 1;
    }
}
