using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>
/// A solution under a lifting that leans on a reference depends on where that reference came from: on the step that led to it. So each
/// solution's own end state becomes the reference, until that no longer moves it.
/// </summary>
/// <param name="Sample">The solution.</param>
/// <param name="Reference">The reference under which it is one.</param>
/// <param name="Slip">How far all the renewals moved its position.</param>
/// <param name="Doubt">How far further ones might.</param>
internal sealed record SettledRoot(Sample Sample, object? Reference, Vector Slip, Vector Doubt)
{
    private const int MaxRenewals = 12;
    private const int MaxIdleRenewals = 6;

    // If this many renewals bring no smaller move than an earlier one did, what is left is noise.
    private const int Patience = 3;

    public static Outcome<SettledRoot> Find(
        Curve curve, Gauge gauge, Newton newton, Equations equations, Vector guess, object? reference, Matrix? estimate)
    {
        Vector Remaining(Root root) => -(equations.Rows * root.Jacobian).Solve(equations.Residual(root.Sample));
        Vector Position(Root root) => curve.PositionOf(root.Sample.Output + root.Jacobian * Remaining(root));

        var settled = Math.Max(gauge.Options.ReferenceTolerance, 3 * gauge.Level);
        var moves = new List<Vector>();
        bool GoesOn() => moves.Count == 0 || (gauge.Length(moves[^1]) > settled && moves.Count < MaxRenewals
            && moves.Count - moves.IndexOf(moves.MinBy(gauge.Length)!) <= Patience);

        // While the reference is still moving, there is no point in solving much more finely than it moves.
        Newton Matched() => newton with
        {
            Tolerance = Math.Max(newton.Tolerance, moves.Count == 0 ? 10 * settled : Math.Max(settled, gauge.Length(moves[^1])) / 2),
        };

        var root = (reference is null ? newton : Matched()).Solve(curve.Map(reference), equations, guess, estimate);
        while (!root.Failed && root.Value.Sample.State is { } state && GoesOn())
        {
            var before = root.Value;
            var input = gauge.Bounds.Clamp(before.Sample.Input + Remaining(before));

            // Solving anew feeds an error of the reference back into it, which can make it grow. So the longer it takes to settle, the
            // more often it is renewed at a fixed input, where it only heals.
            reference = state;
            for (var idle = 1; idle < Math.Min(2 * moves.Count, MaxIdleRenewals); idle++)
                reference = curve.Map(reference).At(input) is { Failed: false } burst ? burst.Value.State : reference;
            root = Matched().Solve(curve.Map(reference), equations, input, before.Jacobian);
            if (!root.Failed)
                moves.Add(Position(root.Value) - Position(before));
        }

        // The moves shrink slowly where the gap to the fast modes is small, so those to come can sum to a few times the last.
        var none = Vector.Build.Dense(curve.Size);
        var recent = moves.TakeLast(moves.Count > 0 && gauge.Length(moves[^1]) > settled ? Patience : 1);
        var doubt = 3 * recent.Aggregate(none, (largest, move) => largest.PointwiseMaximum(move.PointwiseAbs()));
        return root.Then(rough => newton.Solve(curve.Map(reference), equations, rough.Sample, rough.Jacobian))
            .Select(fine => new SettledRoot(fine.Sample, reference, moves.Aggregate(none, (sum, move) => sum + move), doubt));
    }
}
