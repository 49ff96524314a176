using MathNet.Numerics.RootFinding;

namespace EquationFree.Continuation;

/// <summary>Finds what lies between two neighbouring nodes, tells the kinds apart, and locates each.</summary>
internal static class SpecialPoints
{
    /// <summary>Events that a step of this length does not separate count as one.</summary>
    public const double Coincident = 4e-3;

    private static readonly Outcome<Node?> Nothing = new((Node?)null);
    private static readonly Failure Crowded = new(FailureReason.NotConverged, "several things happen within one step");

    /// <summary>The special points on an arc, in order; or a failure that asks for a shorter step.</summary>
    public static Outcome<List<Node>> On(Arc arc)
    {
        var bifurcation = Bifurcation(arc);
        if (bifurcation.Failed)
            return bifurcation.Failure;

        // On either side of a fold the parameter is monotonic, so each requested value is met at most once.
        if (bifurcation.Value is not { } middle)
            return Requested(arc);
        return Requested(arc with { To = middle }).Then(before => Requested(arc with { From = middle })
            .Select(after => (List<Node>)[.. before, middle, .. after.Select(node => node with { Signature = arc.To.Signature })]));
    }

    private static Outcome<Node?> Bifurcation(Arc arc)
    {
        var (before, after) = (arc.From.Signature, arc.To.Signature);
        var turns = arc.Gauge.Dot(before.Drift, after.Drift) < 0;
        var crosses = before.IsPositive != after.IsPositive;
        var (changes, critical) = (Math.Abs(after.Unstable - before.Unstable), Math.Min(before.Unstable, after.Unstable));
        var canShorten = arc.Length > Math.Max(Coincident, 3 * arc.Gauge.DifferenceStep(secondOrder: true));

        double Drift(Node node) => arc.Gauge.Dot(node.Tangent, before.Drift) / arc.Gauge.Length(node.Tangent);
        double Growth(Node node) => node.Multipliers[critical].Magnitude - 1;
        Outcome<Node> Corrected(double share) =>
            arc.Solve(share, Plane.Across(arc.Chord, arc.PositionAt(share), arc.Gauge), secondOrder: true);

        if (arc.To.Curve is FoldCurve)
            return crosses && canShorten ? Crowded : turns ? Locate(arc, Drift, Corrected, _ => PointLabel.Cusp) : Nothing;

        // One real multiplier crosses at a fold or a branch point, none at a pitchfork's tip, which is both, and two otherwise.
        var expected = turns != crosses ? 1 : turns ? 0 : 2;
        if (canShorten && (changes > expected || (!turns && !crosses && MayTurnTwice(arc))))
            return Crowded;
        if (crosses)
            return BranchPoints.Locate(arc).Then<Node?>(node => turns && canShorten && !TurnsAt(arc, node) ? Crowded : node);
        if (turns)
            return Locate(arc, changes == 1 ? Growth : Drift, Corrected, _ => PointLabel.Fold);
        if (changes == 0)
            return Nothing;

        // Where real multipliers cross together the corrector is singular, so the point is sought on the arc's cubic.
        var areReal = !IsComplex(arc.From, critical) && !IsComplex(arc.To, critical);
        return Locate(
            arc,
            Growth,
            areReal ? share => BranchPoints.On(arc, share) : Corrected,
            node => IsComplex(node, critical) ? PointLabel.Hopf : PointLabel.BranchPoint);
    }

    // Whether the arc's turn in the parameter is at the node, as far as a cubic can tell.
    private static bool TurnsAt(Arc arc, Node node)
    {
        var (share, last) = (arc.ShareOf(node.Position), arc.To.Curve.Conditions);
        double Rise(double at) => arc.PositionAt(at + 0.01)[last] - arc.PositionAt(at - 0.01)[last];
        return Rise(share - 0.1) * Rise(share + 0.1) < 0;
    }

