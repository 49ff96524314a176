using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// An end at which the equations are singular, as where a cycle shrinks to a Hopf point. One growth rate falls to zero there, as the
/// square of the distance. A tip is approached for as long as that rate stands clear of its error, and is then extrapolated.
/// </summary>
/// <param name="Last">The last arc of the curve.</param>
/// <param name="Distance">How far beyond it the tip is foreseen.</param>
internal sealed record Tip(Arc Last, double Distance)
{
    /// <summary>A tip is extrapolated from this distance; or from up to the second, if nearer points would tell nothing.</summary>
    public const double Reach = 0.01, GreatestReach = 0.2;

    /// <summary>A growth below so many times its error would be undecided a step nearer.</summary>
    public const double ClearOfError = 20;

    /// <summary>A step goes at most this share of the way to a tip.</summary>
    private const double Nearer = 0.5;

    /// <summary>The curve may turn by this angle on the way that is extrapolated.</summary>
    private const double Straight = 0.1;

    /// <summary>The last arc shows how the curve goes on only if it is at least this share of the distance.</summary>
    private const double Baseline = 0.2;

    /// <summary>The error of an extrapolation may be at most this share of the distance.</summary>
    private const double GreatestError = 0.25;

    /// <summary>A growth that has fallen to less than this share of what was foreseen may cross zero before the tip.</summary>
    private const double AsForeseen = 0.9;

    /// <summary>The share by which the distance itself may be wrong, beside the square of the angle by which the curve turns.</summary>
    private const double DistanceError = 0.01;

    public double LongestStep => Nearer * Distance;

    /// <summary>
    /// The tip as a node, if it is near enough to be extrapolated. If it cannot be approached further, and may still hold a surprise, every
    /// count is left in doubt.
    /// </summary>
    public Node? Reached
    {
        get
        {
            if (!IsNear)
                return null;
            var tip = Extrapolated();
            var error = Last.Metric.Length(tip.Uncertainty - Last.To.Uncertainty);
            if (Last.Length >= Baseline * Distance && !MayCross && error <= GreatestError * Distance)
                return tip;
            return Last is { From.Spectrum.Real.Sign: Sign.Undecided, To.Spectrum.Real.Sign: Sign.Undecided }
                ? tip with { Unresolved = tip.Problem.Bifurcations, Uncertainty = tip.Uncertainty + tip.Metric.Scales * Distance }
                : null;
        }
    }

    private double Turn => Last.Metric.Length(Last.Curvature) * Distance;

    private double Widening => Math.Pow(1 + Last.Length / Distance, 2);

    private bool IsNear => Last.To.Spectrum.Real is { } mode && Math.Abs(mode.Growth) < ClearOfError * mode.Error
        ? Distance <= GreatestReach
        : Distance <= Reach && Turn <= Straight;

    private bool MayCross => Last is { From.Spectrum.Real: { } before, To.Spectrum.Real: { } now }
        && Math.Sign(before.Growth) * now.Growth + now.Error < AsForeseen * (Math.Abs(before.Growth) - before.Error) / Widening;

    /// <summary>Null if the curve is not heading for one.</summary>
    public static Tip? Ahead(Predictor predictor) =>
        predictor.DistanceToZero(node => node.Problem.SizeBeforeTip(node, predictor.Metric)) is > 0 and var distance
            ? new Tip(predictor.Previous!, distance)
            : null;

    // The error grows at least as the square of the distance, so the tip as seen from the point before shows how large it is.
    private Node Extrapolated()
    {
        var node = Last.To;
        Vector Seen(Node from, double distance) => node.Problem.TipFrom(from, distance / Last.Metric.Length(from.Tangent));
        var position = Seen(node, Distance);
        var truncation = (Seen(Last.From, Distance + Last.Length) - position).PointwiseAbs() * (2 / (Widening - 1));
        var misplacement = (Seen(node, Distance * (1 + DistanceError + Turn * Turn)) - position).PointwiseAbs();
        return node with
        {
            Approach = Approach.Extrapolation,
            Label = PointLabel.None,
            Position = position,
            Input = node.Input + (position - node.Position),
            Tangent = Last.TangentAt(1 + Distance / Last.Length),
            Uncertainty = node.Uncertainty + truncation + misplacement + Last.Metric.Scales * (Distance * Last.Lineariser.TangentNoise),
        };
    }
}
