using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>Continues the inputs of a curve's last nodes by Hermite's polynomial through them and their tangents.</summary>
internal static class Extrapolation
{
    /// <summary>A node that is further round a bend than this cosine, that of 60 degrees, says too little about what lies ahead.</summary>
    private const double LeastCosine = 0.5;

    /// <summary>The inputs that two, three and more of the nodes foresee, at a distance along the tangent of the first.</summary>
    /// <param name="nodes">The nodes, from the last one backward.</param>
    /// <param name="metric">The metric of the distance.</param>
    /// <param name="distance">The distance.</param>
    public static IEnumerable<Vector> Inputs(IReadOnlyList<Node> nodes, Metric metric, double distance)
    {
        var heading = nodes[0].Tangent / metric.Length(nodes[0].Tangent);
        var usable = nodes.TakeWhile(node => metric.Dot(node.Tangent, heading) > LeastCosine * metric.Length(node.Tangent)).ToList();

        // Newton's divided differences, in which each node counts twice.
        var twice = usable.SelectMany(node => new[] { node, node }).ToList();
        var places = twice.ConvertAll(node => metric.Dot(node.Position - nodes[0].Position, heading));
        var differences = twice.ConvertAll(node => node.Input);
        var (input, product) = (nodes[0].Input, 1.0);
        for (var degree = 1; degree < twice.Count; degree++)
        {
            for (var k = twice.Count - 1; k >= degree; k--)
            {
                differences[k] = degree == 1 && k % 2 == 1
                    ? twice[k].InputTangent / metric.Dot(twice[k].Tangent, heading)
                    : (differences[k] - differences[k - 1]) / (places[k] - places[k - degree]);
            }

            product *= distance - places[degree - 1];
            input += product * differences[degree];
            if (degree > 1 && degree % 2 == 1)
                yield return input;
        }
    }
}
