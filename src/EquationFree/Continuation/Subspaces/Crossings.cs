using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Differences;
using EquationFree.Krylov;
using EquationFree.Solving;

namespace EquationFree.Continuation.Subspaces;

/// <summary>
/// Locates the crossing of two branches by the reduction of Lyapunov and Schmidt. With the amplitude of the critical mode and the
/// parameter held, all other modes can be brought to rest. The drift that is left along that mode is a function of those two
/// coordinates, and has a <see cref="Saddle"/> where the branches cross.
/// </summary>
internal sealed class Crossings
{
    /// <summary>The drift is differenced twice, so the other modes are solved for far more finely than a point is.</summary>
    private const double Tolerance = 3e-10;

    /// <summary>The search halves its step after a scaled move of at most this. The move that follows shows the step's bias.</summary>
    private const double Close = 1e-4;

    /// <summary>It gains about three digits at each iteration, so one that takes more than this is lost.</summary>
    private const int MaxIterations = 8;

    /// <summary>The last Newton step of each solve is taken in a subspace from nearby, and may be off by this share.</summary>
    private const double StaleShare = 0.1;

    /// <summary>A branch with less than this share in the parameter may be about to fold.</summary>
    private const double Steep = 0.2;

    /// <summary>A branch with less than this share beside the critical mode is itself the one that leaves along it.</summary>
    private const double Beside = 0.5;

    private readonly KrylovSubspaces subspaces;
    private readonly Node near;
    private readonly Vector? mode;
    private readonly Plane held;
    private readonly SubspaceNewton newton;

    /// <param name="subspaces">The problem, and how it is differenced.</param>
    /// <param name="near">A point near the crossing that has just been evaluated.</param>
    public Crossings(KrylovSubspaces subspaces, Node near)
    {
        (this.subspaces, this.near) = (subspaces, near);
        var known = (SlowSubspace)near.Linearisation;
        mode = near.Spectrum.Real is { } real ? known.ShapeOf(real.Multiplier)[0].Append(0).ToVector() : null;
        held = Plane.Across(Onward(), near.Position, subspaces.Metric);
        newton = new SubspaceNewton(subspaces.Quotients(near.State), Tolerance) { Seeds = known.Seeds, StayClose = true };
    }

    private Problem Problem => subspaces.Problem;

    /// <summary>The crossing within a scaled distance, if its branches pass closely enough to count as crossing.</summary>
    public Outcome<Node> Locate(double distance)
    {
        var (place, step, centre) = (Vector.Build.Dense(2), Saddle.Step(subspaces), Origin());
        for (var (iteration, isLast) = (0, false); iteration < MaxIterations; iteration++)
        {
            var seen = centre.Then(root => SaddleAt(root, place, isLast ? step / 2 : step));
            if (seen.Failed)
                return seen.Failure;
            var (saddle, move) = (seen.Value, seen.Value.Move.L2Norm());
            if (!(move <= distance + step))
                return Saddle.NoCrossing;
            if (isLast)
                return saddle.IsCrossing ? NodeAt(centre.Value, saddle) : Saddle.NoCrossing;

            // The saddle may lie on a bound, and a hair beyond it by its error.
            isLast = move <= Math.Max(Close, 2 * saddle.Uncertainty);
            var moved = Solve(place + saddle.Move, centre.Value);
            (place, centre) = moved.Failed && isLast ? (place, centre) : (place + saddle.Move, moved);
        }

        return Saddle.NoCrossing;
    }

    /// <inheritdoc cref="Differencing.Branches"/>
    public Outcome<Node[]> Branches() => Origin().Then(root => SaddleAt(root, Vector.Build.Dense(2), Saddle.Step(subspaces))
        .Select(saddle => saddle.Branches.Select(branch => Toward(root, branch))
            .Select(heading => near with { InputTangent = heading.Input, Tangent = heading.Move }).ToArray()));

