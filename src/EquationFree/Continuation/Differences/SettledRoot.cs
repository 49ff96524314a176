using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>
/// A solution under a lifting that leans on a reference depends on where that reference came from: on the step that led to it. So each
/// solution's own end state becomes the reference, until that no longer moves it.
/// </summary>
/// <param name="Sample">The solution.</param>
/// <param name="Reference">The reference under which it is one.</param>
/// <param name="Shift">How far all the renewals moved its position.</param>
/// <param name="Uncertainty">How far further ones might.</param>
internal sealed record SettledRoot(Sample Sample, object? Reference, Vector Shift, Vector Uncertainty)
{
    /// <summary>The most times that a point is solved anew, and the most bursts that renew its reference between two solves.</summary>
    public const int MaxRenewals = 12, MaxIdleRenewals = 6;

    /// <summary>If this many renewals bring no smaller move than an earlier one did, more will not help.</summary>
    private const int Patience = 4;

    /// <summary>The first renewal usually moves a point by about this many times the tolerance for the last.</summary>
    private const double FirstMove = 20;

    /// <summary>
    /// The moves shrink slowly where the gap to the fast modes is small, so those to come sum to this many times the last.
    /// </summary>
    public const double MovesToCome = 3;

    /// <summary>A move of fewer noise levels than this cannot be told from none.</summary>
    public const double NoiseLevels = 3;

    public static Failure Lost { get; } =
        new(FailureReason.NotConverged, "the solution is lost when its own end state becomes the lifting's reference");

    public static Outcome<SettledRoot> Find(
        DifferenceQuotients quotients, Newton newton, Equations equations, Vector guess, object? reference, Matrix? estimate)
    {
        var (problem, metric) = (quotients.Problem, quotients.Metric);
        Vector Remaining(Root root) => -equations.Slopes(root.Jacobian).Solve(equations.Residual(root.Sample));
        Vector Position(Root root) => problem.PositionOf(root.Sample.Output + root.Jacobian * Remaining(root));

        // While the reference is still moving, there is no point in solving much more finely than it moves.
        var settled = Math.Max(quotients.Tolerances.Reference, NoiseLevels * quotients.NoiseLevel);
        Newton Within(double move) => newton with { Tolerance = Math.Max(newton.Tolerance, Math.Max(settled, move) / 2) };
        var first = (reference is null ? newton : Within(FirstMove * settled)).Solve(problem.Map(reference), equations, guess, estimate);
        if (first.Failed)
            return first.Failure;

        var (latest, best) = (first.Value, (Root: first.Value, Reference: reference, Move: (Vector?)null, Renewal: 0));
        var moved = FirstMove * settled;
        for (var renewal = 1; latest.Sample.State is { } state && renewal <= Math.Min(MaxRenewals, best.Renewal + Patience); renewal++)
        {
            // Solving anew feeds an error of the reference back into it, which can make it grow. So the longer it takes to settle, the
            // more often it is renewed at a fixed input, where it only heals.
            var input = problem.Bounds.Clamp(latest.Sample.Input + Remaining(latest));
            object? renewed = state;
            for (var idle = 1; idle < Math.Min(2 * renewal - 2, MaxIdleRenewals); idle++)
            {
                var burst = problem.Map(renewed).At(input);
                renewed = burst.Failed ? renewed : burst.Value.State;
            }

            var next = Within(moved).Solve(problem.Map(renewed), equations, input, latest.Jacobian);
            if (next.Failed)
                break;

            var move = Position(next.Value) - Position(latest);
            (latest, moved) = (next.Value, metric.Length(move));
            if (best.Move is null || moved < metric.Length(best.Move))
                best = (latest, renewed, move, renewal);
            if (moved <= settled)
                break;
        }

        if (best.Move is null && first.Value.Sample.State is not null)
            return Lost;

        var uncertainty = MovesToCome * (best.Move ?? Vector.Build.Dense(problem.Size)).PointwiseAbs();
        return newton.Solve(problem.Map(best.Reference), equations, best.Root.Sample, best.Root.Jacobian)
            .Select(fine => new SettledRoot(fine.Sample, best.Reference, Position(best.Root) - Position(first.Value), uncertainty));
    }
}
