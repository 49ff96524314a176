using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>Locates the zero of a test function on an arc, and finds how far off it may be.</summary>
internal static class ZeroSearch
{
    /// <summary>The secant method takes three or four on a smooth function.</summary>
    private const int MaxIterations = 10;

    /// <summary>A zero is located to this many tolerances of a point, or to this share of the test function's noise.</summary>
    private const double Tolerances = 10, NoiseShare = 1.0 / 3;

    /// <summary>A secant tells a slope if it spans this many errors of the test function.</summary>
    private const double ClearOfError = 10;

    /// <summary>An arc's cubic is good to this share of its length, for each radian by which the arc turns.</summary>
    private const double CubicError = 0.05;

    /// <summary>A test function is taken to change up to this many times as fast across the curve as along it.</summary>
    private const double SlopeAcross = 10;

    /// <summary>A crossing may lie this share of an arc beyond its ends, since healing's residue shifts the change of sign.</summary>
    private const double Overhang = 0.5;

    /// <summary>Twice the span makes four times the bias, so the two differ by three biases. This share of that is two.</summary>
    private const double BiasShare = 2.0 / 3;

    /// <summary>A span whose bias matters is cut by this factor, at most so many times.</summary>
    private const double Refinement = 0.1, MaxRefinements = 2;

    public static Outcome<Node> Locate(Arc arc, TestFunction test)
    {
        var located = test.Approach == Approach.Intersection
            ? Intersection(arc, test)
            : Unbiased(arc, test, arc.Lineariser, refinements: 0);
        return located.Then<Node>(node => test.Others(node).ToList() is var others && others.Count > 0 && arc.CanShorten
            ? Arc.Crowded
            : WithTwin(test.Twin(node), node with
            {
                Label = test.Label(node),
                Unresolved = others,
                Uncertainty = others.Count > 0 ? node.Uncertainty + arc.Chord.PointwiseAbs() : node.Uncertainty,
            }));
    }

    // Two zeros make one point if its error bar covers both. Otherwise it is widened to do so, and their count is left open.
    private static Node WithTwin(double distance, Node node) =>
        distance > node.Metric.Length(node.Uncertainty) && node.Zero is { } zero
            ? node with { Unresolved = [node.Label], Uncertainty = node.Uncertainty + zero.Reach(node.Tangent, 2 * distance) }
            : node;

    private static Outcome<Node> Intersection(Arc arc, TestFunction test)
    {
        var share = Math.Clamp(test.Value(arc.From) / (test.Value(arc.From) - test.Value(arc.To)), 0, 1);
        Outcome<Node> From(double guess) => arc.Lineariser.Intersection(arc.InputAt(guess), arc.From, arc.Length);
        var found = From(double.IsNaN(share) ? 0.5 : share);

        // Newton's method keeps to no bracket, and may have slipped to the next crossing. The secant method does keep to the arc.
        var determinant = new TestFunction(node => node.Spectrum.Determinant, test.Label, Approach.Interpolation);
        if (!found.Failed && arc.ShareOf(found.Value.Position) is < 0 or > 1 && determinant.Value(arc.From) * determinant.Value(arc.To) < 0)
            found = Outcomes.First([BySecants(arc, determinant, arc.Lineariser).Then(zero => From(zero.Share)), found]);
        return found.Then<Node>(node => LiesOn(arc, node)
            ? node with { Tangent = arc.TangentAt(Math.Clamp(arc.ShareOf(node.Position), 0, 1)) }
            : new Failure(FailureReason.NotConverged, "the step landed on another branch"));
    }

    // If an arc has left its branch for one that crosses it, then its cubic cuts the corner between them, and misses the crossing.
    private static bool LiesOn(Arc arc, Node crossing)
    {
        var (metric, share) = (arc.Metric, arc.ShareOf(crossing.Position));
        var (offset, heading) = (crossing.Position - arc.PositionAt(share), arc.Chord / arc.Length);
        var turn = metric.Angle(arc.From.Tangent, arc.Chord) + metric.Angle(arc.Chord, arc.To.Tangent);
        var error = arc.Length * (CubicError * turn + arc.Lineariser.TangentNoise)
            + metric.Length(crossing.Uncertainty + arc.From.Uncertainty + arc.To.Uncertainty);
        return share is > -Overhang and < 1 + Overhang
            && (share is < 0 or > 1 || metric.Length(offset - metric.Dot(offset, heading) * heading) <= error);
    }

