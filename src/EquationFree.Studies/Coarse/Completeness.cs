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

    public static void Record(Notebook notebook, string name, Failure? failure, string? remedy = null, string? doubt = null)
    {
        // Running out of runs says nothing about the curve.
        var isOpen = failure?.Reason == FailureReason.OutOfRuns;
        var whole = new Quantity(1, doubt is null ? 0 : double.NaN);
        notebook.Record($"{name}.complete", isOpen ? Quantity.Unknown : failure is null ? whole : Quantity.Exact(0));
        if (isOpen)
            notebook.Remark($"{name}.complete", $"Its runs ended before it did. {remedy}");
        else if (failure?.Reason == FailureReason.SimulatorFailed)
            notebook.Fail(failure.Message);
        else if (failure is not null)
            notebook.Remark($"{name}.complete", $"It gave up: {failure.Message.TrimEnd('.')}.");
        else if (doubt is not null)
            notebook.Remark($"{name}.complete", doubt);
    }
}
