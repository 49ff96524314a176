using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Differences;

/// <summary>Fits the difference steps again along a curve, where the noise or the curvature may have changed.</summary>
internal static class Recalibration
{
    /// <summary>The scaled length of the line where there is known to be noise, or reason to suspect it.</summary>
    public const double NoisyLine = 4e-3;

    /// <summary>
    /// The noise of printed digits changes with their size. It is measured again when a variable has changed by a factor,
    /// counted from a floor that is a share of its scale. Noise that shapes the steps is watched more closely than noise that does not.
    /// </summary>
    private static readonly (double Factor, double Floor) Closely = (1.7, 1.0 / 30), Loosely = (10, 1e-3);

    /// <summary>The share by which one-sided quotients should differ from centred ones, which then keep about seven digits.</summary>
    private const double WantedBend = 2e-4;

    /// <summary>A greater bend than this is a corner or a jump within the step, and no curvature.</summary>
    private const double Rough = 0.5;

    /// <summary>The least factor on the centred step, and the most by which it falls or grows at once.</summary>
    private const double LeastFactor = 1e-4, FactorFall = 0.1, FactorGrowth = 2;

    public static Adaptation AfterStep(DifferenceQuotients quotients, Node reached)
    {
        // Noise that has not been measured yet looks like a sudden bend, and a shorter step would only make it worse.
        var fitted = ForCurvature(quotients, (Jacobian)reached.Linearisation);
        if (fitted.CentredFactor < quotients.CentredFactor / Differencing.HarmlessFactor)
        {
            var measured = quotients.Remeasured(reached, NoiseAt(quotients, reached, Calibration.ShortLine));
            return measured with { Lineariser = ForCurvature((DifferenceQuotients)measured.Lineariser, (Jacobian)reached.Linearisation) };
        }

        quotients = fitted;
        var (factor, floor) = quotients.IsNoisy ? Closely : Loosely;
        var then = quotients.CalibratedAt ?? reached.Position;
        double Size(Vector position, int i) => Math.Abs(position[i]) + quotients.Metric.Scales[i] * floor;

        // Printed values lose a digit as soon as they pass a power of ten.
        bool HasChanged(int i) => Math.Abs(Math.Log(Size(reached.Position, i) / Size(then, i))) > Math.Log(factor)
            || Math.Floor(Math.Log10(Size(reached.Position, i))) > Math.Floor(Math.Log10(Size(then, i)));

        // Near zero, printed values are as good as exact. So a simulator that has shown no noise may still do so once they have grown.
        bool HasGrown(int i) => Size(reached.Position, i) > factor * Size(then, i);
        return Enumerable.Range(0, quotients.Problem.Variables).Any(quotients.HasNoise ? HasChanged : HasGrown)
            ? quotients.Remeasured(reached, NoiseAt(quotients, reached, quotients.IsNoisy ? NoisyLine : Calibration.ShortLine))
            : new Adaptation(quotients);
    }

    /// <summary>
    /// Fits the steps to the curvature. A variable that has shrunk by decades acts on a finer scale than its difference step, which
    /// one-sided quotients do not show.
    /// </summary>
    public static Adaptation Refine(DifferenceQuotients quotients, Node current)
    {
        var seen = quotients.IsNoisy ? null : quotients.Evaluate(current.Input, current);
        return seen is { Failed: false }
            ? quotients.Replaced(ForCurvature(quotients, (Jacobian)seen.Value.Linearisation), current)
            : new(quotients);
    }

    /// <summary>Measures the noise along a line of some scaled length.</summary>
    public static Outcome<Vector> NoiseAt(DifferenceQuotients quotients, Node node, double line) =>
        Calibration.MeasureNoise(quotients, node.Input, node.State, line).Select(measured => measured.Noise);

    // The step at which the bend is the wanted one, unless noise would then cause the greater error.
    private static DifferenceQuotients ForCurvature(DifferenceQuotients quotients, Jacobian jacobian)
    {
        if (!jacobian.Centred || quotients.IsNoisy || quotients.Tolerances.DifferenceStep is not null)
            return quotients;
        var bend = (jacobian with { Quotients = jacobian.Quotients with { Noise = quotients.Noise } }).Bend;
        var noise = quotients.NoiseLevel / jacobian.Step;
        var change = bend > Rough
            ? FactorGrowth
            : Math.Clamp(Math.Max(WantedBend / bend, Math.Cbrt(noise / (bend * bend))), FactorFall, FactorGrowth);
        var factor = jacobian.Quotients.CentredFactor * (double.IsNaN(change) ? FactorGrowth : change);
        return quotients with { CentredFactor = Math.Clamp(factor, LeastFactor, 1) };
    }
}
