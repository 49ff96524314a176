using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// An end at which the equations are singular, as where a cycle shrinks to a Hopf point. It is approached, and then extrapolated.
/// </summary>
/// <param name="Predictor">The end of the curve so far.</param>
/// <param name="Distance">How far ahead the tip is foreseen.</param>
internal sealed record Tip(Predictor Predictor, double Distance)
{
    /// <summary>A tip is extrapolated over at most this length, or under noise over so many of the lineariser's spans.</summary>
    private const double Reach = 0.01, Spans = 3;

    /// <summary>A step goes at most this share of the way to a tip.</summary>
    private const double Nearer = 0.6;

    /// <summary>The curve may turn by this angle on the way that is extrapolated.</summary>
    private const double Straight = 0.1;

    /// <summary>
    /// One growth rate falls to zero at a tip, as the square of the distance. If it falls to less than this share of that, it may cross
    /// zero before, and the tip is approached further.
    /// </summary>
    private const double AsForeseen = 0.8;

    /// <summary>The share by which the distance itself may be wrong.</summary>
    private const double DistanceError = 0.05;

    public double LongestStep => Nearer * Distance;

    /// <summary>The tip as a node, if it is near enough to be extrapolated.</summary>
    public Node? Reached => Distance <= ReachOf(Predictor.Lineariser) && IsPlain ? Extrapolated() : null;

    private Arc Last => Predictor.Previous!;

    private bool IsPlain
    {
        get
        {
            var foreseen = Last.From.Spectrum.Real?.Growth * Math.Pow(Distance / (Distance + Last.Length), 2);
            var mayCross = Last.To.Spectrum.Real is { Sign: not Sign.Undecided } mode && mode.Growth / foreseen < AsForeseen;
            return !mayCross && Last.Metric.Length(Last.Curvature) * Distance <= Straight + Predictor.Lineariser.TangentNoise;
        }
    }

    /// <summary>The greatest length over which a tip is extrapolated.</summary>
    public static double ReachOf(Lineariser lineariser) => Math.Max(Reach, Spans * lineariser.Span);

    /// <summary>Null if the curve is not heading for one.</summary>
    public static Tip? Ahead(Predictor predictor) =>
        predictor.DistanceToZero(node => node.Problem.SizeBeforeTip(node, predictor.Metric)) is > 0 and var distance
            ? new Tip(predictor, distance)
            : null;

    // The last arc differs from a parabola by its length cubed times a twelfth of the third derivative, which gives the error.
    private Node Extrapolated()
    {
        var (arc, node) = (Last, Last.To);
        var (tangent, share) = (arc.TangentAt(1 + Distance / arc.Length), Distance / arc.Length);
        var position = node.Position + (arc.TangentAt(1) + tangent) * (Distance / 2);
        var cubic = (arc.Chord - arc.TangentAt(0.5) * arc.Length).PointwiseAbs() * (2 * share * share * (2 * share + 3));
        var noise = arc.Metric.Scales * (Distance * Predictor.Lineariser.TangentNoise * (1 + share));
        return node.Problem.AtTip(node with
        {
            Approach = Approach.Extrapolation,
            Label = PointLabel.None,
            Position = position,
            Input = node.Input + (position - node.Position),
            Tangent = tangent,
            InputTangent = node.InputTangent + (tangent - node.Tangent),
            Uncertainty = node.Uncertainty + cubic + noise + tangent.PointwiseAbs() * (DistanceError * Distance),
        });
    }
}
