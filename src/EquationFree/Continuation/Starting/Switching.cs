using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Differences;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds a first point on the branch that crosses another. Followed both ways from there, it meets the crossing itself.</summary>
internal static class Switching
{
    /// <summary>
    /// The scaled distances from the crossing that are tried. The first is ten times the gap that healing may leave between the branches.
    /// The last two are for noise, which hides the stability near the crossing, and with it which branch a point is on.
    /// </summary>
    private static readonly double[] Distances = [0.02, 0.005, 0.06, 0.001, 0.2, 0.6];

    /// <summary>A branch whose direction has less than this share in the parameter is a pitchfork's.</summary>
    private const double Upright = 0.02;

    /// <summary>
    /// A pitchfork should move the parameter by this share over one scale. The scales are widened by up to the second factor.
    /// </summary>
    private const double Bend = 0.1, GreatestWidening = 30;

    /// <summary>Found again from the other branch, a crossing lies within this share of the range of its first place.</summary>
    private const double SamePlace = 0.05;

    /// <summary>A curve that has not passed the crossing has turned there onto the known branch. Null if it has passed.</summary>
    public static Failure? Strayed(Node point, IEnumerable<Node> curve)
    {
        var parameter = point.Problem.Parameter;
        bool IsCrossing(Node node) => node.Label == PointLabel.BranchPoint && Math.Abs(node.Position[parameter] - point.Position[parameter])
            <= SamePlace * point.Metric.Scales[parameter] + node.Uncertainty[parameter] + point.Uncertainty[parameter];
        return curve.Any(IsCrossing) ? null : new Failure(
            FailureReason.Singular,
            $"two branches cross at {point.Place}, and it is not clear which is which. Print more digits, "
            + "tighten the simulator's solver, or lengthen delta. Or give each half of the other branch a start of its own");
    }

    public static Outcome<Node> From(Node point, Problem problem, Box limits, Tolerances tolerances)
    {
        var place = problem.Describe(point.Position);
        if (limits.Admit(point).Failed)
            return new Failure(FailureReason.OutOfBounds, $"the branch point, at {place}, is outside the range or the limits");
        if (point.Approach == Approach.Corner)
            return Undetermined($"the model has a corner at {place}");

        // An even number that cross together leave the orientation as it was, so their point is no intersection.
        if (point.Approach != Approach.Intersection || point.CrossingTogether > 2)
            return Undetermined($"several real multipliers cross 1 together at {place}");

        var quotients = (Differencing)point.Lineariser with { Problem = problem, Tolerances = tolerances };
        var crossing = problem.Stepper.HealingTime == point.Problem.Stepper.HealingTime
            ? point
            : quotients.Match(point, point.Input).Then(matched => quotients.Intersection(matched.Input, matched, distance: 1));
        return crossing.Then(quotients.Branches).Select(branches => Across(branches, point.Tangent)).Then(across =>
            Beside(across, point, limits).Select(near =>
                Widened(across, near) is { } wider && Beside(wider, point, limits) is { Failed: false } far ? far.Value : near));
    }

    // A state that stands still on its own branch has found no true scale there. If that is far too small, a pitchfork's tip is so blunt
    // that several steps fall where the growth rate is within its error of zero.
    private static Node? Widened(Node crossing, Node beside)
    {
        var (problem, scales) = (crossing.Problem, crossing.Metric.Scales);
        var offset = (beside.Position - crossing.Position).PointwiseDivide(scales);
        var factor = Math.Min(GreatestWidening, offset.L2Norm() * Math.Sqrt(Bend / Math.Abs(offset[problem.Parameter])));
        if (problem.Stepper.Model.Scales is not null || factor < 2)
            return null;
        var metric = new Metric(scales.MapIndexed((i, scale) => i < problem.Variables ? factor * scale : scale));
        var length = metric.Length(crossing.Tangent);
        return crossing with
        {
            Lineariser = crossing.Lineariser with { Metric = metric },
            Tangent = crossing.Tangent / length,
            InputTangent = crossing.InputTangent / length,
        };
    }

    private static Failure Undetermined(string cause) => new(
        FailureReason.Singular,
        $"{cause}, so the direction of the crossing branch is not determined. Give each branch that leaves there a start of its own");

    // Of the two headings at a crossing, the one that is not the known branch's.
    private static Node Across(Node[] branches, Vector known)
    {
        var node = branches.MinBy(branch => Math.Abs(branch.Metric.Dot(branch.Tangent, known)) / branch.Metric.Length(branch.Tangent))!;
        var length = node.Metric.Length(node.Tangent);

        // The parameter is to grow; or through a pitchfork, the first variable that takes a good part in it.
        var scaled = node.Tangent.PointwiseDivide(node.Metric.Scales) / length;
        var lead = Math.Abs(scaled[^1]) > Upright
            ? scaled[^1]
            : scaled.FirstOrDefault(share => Math.Abs(share) >= scaled.AbsoluteMaximum() / 2);
        var factor = (lead < 0 ? -1 : 1) / length;
        return node with { InputTangent = factor * node.InputTangent, Tangent = factor * node.Tangent, Approach = Approach.Corrector };
    }

    private static Outcome<Node> Beside(Node crossing, Node known, Box limits)
    {
        var metric = crossing.Metric;

        // The noise is measured anew, since a known branch that lies at zero shows none.
        Outcome<Node> At(double distance)
        {
            var position = crossing.Position + distance * crossing.Tangent;
            var guess = crossing.Problem.Bounds.Clamp(crossing.Input + distance * crossing.InputTangent);
            return ((Differencing)crossing.Lineariser with { CalibratedAt = position }).Calibrated(guess, crossing.State)
                .Then(measured => measured.SearchAfresh(Plane.Across(crossing.Tangent, position, metric), guess, crossing))
                .Then(limits.Admit);
        }

        // Newton's method may have fallen back on the known branch, or gone to a third.
        double Aside(Vector one, Vector other) => Math.Asin(Math.Sin(metric.Angle(one, other)));
        bool IsNew(Node node) => Aside(node.Position - crossing.Position, crossing.Tangent) < Aside(known.Tangent, crossing.Tangent) / 3;
        Outcome<Node>? undecided = null;
        foreach (var distance in Distances.SelectMany(distance => new[] { distance, -distance }))
        {
            var found = At(distance);
            if (found.Failed || !IsNew(found.Value))
                continue;

            // Heading away from the crossing, the new branch has the orientation that the known one had on its way there.
            if (!found.Value.Spectrum.IsRegular)
                undecided ??= found;
            else if ((found.Value.Signature.IsPositive == known.Signature.IsPositive) == (distance > 0))
                return found;
        }

        return undecided ?? new Failure(
            FailureReason.NotConverged,
            $"no other branch was found beside {crossing.Place}, within the range and the limits. Widen "
            + "them, or give that branch a start of its own");
    }
}
