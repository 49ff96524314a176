using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Subspaces;

namespace EquationFree.Auditing;

/// <summary>What dP/dx says, at one point, about the assumptions of the paper's section 4.2.</summary>
/// <param name="Conditioning">The singular values of dP/dx.</param>
/// <param name="Transversality">Small if the lifting, or the restriction, loses a direction that the dynamics keep.</param>
/// <param name="Dimension">Small if a coarse variable is surplus: a long healing then wipes out one direction.</param>
internal sealed record Regularity(Conditioning Conditioning, Measurement Transversality, Measurement Dimension)
{
    /// <summary>Where there is no point, and so no multiplier to explain a small singular value.</summary>
    public static Regularity AtGuess(Conditioning conditioning, bool outlastsDelta) =>
        new(conditioning, Least(conditioning), outlastsDelta ? WeakestShare(conditioning) : new Measurement(1, 0));

    /// <summary>At each point, from the derivatives that the continuation took anyway.</summary>
    public static IReadOnlyList<Regularity> Along(Branch branch)
    {
        var nodes = branch.Points.Select(point => point.Node).ToList();
        var regularity = nodes.ConvertAll(At);

        // A fit cannot see a direction that is lost in its noise, whatever the reason for that.
        if (branch.Random is { } random)
            return [.. regularity.Zip(nodes, (point, node) => point with { Transversality = Least(random.Transversality(node)) })];

        // A subspace holds only the modes that the lifting can reach, so one that it never sets has to be looked for.
        if (nodes[nodes.Count / 2] is { Lineariser: KrylovSubspaces subspaces } middle)
        {
            if (Waves.Lifted(subspaces, middle) is { Failed: false, Value: var waves } && waves.IsNearlySingular())
                regularity[nodes.Count / 2] = regularity[nodes.Count / 2] with { Conditioning = waves, Transversality = Least(waves) };
            return regularity;
        }

        // A direction that leaves no trace may be fast, or one that the lifting never sets. Before any healing, only the latter is lost.
        var (weakest, node) = nodes.Index().MinBy(each => regularity[each.Index].Conditioning.LeastSingularValue);
        var isExplained = regularity[weakest].Conditioning.IsNearlySingular() && node.Problem.Stepper.HealingTime > 0;
        var unhealed = isExplained ? (node.Lineariser with { Problem = node.Problem.WithHealing(0) }).Evaluate(node.Input, node) : null;
        if (unhealed is { Failed: false, Value.Linearisation.Conditioning: var lifted } && lifted.IsNearlySingular())
            regularity[weakest] = regularity[weakest] with { Conditioning = lifted, Transversality = Least(lifted) };
        return regularity;
    }

    private static Regularity At(Node node)
    {
        var (problem, conditioning) = (node.Problem, node.Linearisation.Conditioning);

        // A mode with multiplier m over delta keeps m^(t_skip/delta) of itself through healing.
        double Kept(double modulus) => Math.Pow(Math.Clamp(modulus, 0, 1), problem.Stepper.HealingTime / problem.Delta);
        var modes = problem.HasSteadyRates ? node.Spectrum.Modes : [];
        var kept = modes
            .Select(mode => (Low: Kept(mode.Multiplier.Magnitude - mode.Error), High: Kept(mode.Multiplier.Magnitude + mode.Error)))
            .ToList();
        var transversality = conditioning.IsNearlySingular() && problem.Stepper.HealingTime > 0
            ? BeyondContraction(conditioning, problem.HasSteadyRates
                ? [.. Enumerable.Repeat(1.0, problem.HeldDirections), .. kept.Select(share => share.Low)]
                : [1])
            : Least(conditioning);

        // Healing that is no longer than delta sets no fast time apart from a slow one, so no variable can be on the wrong side.
        if (problem.Stepper.HealingTime <= problem.Delta)
            return new Regularity(conditioning, transversality, new Measurement(1, 0));

        // The fine modes of a field die by nature. Only if its slowest does too is nothing left of it.
        if (node.Linearisation is SlowSubspace)
            return new Regularity(conditioning, transversality, new Measurement(Math.Min(1, conditioning.SingularValues[0]), 0));

        // A multiplier that is lost in the noise says nothing that the singular values do not.
        var share = WeakestShare(conditioning);
        var isResolved = modes is [.., var fastest] && fastest.Multiplier.Magnitude > 2 * fastest.Error;
        return new Regularity(conditioning, transversality, isResolved && kept[^1] is var (low, high) && low < share.Value - share.Error
            ? new Measurement((low + high) / 2, (high - low) / 2)
            : share);
    }

    private static Measurement Least(Conditioning conditioning) => new(conditioning.LeastSingularValue, conditioning.Uncertainty);

    private static Measurement WeakestShare(Conditioning conditioning) => conditioning.SingularValues is [var greatest, _, ..]
        ? new Measurement(1 / conditioning.Condition, greatest > 0 ? conditioning.Uncertainty / greatest : 0)
        : new Measurement(1, 0);

    // The singular values over what their modes keep of themselves. Modes that are not orthogonal trade size among the singular values, but
    // do not lessen the product of the leading ones (Weyl 1949). So that product counts, unless each is large enough on its own.
    private static Measurement BeyondContraction(Conditioning conditioning, double[] kept)
    {
        // A mode that keeps less than the threshold explains any singular value.
        var lasting = conditioning.SingularValues.Zip(kept).Where(pair => pair.Second >= Conditioning.Threshold).ToList();
        var ratios = lasting.Where(pair => pair.First > conditioning.Uncertainty)
            .Select(pair => pair.First / pair.Second).DefaultIfEmpty(1).ToList();
        var isLost = lasting
            .Any(pair => pair.First <= conditioning.Uncertainty && pair.Second * Conditioning.Threshold > 2 * conditioning.Uncertainty);
        var ratio = Math.Min(1, Math.Max(ratios.Min(), ratios.Aggregate((a, b) => a * b)));
        return isLost ? Least(conditioning) : new Measurement(ratio, 0);
    }
}