    // The direction of the second coordinate. Beyond a fold nearby there is nothing at rest, so the way along the branch is taken there.
    private Vector Onward()
    {
        var (metric, parameter) = (subspaces.Metric, Problem.Parameter);
        var upward = (0 * near.Position).With(parameter, metric.Scales[parameter]);
        var along = mode is null ? upward : near.Tangent - metric.Dot(near.Tangent, mode) * mode;
        var length = metric.Length(along);
        var isFolding = length > Beside * metric.Length(near.Tangent) && Math.Abs(metric.Dot(along, upward)) < Steep * length;
        return isFolding ? along / length : upward;
    }

    private Outcome<SubspaceRoot> Origin() => mode is null
        ? Saddle.NoCrossing
        : newton.Solve(TargetAt(Vector.Build.Dense(2)), near.Input, ((SlowSubspace)near.Linearisation).Space);

    private Target TargetAt(Vector place)
    {
        var amplitude = Plane.Across(mode!, near.Position, subspaces.Metric);
        return new Target((amplitude.Normal, amplitude.Offset + place[0]), (held.Normal, held.Offset + place[1])) { Slack = mode };
    }

    private Outcome<SubspaceRoot> Solve(Vector place, SubspaceRoot from) => newton.Solve(TargetAt(place), from.Sample, from.Space);

    // The changes of the input and of the position for a small change of the two coordinates.
    private (Vector Input, Vector Move) Toward(SubspaceRoot root, Vector change)
    {
        var misfit = new Misfit(Vector.Build.Dense(1), [-change[0], -change[1]]);
        var weights = new Bordered(root.Space, TargetAt(change)).Solve(misfit).Weights;
        return (root.Space.InputOf(weights), root.Space.MoveOf(weights));
    }

    private Outcome<Saddle> SaddleAt(SubspaceRoot centre, Vector place, double step)
    {
        List<SubspaceRoot> roots = [centre];
        Outcome<double> Rise(double amplitude, double parameter) =>
            Solve(place + Vector.Build.Dense([amplitude, parameter]), centre).Select(root =>
            {
                roots.Add(root);
                return root.Remedy.Slack - centre.Remedy.Slack;
            });
        return Parabola(offset => Rise(offset, 0), step).Then(first => Parabola(offset => Rise(0, offset), step).Then(second =>
            Rise(first.Offset, second.Offset).Select(corner =>
            {
                var mixed = (corner - first.Rise - second.Rise) / (first.Offset * second.Offset);
                var hessian = Matrix.Build.DenseOfRowArrays([first.Bend, mixed], [mixed, second.Bend]);
                var noise = newton.Quotients.Noise + roots.Max(root => root.Unsolved + StaleShare * root.Remedy.Move);
                return Saddle.Of(centre.Remedy.Slack, Vector.Build.Dense([first.Slope, second.Slope]), hessian, noise, step);
            })));
    }

    // The parabola through zero and two more points: one on each side, or both on the side where the bounds leave room.
    private static Outcome<(double Offset, double Rise, double Slope, double Bend)> Parabola(
        Func<double, Outcome<double>> rise, double step)
    {
        var (above, below) = (rise(step), rise(-step));
        var (one, other) = above.Failed ? (-step, -2 * step) : (step, below.Failed ? 2 * step : -step);
        return (above.Failed ? below : above).Then(first => (other == -step ? below : rise(other)).Select(second =>
        {
            var bend = 2 * (second / other - first / one) / (other - one);
            return (one, first, first / one - bend * one / 2, bend);
        }));
    }

    private Outcome<Node> NodeAt(SubspaceRoot centre, Saddle saddle)
    {
        var (input, move) = Toward(centre, saddle.Move);
        var distance = saddle.Gap + saddle.Uncertainty + saddle.Move.L2Norm() + subspaces.Tolerances.Point;
        Vector Reach(int axis) => Toward(centre, Vector.Build.Dense(2).With(axis, 1)).Move.PointwiseAbs();
        var reach = Reach(0) + Reach(1);
        return subspaces.Evaluate(centre.Input + input, near).Select(node => node with
        {
            Approach = Approach.Intersection,
            Position = centre.Position + move,
            Uncertainty = distance * reach + Settled.UncertaintyOf(subspaces, centre, new Bordered(centre.Space, TargetAt(saddle.Move))),
        });
    }
}
