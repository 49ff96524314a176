using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// A mode can turn unstable and back within one step, even on a straight branch, and leave every sign as it was. So each mode's growth
/// has to be foreseen by the points before, to within a share of its distance from zero.
/// </summary>
internal static class GrowthWatch
{
    /// <summary>
    /// A line through two points must foresee the next to this share of the margin. A parabola that does bulges by a sixteenth of it.
    /// </summary>
    private const double LineShare = 0.5;

    /// <summary>On long steps a parabola must foresee it to this share, which shows the flank of a narrow peak from afar.</summary>
    private const double ParabolaShare = 0.02;

    /// <summary>Steps count as long above this share of the longest. Modes that overtake each other would fail that test at any length.</summary>
    private const double LongShare = 0.125;

    /// <summary>Growth that is still not foreseen over this length jumps, or is noisy. The step is then taken, and the doubt recorded.</summary>
    private const double ShortestStep = 5e-4;

    /// <summary>A step that misses by the whole of what it may is rejected, so the next aims at this share of that length.</summary>
    private const double Safety = 0.8;

    /// <summary>The step's error ratio, which exceeds <see cref="StepControl.GreatestRatio"/> if some growth was not foreseen.</summary>
    public static double Ratio(Predictor predictor, Arc arc, double length, double maxStep)
    {
        var ratio = 0.0;
        for (var k = 0; k < arc.To.Spectrum.Modes.Length; k++)
        {
            if (length > Math.Max(ShortestStep, 2 * predictor.Lineariser.ShortestUsefulStep))
                ratio = Math.Max(ratio, Math.Sqrt(Miss(predictor, arc, k, degree: 1) / LineShare));
            if (length > Math.Max(LongShare * maxStep, 2 * predictor.Lineariser.ShortestUsefulStep))
                ratio = Math.Max(ratio, Math.Cbrt(Miss(predictor, arc, k, degree: 2) / ParabolaShare));
        }

        return ratio > 1 ? ratio * StepControl.GreatestRatio : ratio / Safety;
    }

    /// <summary>The bifurcations that an arc which had to be accepted may hide, because a growth near zero was far from foreseen.</summary>
    public static IEnumerable<PointLabel> Unresolved(Predictor predictor, Arc arc) =>
        arc.To.Spectrum.Modes.Where((mode, k) => mode.Sign == arc.From.Spectrum.Modes[k].Sign && Miss(predictor, arc, k, degree: 1) > 2)
            .SelectMany(mode => arc.To.Problem.HiddenBy(arc.To, mode));

    // By how much extrapolation misses the kth growth at the arc's end, beyond the errors, as a share of the margin.
    private static double Miss(Predictor predictor, Arc arc, int k, int degree)
    {
        if (predictor.Earlier.Length < degree)
            return 0;
        Node[] nodes = [predictor.Current, .. predictor.Earlier[..degree]];
        var behind = new double[nodes.Length];
        for (var j = 1; j < nodes.Length; j++)
            behind[j] = behind[j - 1] + arc.Metric.Length(nodes[j].Position - nodes[j - 1].Position);

        // Lagrange's weights for the value at the arc's end.
        var weights = behind.Select(own => behind.Where(other => other != own)
            .Aggregate(1.0, (weight, other) => weight * (arc.Length + other) / (other - own))).ToList();
        var (from, to) = (arc.From.Spectrum.Modes[k], arc.To.Spectrum.Modes[k]);
        var foreseen = nodes.Zip(weights, (node, weight) => weight * node.Spectrum.Modes[k].Growth).Sum();
        var error = to.Error + nodes.Zip(weights, (node, weight) => Math.Abs(weight) * node.Spectrum.Modes[k].Error).Sum();

        // A growth that changes by more than it is missed is monotonic, however near to zero it comes.
        var margin = Math.Max(Math.Min(Math.Abs(from.Growth), Math.Abs(to.Growth)), Math.Abs(to.Growth - from.Growth));
        var missed = Math.Abs(to.Growth - foreseen) - error;
        return missed > 0 ? missed / margin : 0;
    }
}
