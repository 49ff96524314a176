using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Coarse;

/// <summary>The claim that a curve or a trajectory was followed to its ends.</summary>
internal static class Completeness
{
    public static Claim Claim(string name, Experiment experiment) =>
        new($"{name}.complete", $"'{name}' is followed to its ends.", experiment, Expectation.Within(1, 0))
        {
            Kind = ClaimKind.Check,
            ToleranceReason = "1 if it is, and 0 if the method gave up on the way.",
            Figure = name,
            Table = name,
        };

    public static void Record(Notebook notebook, string name, Failure? failure)
    {
        notebook.Record($"{name}.complete", Quantity.Exact(failure is null ? 1 : 0));
        if (failure?.Reason == FailureReason.SimulatorFailed)
            notebook.Fail(failure.Message);
        else if (failure is not null)
            notebook.Remark($"{name}.complete", $"It gave up: {failure.Message.TrimEnd('.')}.");
    }
}
