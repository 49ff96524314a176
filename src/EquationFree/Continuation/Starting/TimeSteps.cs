using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds out, by one burst, whether a simulator takes whole steps although its user has not said so.</summary>
internal static class TimeSteps
{
    /// <summary>A state at rest shows nothing, so it is moved by this share of its scales.</summary>
    private const double Displacement = 0.02;

    /// <summary>Times within the first step of a simulator that may take whole ones. No rounding keeps all three apart.</summary>
    private static readonly double[] WithinStep = [0, 0.19, 0.41];

    /// <summary>Steps are looked for down to a segment's duration, halved so many times. Finer ones do no harm.</summary>
    private const int Halvings = 24;

    /// <summary>A change of this many noises is no printed digit.</summary>
    private const double ClearOfNoise = 10;

    public static Failure NoCycles { get; } = new(
        FailureReason.NotConverged,
        "the simulator takes whole steps, so its cycles cannot be followed. Let its last step end at the time that is asked for");

    /// <summary>Whether a moving state stands still over the shortest times, and then jumps.</summary>
    public static bool AreWhole(Shooting shooting, Segment segment, double parameter)
    {
        double[] times = [0, .. Enumerable.Range(0, Halvings + 1).Reverse().Select(k => segment.Duration / Math.Pow(2, k))];
        if (shooting.Cycles.Shoot([segment], parameter, [times]) is not { Failed: false, Value: [var shot] })
            return false;
        var changes = shot.Values.Skip(1).Select(value => (value - shot.Start).ScaledNorm(shooting.StateScales)).ToList();
        return changes[0] == 0 && changes.Find(change => change > 0) > ClearOfNoise * Math.Max(shooting.NoiseLevel, Shooting.LeastNoise);
    }

    /// <summary>The time step of a simulator, seen from beside a point of its branch.</summary>
    public static double Beside(Node node, ImplicitStepper stepper)
    {
        var problem = node.Problem;
        var model = stepper.Model.With(problem.Free[^1].Name, node.Position[problem.Parameter]) with { Reference = node.State };
        var moved = problem.Bounds.Clamp(node.Input + node.Metric.Scales.MapIndexed((i, scale) => Displacement * scale / (i + 1)));
        return At(stepper with { Model = model }, moved.SubVector(0, problem.Variables), problem.Delta);
    }

    /// <summary>The stated time step; or where steps of 1 are presumed, that if the simulator takes them; or else zero.</summary>
    public static double At(ImplicitStepper stepper, Vector state, double delta)
    {
        if (!new Clock(stepper, delta).IsPresumed)
            return stepper.Model.TimeStep ?? 0;
        var burst = stepper.Model.BurstOf([.. state], [.. WithinStep.Select(time => stepper.HealingTime + time)]);
        var answer = stepper.Model.Run([burst with { IsTentative = true }]);
        return !answer.Failed && answer.Value[0].Values.Select(row => row.ToVector()).Distinct().Count() == WithinStep.Length ? 0 : 1;
    }
}
