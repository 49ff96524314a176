using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds out, by one burst, whether a simulator that is presumed to take whole steps does.</summary>
internal static class TimeSteps
{
    /// <summary>A state at rest shows nothing, so it is moved by this share of its scales.</summary>
    private const double Displacement = 0.02;

    /// <summary>Times within the first step of a simulator that may take whole ones. No rounding keeps all three apart.</summary>
    private static readonly double[] WithinStep = [0, 0.19, 0.41];

    /// <summary>The time step of a simulator, seen from beside a point of its branch.</summary>
    public static double Beside(Node node, ImplicitStepper stepper)
    {
        var problem = node.Problem;
        var model = stepper.Model.With(problem.Free[^1].Name, node.Position[problem.Parameter]) with { Reference = node.State };
        var moved = problem.Bounds.Clamp(node.Input + node.Metric.Scales.MapIndexed((i, scale) => Displacement * scale / (i + 1)));
        return At(stepper with { Model = model }, moved.SubVector(0, problem.Variables), problem.Delta);
    }

    /// <summary>The simulator's time step, or zero if it takes any time.</summary>
    public static double At(ImplicitStepper stepper, Vector state, double delta)
    {
        if (!new Clock(stepper, delta).IsPresumed)
            return stepper.Model.TimeStep ?? 0;
        var burst = stepper.Model.BurstOf([.. state], [.. WithinStep.Select(time => stepper.HealingTime + time)]);
        var answer = stepper.Model.Run([burst with { IsTentative = true }]);
        return !answer.Failed && answer.Value[0].Values.Select(row => row.ToVector()).Distinct().Count() == WithinStep.Length ? 0 : 1;
    }
}
