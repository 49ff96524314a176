using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>
/// Locates the crossing of branches without the corrector, which is singular there, and despite healing's residue, the least of
/// which pulls the branches apart.
/// </summary>
internal static class SaddleSearch
{
    /// <summary>The search ends with a scaled move of at most this, whose own error is far smaller.</summary>
    private const double LastMove = 1e-6;

    /// <summary>It gains about three digits at each iteration, so one that takes more than this is lost.</summary>
    private const int MaxIterations = 8;

    /// <summary>The saddle within a scaled distance of an input, if its branches pass closely enough to count as crossing.</summary>
    public static Outcome<Node> Near(DifferenceQuotients quotients, Node pattern, Vector input, double distance)
    {
        var (problem, metric) = (quotients.Problem, quotients.Metric);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var probe = Probe(quotients, pattern, input);
            var saddle = probe.Then(at => SeenFrom(at, pattern));
            if (saddle.Failed)
                return saddle.Failure;
            var (node, (move, gap, uncertainty)) = (probe.Value.Node, saddle.Value);
            if (!(metric.Length(move) <= distance + Saddle.Step(quotients)))
                return Saddle.NoCrossing;

            input = problem.Bounds.Clamp(input + move);
            if (metric.Length(move) > Math.Max(LastMove, 2 * uncertainty))
                continue;
            return !saddle.Value.IsCrossing ? Saddle.NoCrossing : node with
            {
                Approach = Approach.Intersection,
                Input = input,
                Position = node.Position + problem.PositionOf(Jacobian.Of(node) * (input - node.Input)),
                Uncertainty = metric.Scales * (gap + uncertainty + saddle.Value.Bias + metric.Length(move) + quotients.Tolerances.Point),
            };
        }

        return Saddle.NoCrossing;
    }

    /// <inheritdoc cref="Differencing.Branches"/>
    public static Outcome<Node[]> Branches(DifferenceQuotients quotients, Node crossing) =>
        Probe(quotients, crossing, crossing.Input).Then(probe => SeenFrom(probe, crossing).Select(saddle => Array.ConvertAll(
            saddle.Branches,
            branch => probe.Node with { InputTangent = branch, Tangent = ((Jacobian)probe.Node.Linearisation).OfPosition * branch })));

    /// <summary>The saddle as seen from a probe that was made with a pattern.</summary>
    private static Outcome<Saddle> SeenFrom((Sample Sample, Node Node) probe, Node pattern)
    {
        var (problem, jacobian) = (probe.Node.Problem, (Jacobian)probe.Node.Linearisation);
        var residual = Systems.Residual(problem, new Healing(jacobian).Pin(Healing.Weak), pattern.Input - pattern.Position);
        return Saddle.Seen(problem.Map(pattern.State), probe.Sample, jacobian, residual);
    }

    /// <inheritdoc cref="Lineariser.Evaluate"/>
    public static Outcome<(Sample Sample, Node Node)> Probe(DifferenceQuotients quotients, Node pattern, Vector input)
    {
        var map = quotients.Problem.Map(pattern.State);
        return map.At(input).Then(sample => quotients.Differentiate(map, sample, centred: true)
            .Then(jacobian => jacobian.Spectrum().Select(spectrum => (sample, pattern with
            {
                Lineariser = quotients,
                Linearisation = jacobian,
                Input = input,
                Position = quotients.Problem.PositionOf(sample.Output),
                State = sample.State,
                Spectrum = spectrum,
            }))));
    }
}