    // The test function holds derivatives, whose bias shows when they are taken over twice the span.
    private static Outcome<Node> Unbiased(Arc arc, TestFunction test, Lineariser lineariser, int refinements) =>
        BySecants(arc, test, lineariser).Then(found =>
        {
            var (node, value, noise) = (found.Node, test.Value(found.Node), Noise(found.Node, test));
            var coarser = NodeAt(arc, test, lineariser.WithSpanTimes(2), found.Share);
            var bias = coarser.Failed
                ? node.Spectrum.Critical?.Bias ?? 0
                : BiasShare * Math.Max(0, Math.Abs(test.Value(coarser.Value) - value) - NoiseShare * noise);
            var isWorthRefining = bias > Tolerances * lineariser.Tolerances.Point * Math.Abs(found.Slope) && bias > noise / Refinement;
            var finer = isWorthRefining && refinements < MaxRefinements && node.State is null && node.Spectrum.Critical is not null
                ? Unbiased(arc, test, lineariser.WithSpanTimes(Refinement), refinements + 1)
                : null;

            // A node that is off the curve has the test function of its own place, whose slope across the curve is not known.
            var zero = new Zero(test.Value, found.Slope, arc) { Coarser = coarser.Failed ? null : coarser.Value.Spectrum };
            var distance = (2 * Math.Abs(value) + noise + bias) / Math.Abs(found.Slope) + lineariser.Tolerances.Point
                + (node.Approach == Approach.Interpolation ? SlopeAcross * arc.Metric.Length(node.Uncertainty) : 0);
            return finer is { Failed: false } ? finer : node with
            {
                Zero = zero,
                Signature = arc.From.Signature,
                Uncertainty = node.Uncertainty + zero.Reach(node.Tangent, distance),
            };
        });

    // That of the mode whose growth the test function is, or is most like.
    private static double Noise(Node node, TestFunction test) =>
        node.Spectrum.Modes.MinBy(mode => Math.Abs(mode.Growth - test.Value(node)))?.Noise ?? 0;

    private static Outcome<Node> NodeAt(Arc arc, TestFunction test, Lineariser lineariser, double share)
    {
        if (test.Approach == Approach.Corrector)
            return arc.Solve(share, Plane.Across(arc.Chord, arc.PositionAt(share), arc.Metric), lineariser, precise: true);
        var error = arc.Metric.Scales * (arc.Length * CubicError * arc.Metric.Angle(arc.From.Tangent, arc.To.Tangent));
        return lineariser.Evaluate(arc.InputAt(share), arc.From).Select(node => node with
        {
            Approach = Approach.Interpolation,
            Tangent = arc.Chord / arc.Length,
            Uncertainty = error + arc.From.Uncertainty + arc.To.Uncertainty,
        });
    }

    // The secant method, kept within its bracket.
    private static Outcome<(Node Node, double Share, double Slope)> BySecants(Arc arc, TestFunction test, Lineariser lineariser)
    {
        var (previous, latest) = ((Share: 0.0, Value: test.Value(arc.From)), (Share: 1.0, Value: test.Value(arc.To)));
        var (low, high, slope) = (0.0, 1.0, (latest.Value - previous.Value) / arc.Length);
        (Node Node, double Share)? best = null;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var share = latest.Share - latest.Value * (latest.Share - previous.Share) / (latest.Value - previous.Value);
            if (!(share >= low && share <= high))
                share = iteration == 0 && double.IsFinite(share) ? Math.Clamp(share, 0, 1) : (low + high) / 2;
            var solved = NodeAt(arc, test, lineariser, share);
            if (solved.Failed && best is null)
                return solved.Failure;
            if (solved.Failed)
                break;

            (previous, latest) = (latest, (share, test.Value(solved.Value)));
            (low, high) = latest.Value * slope > 0 ? (low, share) : (share, high);
            if (best is null || Math.Abs(latest.Value) < Math.Abs(test.Value(best.Value.Node)))
                best = (solved.Value, share);

            // A secant that stands clear of the noise tells the slope at the zero better than the whole arc does.
            var secant = (latest.Value - previous.Value) / ((latest.Share - previous.Share) * arc.Length);
            var isClear = Math.Abs(latest.Value - previous.Value) > ClearOfError * solved.Value.Spectrum.Critical?.Error;
            slope = isClear && secant / slope is > 0 and < 1 ? secant : slope;
            var goal = Math.Max(Tolerances * lineariser.Tolerances.Point * Math.Abs(slope), NoiseShare * Noise(best.Value.Node, test));
            if (Math.Abs(latest.Value) <= goal || low == high)
                break;
        }

        return (best!.Value.Node, best.Value.Share, slope);
    }
}
