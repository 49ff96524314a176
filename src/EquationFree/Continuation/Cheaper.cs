using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Subspaces;

namespace EquationFree.Continuation;

/// <summary>Chooses between a Krylov subspace and a difference quotient in each variable.</summary>
internal static class Cheaper
{
    /// <summary>A subspace needs about as many bursts for a point as so many variables do, at two bursts each.</summary>
    private const int FewVariables = 24;

    /// <summary>Above this many variables, a matrix of all their quotients is out of the question.</summary>
    private const int MostForMatrices = 500;

    /// <summary>A subspace that takes more than this share of the variables saves too little to be worth its limits.</summary>
    private const double GreatestShare = 0.8;

    public static Branch Follow(Expedition expedition)
    {
        var (problem, chosen) = ((EquilibriumProblem)expedition.Problem, expedition.Options.UsesSubspaces);
        var inSubspaces = expedition with { Problem = problem with { UsesSubspaces = true } };
        if (chosen ?? (problem.Layout.HasFields || problem.Variables > MostForMatrices))
            return inSubspaces.Run();
        if (chosen is false || problem.Variables <= FewVariables)
            return expedition.Run();

        // Variables that are no field need not have fast modes, and may conserve what only the whole matrix shows.
        var tried = (inSubspaces with
        {
            Until = node => !node.Spectrum.IsWhole || ((SlowSubspace)node.Linearisation).Size > GreatestShare * problem.Variables,
        }).Run();
        return tried.Failure is null or { Reason: FailureReason.SimulatorFailed } ? tried : expedition.Run(spent: tried.Bursts);
    }
}
