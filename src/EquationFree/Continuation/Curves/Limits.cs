using EquationFree.Solving;

namespace EquationFree.Continuation.Curves;

/// <summary>Holds nodes to the limits of their curve, which may itself lie on one.</summary>
internal static class Limits
{
    /// <summary>How far beyond a limit each coordinate of a node may be, and the node still count as on it.</summary>
    public static Vector Slack(Node node) => node.Uncertainty + node.PointScales * node.Lineariser.Tolerances.Point;

    /// <summary>The node, moved onto any limit that it misses by no more than its error; or a failure if it lies beyond one.</summary>
    public static Outcome<Node> Admit(this Box limits, Node node)
    {
        var (slack, position, input) = (Slack(node), limits.Clamp(node.Position), limits.Clamp(node.Input));
        if ((position - node.Position).PointwiseAbs().Zip(slack).Any(pair => pair.First > pair.Second))
            return new Failure(FailureReason.OutOfBounds, "the step went past a limit");
        return node with
        {
            Position = position,
            Input = node.Input.MapIndexed((i, value) => Math.Abs(input[i] - value) <= slack[i] ? input[i] : value),
        };
    }
}