    // Two folds within a step leave every sign as it was, but the cubic through the step shows them.
    private static bool MayTurnTwice(Arc arc)
    {
        var last = arc.To.Curve.Conditions;
        var backward = (arc.PositionAt(0.4)[last] - arc.PositionAt(0.6)[last]) * Math.Sign(arc.From.Signature.Drift[last]);
        return backward > arc.From.Uncertainty[last] + arc.To.Uncertainty[last] && arc.Length > arc.Gauge.Options.MaxStep / 8;
    }

    // Errors in the Jacobian can split a double real multiplier into a complex pair, by as much as their square root.
    private static bool IsComplex(Node node, int critical)
    {
        var size = node.Multipliers.Max(multiplier => (multiplier - 1).Magnitude);
        var error = node.Resolution + size * Math.Pow(node.Gauge.DifferenceStep(secondOrder: true), 2);
        var angle = Math.Abs(node.Multipliers[critical].Phase);
        return angle > Math.Max(2 * error + 1e-7, Math.Sqrt(error * size));
    }

    // The secant method on the test function, kept within its bracket.
    private static Outcome<Node?> Locate(Arc arc, Func<Node, double> test, Func<double, Outcome<Node>> nodeAt, Func<Node, PointLabel> label)
    {
        var (previous, latest) = ((Share: 0.0, Value: test(arc.From)), (Share: 1.0, Value: test(arc.To)));
        var (low, high, slope) = (0.0, 1.0, (latest.Value - previous.Value) / arc.Length);
        Node? best = null;
        for (var iteration = 0; iteration < 10; iteration++)
        {
            var share = latest.Share - latest.Value * (latest.Share - previous.Share) / (latest.Value - previous.Value);
            if (!(share >= low && share <= high))
                share = iteration == 0 && double.IsFinite(share) ? Math.Clamp(share, 0, 1) : (low + high) / 2;
            var solved = nodeAt(share);
            if (solved.Failed && best is null)
                return solved.Failure;
            if (solved.Failed)
                break;

            (previous, latest) = (latest, (share, test(solved.Value)));
            (low, high) = latest.Value * slope > 0 ? (low, share) : (share, high);
            if (best is null || Math.Abs(latest.Value) < Math.Abs(test(best)))
                best = solved.Value;
            if (Math.Abs(latest.Value) <= Math.Max(10 * arc.Gauge.Options.Tolerance * Math.Abs(slope), best.Resolution / 3) || low == high)
                break;
        }

        // A centred quotient is off by about the square of its step.
        var bias = Math.Pow(arc.Gauge.DifferenceStep(secondOrder: true), 2);
        var crossing = new Crossing(test, slope, arc.Curvature);
        var doubt = crossing.Reach(best!.Tangent, (2 * Math.Abs(test(best)) + best.Resolution) / Math.Abs(slope) + bias);
        return best with
        {
            Label = label(best),
            Crossing = crossing,
            Signature = arc.From.Signature,
            Uncertainty = best.Uncertainty + doubt,
        };
    }

    private static Outcome<List<Node>> Requested(Arc arc)
    {
        var last = arc.To.Curve.Conditions;
        var (from, to) = (arc.From.Position[last], arc.To.Position[last]);
        var nodes = new List<Node>();
        foreach (var value in arc.Gauge.Options.At.Distinct().Where(value => (value - from) * (to - value) > 0)
            .OrderBy(value => Math.Abs(value - from)))
        {
            var share = Bisection.TryFindRoot(s => (arc.PositionAt(s)[last] - value) / (to - from), 0, 1, 1e-12, 60, out var root)
                ? root
                : 0.5;
            var solved = arc.Solve(share, Plane.Fixing(last, value, last + 1), secondOrder: false);
            if (solved.Failed)
                return solved.Failure;
            nodes.Add(solved.Value with { Label = PointLabel.Requested, Signature = arc.From.Signature });
        }

        return nodes;
    }
}
