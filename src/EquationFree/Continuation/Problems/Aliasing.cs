using EquationFree.Coarse;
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

    /// <summary>A turn is borne out if it fits to this angle.</summary>
    private const double FitAngle = 1e-2;

    /// <summary>Less than one turn in delta is also borne out to this share of its angle, since the simulator may round the time.</summary>
    private const double FitShare = 0.25;

    /// <summary>Multipliers this near to each other, beyond their errors, cross together.</summary>
    private const double Together = 1e-2;

    /// <summary>Multipliers that differ by less than this are those of one and the same time.</summary>
    private const double Identical = 1e-10;

    /// <summary>The node with the label, and for a Hopf point the oscillation, that the further time shows.</summary>
    public static Node Resolve(EquilibriumProblem problem, Node node) => Resolve(problem, node, time =>
    {
        var seen = (node.Lineariser with { Problem = problem with { Delta = time, IsTentative = true } }).Evaluate(node.Input, node);
        return seen.Failed ? [] : seen.Value.Spectrum.Modes;
    });

    /// <summary>The same, given the node's modes over any time; none for a time that the simulator refuses.</summary>
    public static Node Resolve(Problem problem, Node node, Func<double, Mode[]> modesOver)
    {
        var mayTurn = node.Label is PointLabel.Hopf or PointLabel.BranchPoint or PointLabel.PeriodDoubling;
        if (!mayTurn || node.Approach == Approach.Corner || node.Critical is not { } mode)
            return node;

        // A simulator that cannot give a time between its presumed steps is asked for a whole one.
        var (clock, model) = (new Clock(problem.Stepper, problem.Delta), problem.Stepper.Model);
        Oscillation? Look(bool mustKnow) => new[] { clock.Further(mustKnow), clock.Further() }.OfType<double>().Distinct()
            .Select(time => Turning(clock, node, mode, time, modesOver(time))).FirstOrDefault(found => found is not null);
        if (node.Label == PointLabel.Hopf)
            return node with { Oscillation = Look(model.NeedsFrequencies) ?? new Oscillation(0, IsKnown: true) };

        // A single real multiplier cannot be a turning pair, but over an even number of steps it may be a flip.
        var isDouble = mode.Multiplier.Imaginary != 0
            || node.Spectrum.Modes.Count(other => (other.Multiplier - mode.Multiplier).Magnitude < Together + mode.Error) > 1;
        var turning = isDouble || clock.IsEven ? Look(mustKnow: isDouble) : null;
        var frequency = turning?.Frequency(mode.Multiplier.Phase, problem.Delta) ?? 0;
        if (turning is { IsKnown: false })
            return node with { Unresolved = [.. node.Unresolved, isDouble ? PointLabel.Hopf : PointLabel.PeriodDoubling] };
        if (turning is null || frequency * problem.Delta < Math.PI / 2)
            return node;
        var isFlip = !isDouble || (model.TimeStep is > 0 and var step && Math.Abs(frequency * step - Math.PI) < FitAngle);
        return isFlip ? node with { Label = PointLabel.PeriodDoubling } : node with { Label = PointLabel.Hopf, Oscillation = turning };
    }

    // The turns that best explain a multiplier over the further time. Null if the simulator refuses that, or rounds it to 0 or delta.
    private static Oscillation? Turning(Clock clock, Node node, Mode mode, double time, Mode[] modes)
    {
        var mayBeRoundedUp = node.Label == PointLabel.Hopf && !(clock.Step is { } step && Clock.IsMultiple(time, step));
        var isDelta = mayBeRoundedUp && modes.Any(other => (other.Multiplier - mode.Multiplier).Magnitude < LeastMisfit);
        if (isDelta || modes.All(other => (other.Multiplier - 1).Magnitude < Identical))
            return null;

        var modulus = Math.Pow(mode.Multiplier.Magnitude, time / clock.Delta);
        var fits =
            from turns in Enumerable.Range(-MostTurns, 2 * MostTurns + 1).OrderBy(Math.Abs)
            let frequency = new Oscillation(turns, IsKnown: true).Frequency(mode.Multiplier.Phase, clock.Delta)
            let foreseen = Complex.FromPolarCoordinates(modulus, frequency * time)
            from other in modes
            select new Fit(turns, frequency * clock.Delta / Math.Tau, (other.Multiplier - foreseen).Magnitude, other.Error);

        // Among many turns some fit by chance, so a fit counts for less the more it takes.
        var best = fits.MinBy(fit => (fit.Misfit + fit.Error + LeastMisfit) * Math.Pow(1 + fit.Cycles, 2))!;
        var rounding = best.Cycles < 1 ? FitShare * best.Cycles * Math.Tau * time / clock.Delta : 0;
        return new Oscillation(best.Turns, best.Misfit <= best.Error + FitAngle + rounding);
    }

    /// <summary>How well a number of whole turns, which makes so many cycles in delta, foresees a multiplier with some error.</summary>
    private sealed record Fit(int Turns, double Cycles, double Misfit, double Error);
}
