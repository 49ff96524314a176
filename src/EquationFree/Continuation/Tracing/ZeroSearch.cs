using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>Locates the zero of a test function on an arc.</summary>
internal static class ZeroSearch
{
    /// <summary>The secant method takes three or four on a smooth function.</summary>
    private const int MaxIterations = 10;

    /// <summary>A zero is located to this many tolerances of a point, or to this share of the test function's resolution.</summary>
    private const double Tolerances = 10, ResolutionShare = 1.0 / 3;

    /// <summary>An arc's cubic is good to this share of its length.</summary>
    private const double CubicError = 0.01;

    /// <summary>A crossing may lie this share of an arc beyond its ends, since healing's residue shifts the change of sign.</summary>
    private const double Overhang = 0.5;

    /// <summary>The share of an arc over which the slope of its cubic is taken.</summary>
    private const double Secant = 1e-3;

    public static Outcome<Node> Locate(Arc arc, TestFunction test)
    {
        var located = test.Approach switch
        {
            Approach.Intersection => Intersection(arc, test),
            Approach.Interpolation => BySecants(arc, test, share => Interpolated(arc, share)),
            _ => BySecants(arc, test, share => arc.Solve(share, Plane.Across(arc.Chord, arc.PositionAt(share), arc.Metric), precise: true)),
        };
        return located.Then<Node>(node => test.Explains(node) ? node with { Label = test.Label(node) } : Arc.Crowded);
    }

    private static Outcome<Node> Intersection(Arc arc, TestFunction test)
    {
        var share = Math.Clamp(test.Value(arc.From) / (test.Value(arc.From) - test.Value(arc.To)), 0, 1);
        return arc.Lineariser.Intersection(arc.InputAt(share), Pattern(arc, share), arc.Length).Then<Node>(node =>
            arc.ShareOf(node.Position) is > -Overhang and < 1 + Overhang
                ? node
                : new Failure(FailureReason.NotConverged, "the step landed on another branch"));
    }

    private static Outcome<Node> Interpolated(Arc arc, double share) =>
        arc.Lineariser.Evaluate(arc.InputAt(share), Pattern(arc, share)).Select(node => node with
        {
            Uncertainty = arc.Metric.Scales.MapIndexed((i, scale) => i < node.Problem.Variables ? scale * arc.Length * CubicError : 0),
        });

    private static Node Pattern(Arc arc, double share) =>
        arc.From with { InputTangent = (arc.InputAt(share + Secant) - arc.InputAt(share - Secant)) / (2 * Secant * arc.Length) };

    // The secant method, kept within its bracket.
    private static Outcome<Node> BySecants(Arc arc, TestFunction test, Func<double, Outcome<Node>> nodeAt)
    {
        var (previous, latest) = ((Share: 0.0, Value: test.Value(arc.From)), (Share: 1.0, Value: test.Value(arc.To)));
        var (low, high, slope) = (0.0, 1.0, (latest.Value - previous.Value) / arc.Length);
        Node? best = null;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var share = latest.Share - latest.Value * (latest.Share - previous.Share) / (latest.Value - previous.Value);
            if (!(share >= low && share <= high))
                share = iteration == 0 && double.IsFinite(share) ? Math.Clamp(share, 0, 1) : (low + high) / 2;
            var solved = nodeAt(share);
            if (solved.Failed && best is null)
                return solved.Failure;
            if (solved.Failed)
                break;

            (previous, latest) = (latest, (share, test.Value(solved.Value)));
            (low, high) = latest.Value * slope > 0 ? (low, share) : (share, high);
            if (best is null || Math.Abs(latest.Value) < Math.Abs(test.Value(best)))
                best = solved.Value;
            var goal = Math.Max(Tolerances * arc.Lineariser.Tolerances.Point * Math.Abs(slope), ResolutionShare * best.Spectrum.Resolution);
            if (Math.Abs(latest.Value) <= goal || low == high)
                break;
        }

        // A centred quotient is off by about the square of its step.
        var bias = Math.Pow(arc.Lineariser.Span, 2);
        var zero = new Zero(test.Value, slope, arc.Curvature);
        var reach = zero.Reach(best!.Tangent, (2 * Math.Abs(test.Value(best)) + best.Spectrum.Resolution) / Math.Abs(slope) + bias);
        return best with { Zero = zero, Signature = arc.From.Signature, Uncertainty = best.Uncertainty + reach };
    }
}
