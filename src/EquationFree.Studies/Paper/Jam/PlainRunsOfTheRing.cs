using EquationFree.Auditing;
using EquationFree.Studies.Coarse;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The direct checks that any study gets, on the curves from which this report takes its equation-free numbers.</summary>
internal static class PlainRunsOfTheRing
{
    private static readonly (string Name, Experiment<BranchAudit> Audit)[] Curves =
        [("branch", JamBranch.Audited), ("fold_curve", TwoParameters.Audited), ("cusp", ThroughTheCusp.Longest)];

    public static Claim Claim { get; } = DirectClaim.On(new Experiment("direct checks", Run, [.. Curves.Select(curve => curve.Audit)]));

    private static void Run(Notebook notebook) =>
        DirectClaim.Record(notebook, [.. Curves.Select(curve => (curve.Name, notebook.ResultOf(curve.Audit).Direct))]);
}
