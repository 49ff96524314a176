using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Fitting;

namespace EquationFree.Auditing;

/// <summary>Hands an audited curve to the checker, with a budget in proportion to what the curve has cost.</summary>
internal static class DirectChecks
{
    /// <summary>The checks aim to add no more than these shares to the bursts and to the simulated time.</summary>
    private const double BurstShare = 0.13, TimeShare = 0.22;

    public static Findings Of(BranchAudit audit)
    {
        var cancellation = audit.Branch.Expedition.Problem.Stepper.Model.Cancellation;
        return Checker.Check(new Statement(audit).Curve(), SimulatorOf(audit), BudgetOf(audit), cancellation);
    }

    public static Budget BudgetOf(BranchAudit audit) => new(
        (int)(BurstShare * (audit.Branch.Bursts + audit.AuditBursts)),
        TimeShare * (audit.Branch.SimulatedTime + audit.AuditTime),
        audit.Options.BurstsLeft());

    /// <summary>The user's own, with no stand-in between. That of a random curve gives single runs.</summary>
    public static ISimulator SimulatorOf(BranchAudit audit)
    {
        var model = audit.Branch.Expedition.Problem.Stepper.Model;
        return (audit.Branch.Random is null ? model : Chance.SingleRuns(model)).Simulator;
    }
}
