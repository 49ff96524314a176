using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Problems;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds the first point of a curve of Hopf points.</summary>
internal static class HopfStart
{
    /// <summary>The point through a branch's Hopf point, at a value of the second parameter.</summary>
    public static Outcome<Node> At(Node hopf, HopfProblem problem, double value, Tolerances tolerances)
    {
        var timeStep = TimeSteps.Beside(hopf, problem.Stepper);
        return Frequency(hopf, problem.Stepper, timeStep).Then(frequency => Start.Extending(
            hopf,
            problem.From(hopf, frequency, timeStep),
            [.. hopf.Input.Take(problem.Variables), frequency, hopf.Input[^1], value],
            tolerances));
    }

    /// <summary>The frequency of a Hopf point, now that the simulator's time step is known.</summary>
    public static Outcome<double> Frequency(Node hopf, ImplicitStepper stepper, double timeStep)
    {
        var problem = hopf.Problem with { Stepper = hopf.Problem.Stepper with { Model = stepper.Model with { TimeStep = timeStep } } };
        return problem.Examine(hopf with { Lineariser = hopf.Lineariser with { Problem = problem } }).Then<double>(seen =>
            seen.Oscillation is { IsKnown: true } && problem.FrequencyAt(seen) is > 0 and var frequency
                ? frequency
                : new Failure(
                    FailureReason.NotConverged,
                    "no frequency of the Hopf point fits both delta and a further time. If the simulator "
                    + "takes whole steps, set time_step"));
    }
}
