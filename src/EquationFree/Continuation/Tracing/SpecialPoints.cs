using EquationFree.Continuation.Curves;
using MathNet.Numerics.RootFinding;

namespace EquationFree.Continuation.Tracing;

/// <summary>Finds what lies between two neighbouring nodes: a zero of a test function, and requested values of the parameter.</summary>
internal static class SpecialPoints
{
    /// <summary>The special points on an arc, in order; or a failure that asks for a shorter step.</summary>
    public static Outcome<List<Node>> On(Arc arc, IReadOnlyList<double> requested) => arc.To.Problem.ChangeOn(arc).Then(test =>
        test is null ? Requested(arc, requested) : ZeroSearch.Locate(arc, test).Then(zero => Around(zero, arc, requested)));

    // On either side of a fold the parameter is monotonic, so each requested value is met at most once.
    private static Outcome<List<Node>> Around(Node middle, Arc arc, IReadOnlyList<double> requested) =>
        Requested(arc with { To = middle }, requested).Then(before => Requested(arc with { From = middle }, requested)
            .Select(after => (List<Node>)[.. before, middle, .. after.Select(node => node with { Signature = arc.To.Signature })]));

    /// <summary>The points at requested values on an arc that does not turn back.</summary>
    public static Outcome<List<Node>> Requested(Arc arc, IReadOnlyList<double> requested)
    {
        var problem = arc.To.Problem;
        var (from, to) = (arc.From.Position[problem.Parameter], arc.To.Position[problem.Parameter]);
        var nodes = new List<Node>();
        foreach (var value in requested.Distinct().Where(value => (value - from) * (to - value) > 0)
            .OrderBy(value => Math.Abs(value - from)))
        {
            double Miss(double share) => (arc.PositionAt(share)[problem.Parameter] - value) / (to - from);
            var guess = Bisection.TryFindRoot(Miss, 0, 1, accuracy: 1e-12, maxIterations: 60, out var root) ? root : 0.5;
            var solved = arc.Solve(guess, Plane.Fixing(problem.Parameter, value, problem.Size), arc.Lineariser, precise: false);
            if (solved.Failed)
                return solved.Failure;
            nodes.Add(solved.Value with { Label = PointLabel.Requested, Signature = arc.From.Signature });
        }

        return nodes;
    }
}
