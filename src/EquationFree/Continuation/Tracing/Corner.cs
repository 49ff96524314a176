using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// Takes a curve round a corner, such as an absolute value or a threshold in the model makes. No step is short enough for that, so the
/// far side is sought on its own, and the corner is put where the two tangents meet.
/// </summary>
internal static class Corner
{
    /// <summary>A corner is suspected when rejections have cut the step to this, which is still many difference steps.</summary>
    public const double Suspected = 2e-5;

    /// <summary>The far side is sought this many times as far away, and may lie up to that factor further still.</summary>
    private const double Reach = 5, Furthest = 30;

    /// <summary>Under so much noise that the far side must be sought further away than this, it might as well be another branch.</summary>
    private const double GreatestReach = 0.15;

    /// <summary>The two tangents meet if they pass within this share of the reach. Otherwise the simulator's values jump.</summary>
    private const double Meeting = 0.2;

    /// <summary>The arc to the far side, and the points on it.</summary>
    public static Outcome<(Arc Arc, List<Node> Between)> Round(Predictor predictor, Route route)
    {
        var (near, metric, problem) = (predictor.Current, predictor.Metric, predictor.Lineariser.Problem);
        var reach = Math.Max(Reach * Suspected, 4 * Reach * predictor.Lineariser.ShortestUsefulStep);
        if (reach > GreatestReach)
            return new Failure(FailureReason.NotConverged, "noise hides whether there is a corner");
        if (!near.Spectrum.IsRegular)
            return new Failure(FailureReason.NotConverged, "a sharp turn there may as well lead onto a branch that crosses");
        var beyond = near.Input + near.InputTangent * (reach / metric.Length(near.Tangent));
        var (value, change) = (near.Position[problem.Parameter], reach * metric.Scales[problem.Parameter]);
        (Plane, Vector) Across(double distance) =>
            (Plane.Across(near.Tangent, near.Position + near.Tangent * (distance / metric.Length(near.Tangent)), metric), beyond);
        (Plane, Vector) At(double other) => (Plane.Fixing(problem.Parameter, other, problem.Size), beyond.With(problem.Parameter, other));

        // Whichever way the far side leads, it cuts one of these planes. Newton's method starts beyond the corner, so it sees that side.
        (Plane Plane, Vector Guess)[] attempts = [Across(reach), At(value + change), At(value - change), Across(-reach)];
        var rounded = attempts
            .Select(attempt => predictor.Lineariser.SearchAfresh(attempt.Plane, attempt.Guess, near).Then(route.Limits.Admit))
            .Select(far => far.Then(found => Joined(near, found, reach, route)))
            .FirstOrDefault(joined => !joined.Failed);
        return rounded ?? new Failure(FailureReason.NotConverged, "the curve does not go on beyond a corner");
    }

    private static Outcome<(Arc, List<Node>)> Joined(Node near, Node far, double reach, Route route)
    {
        var (metric, chord) = (far.Metric, far.Position - near.Position);
        var arc = new Arc(near, metric.Dot(far.Tangent, chord) < 0 ? far.Reversed() : far);
        var (before, after) = (near.Tangent / metric.Length(near.Tangent), arc.To.Tangent / metric.Length(arc.To.Tangent));

        // The point of the near tangent that is closest to the far one. Where they are parallel, the corner is in the growth rates alone.
        var cosine = metric.Dot(before, after);
        var closest = (metric.Dot(chord, before) - cosine * metric.Dot(chord, after)) / (1 - cosine * cosine);
        var distance = double.IsFinite(closest) ? Math.Clamp(closest, 0, reach) : reach / 2;
        var rest = chord - distance * before;
        var gap = metric.Length(rest - metric.Dot(rest, after) * after);

        // A curve keeps its orientation round a corner. A point behind on the near side, taken to lead away, has the other.
        if (arc.Crosses || !far.Spectrum.IsRegular || arc.Length > Furthest * reach || gap > Meeting * reach)
            return new Failure(FailureReason.NotConverged, "what lies beyond is not this curve");
        var corner = near with
        {
            Approach = Approach.Corner,
            Position = near.Position + distance * before,
            Input = near.Input + near.InputTangent * (distance / metric.Length(near.Tangent)),
            Uncertainty = near.Uncertainty + far.Uncertainty + metric.Scales * (gap + reach / Reach),
        };
        var beyond = corner with { Tangent = arc.To.Tangent, InputTangent = arc.To.InputTangent, Linearisation = far.Linearisation };
        return far.Problem.ChangeOn(arc).Then(test => SpecialPoints.Requested(arc with { To = corner }, route.At)
            .Then(first => SpecialPoints.Requested(arc with { From = beyond with { Signature = arc.To.Signature } }, route.At)
                .Select(second => (arc, (List<Node>)[.. first, Labelled(corner, arc, test), .. second]))));
    }

    // The multipliers jump at a corner, so it is named by the side on which they are unstable.
    private static Node Labelled(Node corner, Arc arc, TestFunction? test)
    {
        if (test is null)
            return corner;
        var unstable = arc.To.Signature.Unstable > arc.From.Signature.Unstable ? arc.To : arc.From;
        return corner with { Label = test.Label(unstable), Unresolved = [.. test.Others(unstable)] };
    }
}
