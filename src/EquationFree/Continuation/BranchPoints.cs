using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>
/// Locates the crossing of branches without the corrector, which is singular there, and despite healing's residue, the least of
/// which pulls the branches apart.
/// </summary>
internal static class BranchPoints
{
    /// <summary>Branches that pass within this scaled distance of the saddle count as crossing.</summary>
    private const double WidestGap = 2e-3;

    private static readonly Failure Jumped = new(FailureReason.NotConverged, "the step landed on another branch");

    /// <summary>The branch point on an arc whose orientation changes sign; a failure if the arc has jumped branches instead.</summary>
    public static Outcome<Node> Locate(Arc arc)
    {
        var share = Math.Clamp(arc.From.Orientation / (arc.From.Orientation - arc.To.Orientation), 0, 1);
        return Near(arc.To.Curve, Pattern(arc, share), arc.InputAt(share), arc.Length)
            .Then<Node>(node => arc.ShareOf(node.Position) is > -0.5 and < 1.5 ? node : Jumped);
    }

    /// <summary>The uncorrected point a share of the way along an arc's cubic, which is good to a hundredth of its length.</summary>
    public static Outcome<Node> On(Arc arc, double share) => At(arc.To.Curve, Pattern(arc, share), arc.InputAt(share)).Select(node =>
        node with { Uncertainty = arc.Gauge.Scales.MapIndexed((i, scale) => i < node.Curve.Variables ? scale * arc.Length / 100 : 0) });

    /// <summary>The position and the multipliers at an input. What only a regular point defines is taken from the pattern.</summary>
    public static Outcome<Node> At(Curve curve, Node pattern, Vector input) =>
        Probe(curve, pattern, pattern.Gauge.Bounds.Clamp(input)).Select(probe => probe.Node);

    /// <summary>The saddle within a scaled distance of an input, if its branches pass closely enough to count as crossing.</summary>
    public static Outcome<Node> Near(Curve curve, Node pattern, Vector input, double distance)
    {
        var gauge = pattern.Gauge;
        for (var iteration = 0; iteration < 8; iteration++)
        {
            var probe = Probe(curve, pattern, input);
            var saddle = probe.Then(at => Saddle.Seen(curve.Map(pattern.State), at.Sample, at.Node));
            if (saddle.Failed)
                return saddle.Failure;
            var (node, (move, gap, blur)) = (probe.Value.Node, saddle.Value);
            if (!(gauge.Length(move) <= distance + Saddle.Step(gauge)))
                return Jumped;

            input = gauge.Bounds.Clamp(input + move);
            if (gauge.Length(move) > Math.Max(1e-5, 2 * blur))
                continue;
            return gap > WidestGap && !saddle.Value.IsWithinNoise ? Jumped : node with
            {
                Input = input,
                Position = node.Position + curve.PositionOf(node.Jacobian * (input - node.Input)),
                Uncertainty = gauge.Scales * (gap + blur + gauge.Length(move)),
            };
        }

        return Jumped;
    }

    private static Node Pattern(Arc arc, double share) => arc.From with
    {
        Gauge = arc.Gauge,
        Label = PointLabel.BranchPoint,
        InputTangent = (arc.InputAt(share + 1e-3) - arc.InputAt(share - 1e-3)) / (2e-3 * arc.Length),
    };

    private static Outcome<(Sample Sample, Node Node)> Probe(Curve curve, Node pattern, Vector input)
    {
        var map = curve.Map(pattern.State);
        return map.At(input).Then(sample => pattern.Gauge.Stencil(secondOrder: true).Jacobian(map, sample)
            .Then(jacobian => curve.Multipliers(jacobian, pattern.Gauge.Scales).Select(multipliers => (sample, pattern with
            {
                Curve = curve,
                Input = input,
                Position = curve.PositionOf(sample.Output),
                Jacobian = jacobian,
                State = sample.State,
                Multipliers = multipliers,
            }))));
    }
}
