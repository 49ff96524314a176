using EquationFree.Verification.Claims;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>An extremum of v0 along the branch of single jams.</summary>
/// <param name="V0">Its v0.</param>
/// <param name="Sigma">Its sigma.</param>
/// <param name="IsMain">Whether it is a minimum, below which the large jam no longer exists.</param>
internal sealed record DirectFold(Quantity V0, Quantity Sigma, bool IsMain);

/// <summary>Where two folds merge.</summary>
internal sealed record Cusp(Quantity SafetyDistance, Quantity V0, Quantity Sigma);

/// <summary>Locates folds as zeros of dv0/dsigma, and the cusp as a double zero.</summary>
internal static class Folds
{
    /// <summary>How far up a branch the search goes by default. It goes on beyond that while v0 still falls.</summary>
    public const double GreatestSigma = 0.45;

    private const double DifferenceStep = 2e-5;

    /// <summary>How far, as a share of its sigma, refining may move a root. If it moves further, the search throws.</summary>
    private const double Margin = 1e-3;

    /// <summary>The main fold, or null if there is none up to that sigma. It takes some hundredths of a second.</summary>
    public static DirectFold? MainFold(Road road, double greatestSigma = GreatestSigma) =>
        All(road, greatestSigma).FirstOrDefault(fold => fold.IsMain);

    /// <summary>The folds by rising sigma, each computed when it is asked for.</summary>
    public static IEnumerable<DirectFold> All(Road road, double greatestSigma = GreatestSigma)
    {
        TravellingWave? previous = null;
        foreach (var (wave, _) in Walk(road, greatestSigma))
        {
            if (previous is not null && previous.Slope < 0 != wave.Slope < 0)
            {
                var fold = Root(wave, previous.Sigma, trial => trial.Slope);
                var refined = Root(fold.Refined().MoveTo(fold.Sigma * (1 + Margin)), fold.Sigma * (1 - Margin), trial => trial.Slope);
                var sigma = Refinement.Of(fold.Sigma, refined.Sigma, Refinement.RootRoundOff);
                yield return new DirectFold(Refinement.Of(fold.V0, refined.V0), sigma, IsMain: previous.Slope < 0);
            }

            previous = wave;
        }
    }

    /// <summary>The cusp between two values of h, at one of which the branch has folds and at the other only a dip in its slope.</summary>
    public static Cusp FindCusp(Road road, double lowerH, double upperH)
    {
        TravellingWave Locate(Func<TravellingWave, TravellingWave> polish)
        {
            TravellingWave DipAt(double h) => polish(
                Walk(road with { SafetyDistance = h }, GreatestSigma).FirstOrDefault(step => step.IsDip).Wave
                ?? throw new NonConvergenceException(Invariant($"At h = {h} the slope has no dip from which to seek a cusp.")));
            return DipAt(Brent.FindRoot(h => DipAt(h).Slope, lowerH, upperH, 1e-14));
        }

        var cusp = Locate(dip => dip);
        var refined = Locate(
            dip => Inflection(dip.Refined().MoveTo(dip.Sigma * (1 + Margin)), dip.Sigma * (1 - Margin), DifferenceStep / 2));
        return new Cusp(
            Refinement.Of(cusp.Road.SafetyDistance, refined.Road.SafetyDistance, Refinement.RootRoundOff),
            Refinement.Of(cusp.V0, refined.V0, Refinement.RootRoundOff),
            Refinement.Of(cusp.Sigma, refined.Sigma, Refinement.RoundOff / DifferenceStep));
    }

    /// <summary>The wave between <paramref name="wave"/> and another sigma at which a function changes sign.</summary>
    public static TravellingWave Root(
        TravellingWave wave, double otherSigma, Func<TravellingWave, double> function, double accuracy = 1e-14)
    {
        var (lower, upper) = (Math.Min(wave.Sigma, otherSigma), Math.Max(wave.Sigma, otherSigma));
        var root = Brent.FindRoot(sigma => function(wave = wave.MoveTo(sigma)), lower, upper, accuracy);
        return wave.MoveTo(root);
    }

    /// <summary>Waves by rising sigma, with each local minimum of the slope, so that no close pair of folds is missed.</summary>
    private static IEnumerable<(TravellingWave Wave, bool IsDip)> Walk(Road road, double greatestSigma)
    {
        TravellingWave Next(TravellingWave from) => from.MoveTo(from.Sigma + from.SafeStep);
        var onset = TravellingWave.AtOnset(road);
        var before = onset.MoveTo(onset.SafeStep / 10);
        var wave = Next(before);
        yield return (before, false);
        while (wave.Sigma < greatestSigma || wave.Slope < 0)
        {
            var after = Next(wave);
            List<(TravellingWave Wave, bool IsDip)> steps = [(wave, false)];
            if (wave.Slope < before.Slope && wave.Slope < after.Slope)
                steps.Add((Dip(before, wave, after), true));
            foreach (var step in steps.OrderBy(step => step.Wave.Sigma))
                yield return step;
            (before, wave) = (wave, after);
        }

        yield return (wave, false);
    }

    /// <summary>A local minimum of the slope between two waves, given a third between them whose slope is less than theirs.</summary>
    private static TravellingWave Dip(TravellingWave before, TravellingWave least, TravellingWave after)
    {
        // A maximum may lie between them too. Halving the bracket leaves it out.
        while (Curvature(before, DifferenceStep) > 0 || Curvature(after, DifferenceStep) < 0)
        {
            if (after.Sigma - before.Sigma < DifferenceStep)
                return least;
            var (left, right) = (least.MoveTo((before.Sigma + least.Sigma) / 2), least.MoveTo((least.Sigma + after.Sigma) / 2));
            (before, least, after) = left.Slope < least.Slope ? (before, left, least)
                : right.Slope < least.Slope ? (least, right, after)
                : (left, least, right);
        }

        return Inflection(after, before.Sigma, DifferenceStep);
    }

    private static TravellingWave Inflection(TravellingWave wave, double otherSigma, double step) =>
        Root(wave, otherSigma, trial => Curvature(trial, step), 1e-9);

    private static double Curvature(TravellingWave wave, double step) =>
        (wave.MoveTo(wave.Sigma + step).Slope - wave.MoveTo(wave.Sigma - step).Slope) / (2 * step);
}
