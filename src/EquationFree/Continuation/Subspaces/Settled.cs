using EquationFree.Continuation.Differences;
using EquationFree.Krylov;

namespace EquationFree.Continuation.Subspaces;

/// <summary>A solution whose own end state has been made the lifting's reference, until that no longer moves it.</summary>
/// <param name="Root">The solution.</param>
/// <param name="Reference">The reference under which it is one.</param>
/// <param name="Shift">How far all the renewals moved its position.</param>
/// <param name="Uncertainty">How far further ones might.</param>
internal sealed record Settled(SubspaceRoot Root, object? Reference, Vector Shift, Vector Uncertainty)
{
    /// <summary>No point is known more finely than this share of its scales.</summary>
    private const double RoundOff = 1e-14;

    public static Outcome<Settled> Find(
        KrylovSubspaces subspaces, SubspaceNewton newton, Target target, Vector guess, object? reference, Subspace? known)
    {
        var first = newton.Solve(target, guess, known);
        if (first.Failed)
            return first.Failure;

        var latest = new Settled(first.Value, reference, 0 * guess, 0 * guess);
        for (var renewal = 0; renewal < SettledRoot.MaxRenewals && latest.Root.Sample.State is { } state; renewal++)
        {
            var next = (newton with { Quotients = subspaces.Quotients(state) }).Solve(target, latest.Root.Input, latest.Root.Space);
            if (next.Failed)
                return SettledRoot.Lost;
            var move = next.Value.Position - latest.Root.Position;
            latest = new Settled(next.Value, state, latest.Shift + move, SettledRoot.MovesToCome * move.PointwiseAbs());
            if (subspaces.Metric.Length(move) <= Math.Max(subspaces.Tolerances.Reference, SettledRoot.NoiseLevels * subspaces.NoiseLevel))
                break;
        }

        return latest;
    }

    /// <summary>
    /// How far noise, and the residual that its subspace cannot reach, leave each coordinate of a solution in doubt. They act where they
    /// are, and through the slow modes.
    /// </summary>
    public static Vector UncertaintyOf(KrylovSubspaces subspaces, SubspaceRoot root, Bordered system)
    {
        var (space, variables) = (root.Space, root.Space.Variables);
        var residual = root.Unsolved + subspaces.Quotients(reference: null).Noise + RoundOff;
        var responses = system.Responses.Aggregate(0 * space.Scales, (sum, move) => sum + move.PointwiseMultiply(move)).PointwiseSqrt();

        // What is left over has been added to the position, as if it all died within delta.
        var lastingShare = 2 * residual / (root.Remedy.Leftover.L2Norm() + RoundOff);
        var inPlace = lastingShare * space.Expand(root.Remedy.Leftover).PointwiseAbs() + subspaces.Noise;
        return (residual * responses).MapIndexed((i, value) => i < variables ? value + inPlace[i] : value)
            .PointwiseMaximum(space.WithParameters(space.Later * root.Remedy.Weights, root.Remedy.Weights).PointwiseAbs());
    }
}
