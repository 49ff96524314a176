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

    /// <summary>
    /// Steps count as long above this share of the longest. Two real modes that turn complex would fail that test at any length.
    /// </summary>
    private const double LongShare = 0.125;

    /// <summary>Two modes that cross zero in opposite senses leave a miss of more than so many margins, on that step or the next.</summary>
    private const double UnresolvedMiss = 1.25;

    /// <summary>From this many steps away on, a line foresees a parabola that touches zero well enough.</summary>
    private const double NearTip = 4;

    /// <summary>A step that misses by the whole of what it may is rejected, so the next aims at this share of that length.</summary>
    private const double Safety = 0.8;

    /// <summary>The step's error ratio, which exceeds <see cref="StepControl.GreatestRatio"/> if some growth was not foreseen.</summary>
    public static double Ratio(Predictor predictor, Arc arc, double length, double maxStep)
    {
        var ratio = 0.0;
        foreach (var mode in Watched(predictor, arc))
        {
            if (length > Math.Max(arc.To.Problem.FinestChange, 2 * predictor.Lineariser.ShortestUsefulStep))
                ratio = Math.Max(ratio, Math.Sqrt(Miss(predictor, arc, mode, degree: 1) / LineShare));

            // Short steps toward a branch point would follow the bend that healing's residue puts in its place.
            if (!IsNearCrossing(predictor, length) && length > Math.Max(LongShare * maxStep, 2 * predictor.Lineariser.ShortestUsefulStep))
                ratio = Math.Max(ratio, Math.Cbrt(Miss(predictor, arc, mode, degree: 2) / ParabolaShare));
        }

        return ratio > 1 ? ratio * StepControl.GreatestRatio : ratio / Safety;
    }

    /// <summary>The bifurcations that an arc which had to be accepted may hide, because a growth near zero was far from foreseen.</summary>
    public static IEnumerable<PointLabel> Unresolved(Predictor predictor, Arc arc) =>
        Watched(predictor, arc)
            .Where(mode => predictor.Before is { } before && mode.Sign == arc.From.Spectrum.Like(mode).Sign
                && Miss([predictor.Current, before], arc, mode) > UnresolvedMiss)
            .SelectMany(mode => arc.To.Problem.HiddenBy(arc.To, mode));

    // At a pitchfork's tip, where the branch both turns and crosses another, one real mode touches zero by nature.
    private static IEnumerable<Mode> Watched(Predictor predictor, Arc arc)
    {
        bool IsNear(Func<Node, double> test) => Math.Abs(predictor.DistanceToZero(test)) < NearTip * arc.Length;
        var isAtTip = IsNear(node => node.Orientation) && IsNear(arc.Drift);
        return arc.To.Spectrum.Modes.Where(mode => arc.To.Spectrum.IsWhole && (!isAtTip || mode != arc.To.Spectrum.Real));
    }

    private static bool IsNearCrossing(Predictor predictor, double length) =>
        predictor.DistanceToZero(node => node.Orientation) / length is > 0 and < 2;

    // By how much extrapolation misses a mode's growth at the arc's end, beyond the errors, as a share of the margin.
    private static double Miss(Predictor predictor, Arc arc, Mode to, int degree) =>
        predictor.Earlier.Length < degree ? 0 : Miss([predictor.Current, .. predictor.Earlier[..degree]], arc, to);

    private static double Miss(Node[] nodes, Arc arc, Mode to)
    {
        var behind = new double[nodes.Length];
        for (var j = 1; j < nodes.Length; j++)
            behind[j] = behind[j - 1] + arc.Metric.Length(nodes[j].Position - nodes[j - 1].Position);

        // Lagrange's weights for the value at the arc's end.
        var weights = behind.Select(own => behind.Where(other => other != own)
            .Aggregate(1.0, (weight, other) => weight * (arc.Length + other) / (other - own))).ToList();
        var alike = nodes.Aggregate(new List<Mode> { to }, (modes, node) => [.. modes, node.Spectrum.Like(modes[^1])])[1..];

        // Of two modes that lie close together, the one that is most alike at another point may be the other. Their ranks are as foreseen,
        // except across zero: to swap there is to cross twice, which must count as a miss.
        var ranked = Enumerable.Range(0, nodes.Min(node => node.Spectrum.Modes.Length))
            .Select(rank => nodes.Select(node => node.Spectrum[rank]).ToList())
            .OrderByDescending(history => (history[0].Growth >= 0, Foreseen(history, weights)))
            .ElementAtOrDefault(Array.IndexOf(arc.To.Spectrum.Modes, to));
        return Math.Min(Miss(to, alike, weights), Miss(to, ranked ?? alike, weights));
    }

    private static double Foreseen(List<Mode> history, List<double> weights) =>
        history.Zip(weights, (mode, weight) => weight * mode.Growth).Sum();

    private static double Miss(Mode to, List<Mode> history, List<double> weights)
    {
        var (from, foreseen) = (history[0], Foreseen(history, weights));
        var error = to.Error + history.Zip(weights, (mode, weight) => Math.Abs(weight) * mode.Error).Sum();

        // A growth that changes by more than it is missed is monotonic, however near to zero it comes.
        var margin = Math.Max(Math.Min(Math.Abs(from.Growth), Math.Abs(to.Growth)), Math.Abs(to.Growth - from.Growth));
        var missed = Math.Abs(to.Growth - foreseen) - error;
        return missed > 0 ? missed / margin : 0;
    }
}
