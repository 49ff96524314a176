using EquationFree.Continuation.Curves;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Problems;

/// <summary>
/// A multiplier over delta does not show whole turns. So an oscillation that fits delta looks like no oscillation, and any other has its
/// frequency wrong if it turns by more than half. The multipliers over a further time tell.
/// </summary>
internal static class Aliasing
{
    /// <summary>The most turns in delta that the further time tells apart.</summary>
    private const int MostTurns = 62;

    /// <summary>No multiplier is trusted more finely than this, so that of two turns that fit equally well the fewer wins.</summary>
    private const double LeastMisfit = 1e-5;

    /// <summary>A turn is borne out if it fits to this angle, or to this share, as where the simulator rounds the further time.</summary>
    private const double FitAngle = 1e-2, FitShare = 0.25;

    /// <summary>Multipliers this near to each other, beyond their errors, cross together.</summary>
    private const double Together = 1e-2;

    /// <summary>The node with the label, and for a Hopf point the oscillation, that the further time shows.</summary>
    public static Node Resolve(EquilibriumProblem problem, Node node)
    {
        if (node.Label is not (PointLabel.Hopf or PointLabel.BranchPoint or PointLabel.PeriodDoubling) || node.Spectrum.Critical is not { } mode)
            return node;
        if (node.Approach == Approach.Corner)
            return node;
        var isDouble = node.Spectrum.Modes.Count(other => (other.Multiplier - mode.Multiplier).Magnitude < Together + mode.Error) > 1;
        if (node.Label == PointLabel.Hopf)
            return node with { Oscillation = Turning(problem, node, mode, problem.Clock.Further()) ?? new Oscillation(0, IsKnown: true) };

        // A single real multiplier cannot be a turning pair, but over an even number of steps it may be a flip.
        var further = isDouble ? problem.Clock.Further(mustKnow: true) : problem.Clock.IsEven ? problem.Clock.Further() : null;
        if (Turning(problem, node, mode, further) is not { IsKnown: true } turning)
            return node;
        var frequency = turning.Frequency(mode.Multiplier.Phase, problem.Delta);
        var isFlip = !isDouble || (problem.Stepper.Model.TimeStep > 0 && Math.Abs(frequency * problem.Clock.Step!.Value - Math.PI) < FitAngle);
        return frequency * problem.Delta < Math.PI / 2 ? node
            : isFlip ? node with { Label = PointLabel.PeriodDoubling }
            : node with { Label = PointLabel.Hopf, Oscillation = turning };
    }

    // The turns that best explain a multiplier over the further time. Null if the simulator cannot give that time.
    private static Oscillation? Turning(EquilibriumProblem problem, Node node, Mode mode, double? further)
    {
        if (further is not { } time)
            return null;
        var seen = (node.Lineariser with { Problem = problem with { Delta = time, IsTentative = true } }).Evaluate(node.Input, node);
        if (seen.Failed || seen.Value.Spectrum.Modes.All(other => (other.Multiplier - 1).Magnitude < LeastMisfit * LeastMisfit))
            return null;

        var modulus = Math.Pow(mode.Multiplier.Magnitude, time / problem.Delta);
        var fits =
            from turns in Enumerable.Range(-MostTurns, 2 * MostTurns + 1).OrderBy(Math.Abs)
            let angle = new Oscillation(turns, IsKnown: true).Frequency(mode.Multiplier.Phase, problem.Delta) * time
            from other in seen.Value.Spectrum.Modes
            select (Turns: turns, Angle: angle, other.Error, Misfit: (other.Multiplier - Complex.FromPolarCoordinates(modulus, angle)).Magnitude);

        // Among many turns some fit by chance, so a fit counts for less the more it takes.
        var best = fits.MinBy(fit => (fit.Misfit + fit.Error + LeastMisfit) * Math.Pow(1 + fit.Angle * problem.Delta / time / Math.Tau, 2));
        return new Oscillation(best.Turns, best.Misfit <= best.Error + FitAngle + FitShare * Math.Min(best.Angle, Math.PI / 2));
    }
}
