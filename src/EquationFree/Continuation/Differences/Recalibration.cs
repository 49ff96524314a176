using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Differences;

/// <summary>Measures the noise again along a curve, where it may have changed.</summary>
internal static class Recalibration
{
    /// <summary>After so many rejections in a row the noise may have grown; after the second number, it may come in rare jumps.</summary>
    private const int RejectionsToMeasure = 2, RejectionsToAssumeJumps = 4;

    /// <summary>How far the jumps of an adaptive solver's error may exceed its measured roughness.</summary>
    private const double RareJumps = 30;

    /// <summary>Noise above this level is no solver's error, and has no rare jumps.</summary>
    private const double SolverLevel = 1e-5;

    /// <summary>The scaled length of the line where there is known to be noise, or reason to suspect it.</summary>
    private const double NoisyLine = 4e-3;

    /// <summary>One measurement can be low by chance, so the noise assumed falls by at most this factor.</summary>
    private const double GreatestFall = 3;

    /// <summary>A difference step within this factor of the right one has done no harm.</summary>
    private const double HarmlessFactor = 2;

    /// <summary>
    /// The noise of counts and of printed digits changes with their size. It is measured again when a variable has changed by a factor,
    /// counted from a floor that is a share of its scale. Noise that shapes the steps is watched more closely than noise that does not.
    /// </summary>
    private static readonly (double Factor, double Floor) Closely = (1.7, 1.0 / 30), Loosely = (10, 1e-3);

    public static Adaptation AfterStep(DifferenceQuotients quotients, Node reached)
    {
        var (factor, floor) = quotients.IsNoisy ? Closely : Loosely;
        var then = quotients.CalibratedAt ?? reached.Position;
        double Size(Vector position, int i) => Math.Abs(position[i]) + quotients.Metric.Scales[i] * floor;
        bool HasChanged(int i) => Math.Abs(Math.Log(Size(reached.Position, i) / Size(then, i))) > Math.Log(factor);
        return quotients.HasNoise && Enumerable.Range(0, quotients.Problem.Variables).Any(HasChanged)
            ? Measure(quotients, reached, quotients.IsNoisy ? NoisyLine : Calibration.ShortLine)
            : new Adaptation(quotients);
    }

    public static Adaptation AfterRejections(DifferenceQuotients quotients, Node current, int count) => count switch
    {
        RejectionsToMeasure => Measure(quotients, current, NoisyLine),
        RejectionsToAssumeJumps when quotients.NoiseLevel < SolverLevel => Assume(quotients, current, RareJumps * quotients.Noise),
        _ => new Adaptation(quotients),
    };

    private static Adaptation Measure(DifferenceQuotients quotients, Node current, double line)
    {
        quotients = quotients with { CalibratedAt = current.Position };
        var measured = Calibration.MeasureNoise(quotients, current.Input, current.State, line);
        return measured.Failed
            ? new Adaptation(quotients)
            : Assume(quotients, current, measured.Value.Noise.PointwiseMaximum(quotients.Noise / GreatestFall));
    }

    // If the difference steps were far from right, the current point is linearised again.
    private static Adaptation Assume(DifferenceQuotients before, Node current, Vector noise)
    {
        var after = Calibration.FitSteps(before with { Noise = noise }, current.Input, current.State, Jacobian.Of(current));
        if (after.DifferenceStep(centred: false) / before.DifferenceStep(centred: false) is > 1 / HarmlessFactor and < HarmlessFactor)
            return new Adaptation(after);
        var again = after.SearchAfresh(current.Plane, current.Input, current);
        return new Adaptation(after, HasChanged: true, again.Failed ? null : again.Value with { Signature = current.Signature });
    }
}
