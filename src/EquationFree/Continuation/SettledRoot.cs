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

    // If this many renewals bring no smaller move than an earlier one did, more will not help.
    private const int Patience = 4;

    public static Outcome<SettledRoot> Find(
        Curve curve, Gauge gauge, Newton newton, Equations equations, Vector guess, object? reference, Matrix? estimate)
    {
        Vector Remaining(Root root) => -(equations.Rows * root.Jacobian).Solve(equations.Residual(root.Sample));
        Vector Position(Root root) => curve.PositionOf(root.Sample.Output + root.Jacobian * Remaining(root));

        // While the reference is still moving, there is no point in solving much more finely than it moves.
        var settled = Math.Max(gauge.Options.ReferenceTolerance, 3 * gauge.Level);
        Newton Within(double move) => newton with { Tolerance = Math.Max(newton.Tolerance, Math.Max(settled, move) / 2) };
        var first = (reference is null ? newton : Within(20 * settled)).Solve(curve.Map(reference), equations, guess, estimate);
        if (first.Failed)
            return first.Failure;

        var (latest, best) = (first.Value, (Root: first.Value, Reference: reference, Move: (Vector?)null, Renewal: 0));
        var moved = 20 * settled;
        for (var renewal = 1; latest.Sample.State is { } state && renewal <= Math.Min(MaxRenewals, best.Renewal + Patience); renewal++)
        {
            // Solving anew feeds an error of the reference back into it, which can make it grow. So the longer it takes to settle, the
            // more often it is renewed at a fixed input, where it only heals.
            var input = gauge.Bounds.Clamp(latest.Sample.Input + Remaining(latest));
            object? renewed = state;
            for (var idle = 1; idle < Math.Min(2 * renewal - 2, MaxIdleRenewals); idle++)
                renewed = curve.Map(renewed).At(input) is { Failed: false } burst ? burst.Value.State : renewed;
            if (Within(moved).Solve(curve.Map(renewed), equations, input, latest.Jacobian) is not { Failed: false } next)
                break;

            var move = Position(next.Value) - Position(latest);
            (latest, moved) = (next.Value, gauge.Length(move));
            if (best.Move is null || moved < gauge.Length(best.Move))
                best = (latest, renewed, move, renewal);
            if (moved <= settled)
                break;
        }

        if (best.Move is null && first.Value.Sample.State is not null)
            return new Failure(FailureReason.NotConverged, "the solution is lost when its own end state becomes the lifting's reference");

        // The moves shrink slowly where the gap to the fast modes is small, so those to come can sum to a few times the last.
        var doubt = 3 * (best.Move ?? Vector.Build.Dense(curve.Size)).PointwiseAbs();
        return newton.Solve(curve.Map(best.Reference), equations, best.Root.Sample, best.Root.Jacobian)
            .Select(fine => new SettledRoot(fine.Sample, best.Reference, Position(best.Root) - Position(first.Value), doubt));
    }
}
