using EquationFree.Continuation.Curves;
using EquationFree.Krylov;
using EquationFree.Solving;

namespace EquationFree.Continuation.Subspaces;

/// <summary>
/// Finds the point at which a branch cuts a plane. Newton's method works in the subspace of the point before. At the solution, one new
/// subspace then serves for the modes, the tangent, and the last Newton step.
/// </summary>
/// <param name="Subspaces">The problem, and how it is differenced.</param>
/// <param name="Plane">The plane.</param>
/// <param name="Careful">Whether to spend centred differences, and to ask more of the leading multiplier and of the last step.</param>
internal sealed record Equilibria(KrylovSubspaces Subspaces, Plane Plane, bool Careful)
{
    /// <summary>The share of its distance from the unit circle to which a careful point has its leading multiplier.</summary>
    private const double CarefulShare = 1e-5;

    /// <summary>
    /// The tangent is wanted to this angle, and its part in the parameter to the second share, since that sign marks folds.
    /// </summary>
    private const double TangentAngle = 2e-3, DriftShare = 0.2;

    /// <summary>No tangent is wanted more finely than this.</summary>
    private const double FinestAngle = 1e-5;

    /// <summary>Unless it is careful, the bound on a point's error may be this many tolerances. The bound is far from sharp.</summary>
    private const double Leeway = 30;

    /// <summary>
    /// The new subspace takes the last step. So unless the point is careful, the old one need only come within so many tolerances.
    /// </summary>
    private const double Approach = 100;

    /// <summary>That step must be within this many tolerances, or the old subspace has misled Newton's method.</summary>
    private const double GreatestCorrection = 5 * Approach;

    /// <summary>The greatest scaled residual that may be left unsolved. It goes into the point's error.</summary>
    private const double GreatestLeftover = 1e-4;

    private Problem Problem => Subspaces.Problem;

    private Target Target => new((Plane.Normal, Plane.Offset));

    private SubspaceNewton Newton(object? reference) =>
        new(Subspaces.Quotients(reference), Subspaces.Tolerances.Point * (Careful ? 1 : Approach));

    /// <summary>Corrects a rough guess of a first point, on a plane that fixes the parameter.</summary>
    public Outcome<Node> First(Vector guess, object? reference) => Solve(Newton(reference), guess, reference, near: null).Then<Node>(node =>
        node.Spectrum.Modes.Any(mode => (mode.Multiplier - 1).Magnitude <= mode.Error)
            ? new Failure(FailureReason.Singular, "a multiplier is 1")
            : node);

    /// <summary>Corrects a guess, with the reference, the subspace and the heading of a node nearby.</summary>
    public Outcome<Node> Near(Vector guess, Node near, bool stayClose)
    {
        var newton = Newton(near.State) with { Seeds = ((SlowSubspace)near.Linearisation).Seeds, StayClose = stayClose };
        return Solve(newton, guess, near.State, near).Then(node => node.IsDecided || !node.Spectrum.IsWhole || Subspaces.IsCentred(Careful)
            ? node
            : (this with { Careful = true }).Near(node.Input, node, stayClose)
                .Select(again => again with { ReferenceShift = node.ReferenceShift + again.ReferenceShift }));
    }

    private Outcome<Node> Solve(SubspaceNewton newton, Vector guess, object? reference, Node? near) =>
        Settled.Find(Subspaces, newton, Target, guess, reference, (near?.Linearisation as SlowSubspace)?.Space).Then(settled =>
        {
            var (root, quotients) = (settled.Root, Subspaces.Quotients(settled.Reference));
            var seeds = near is null
                ? new ModeSearch(quotients, []).Rough(root.Sample).Select(modes => new SlowSubspace(modes).Seeds)
                : new(newton.Seeds);
            var found = seeds.Then(slow => At(root.Sample, settled.Reference, [.. slow, TangentIn(root.Space)]));

            // The solver judged convergence by an old subspace. If the new one disagrees, it gets one more try.
            if (found is { Failed: false, Value: { IsConverged: false } first })
            {
                found = (newton with { Quotients = quotients }).Solve(Target, first.Root.Sample, first.Modes.Space)
                    .Then(again => At(again.Sample, settled.Reference, new SlowSubspace(first.Modes).Seeds));
            }

            return found.Then(solution => ToNode(solution, near))
                .Select(node => node with { ReferenceShift = settled.Shift, Uncertainty = node.Uncertainty + settled.Uncertainty });
        });

    // Moving the plane by one unit moves the solution along the curve.
    private static Remedy Along(Bordered system) => system.Solve(new Misfit(Vector.Build.Dense(1), [-1]));

    private Vector TangentIn(Subspace space) => Along(new Bordered(space, Target)).MoveIn(space);

    private Outcome<Solution> At(Sample sample, object? reference, IReadOnlyList<Vector> seeds)
    {
        var quotients = Subspaces.Quotients(reference, Careful);
        var (misfit, ofTangent, ofStep) = ((Misfit?)null, new Residue(), new Residue());
        IEnumerable<Need> Needs(Subspace space)
        {
            misfit ??= Target.MisfitOf(space, sample);
            var system = new Bordered(space, Target);
            var (tangent, step, gain) = (Along(system), system.Solve(misfit), system.Gain);
            var angle = Math.Clamp(DriftShare * Math.Abs(tangent.Weights[0]) / tangent.Move, FinestAngle, TangentAngle);
            var noise = (space.Noise.PointwiseMultiply(tangent.Weights)).L2Norm();
            yield return ofTangent.Renew(space, Math.Max(angle * tangent.Move / gain, noise), tangent.Leftover);
            var allowed = Math.Max(Subspaces.Tolerances.Point * (Careful ? 1 : Leeway) / gain, quotients.Noise);
            yield return ofStep.Renew(space, allowed, step.Leftover);
        }

        var search = new ModeSearch(quotients, seeds) { Further = Needs };
        return (Careful ? search with { LeadingShare = CarefulShare, SeeksSlowest = true } : search).At(sample).Select(modes =>
        {
            var system = new Bordered(modes.Space, Target);
            var step = system.Solve(misfit!);
            var noise = Solving.Newton.NoiseMargin * quotients.Noise;
            var isConverged = step.Move <= Math.Max(GreatestCorrection * Subspaces.Tolerances.Point, system.Gain * noise)
                && ofStep.Bound <= GreatestLeftover + noise;
            return new Solution(new SubspaceRoot(sample, modes.Space, step, ofStep.Bound), modes, system, isConverged);
        });
    }

    // The node, with the last Newton step applied to first order, and its tangent on the side of that of a node nearby.
    private Outcome<Node> ToNode(Solution solution, Node? near)
    {
        if (!solution.IsConverged)
            return new Failure(FailureReason.NotConverged, "Newton's method stopped short of the curve");
        var (space, metric, along) = (solution.Modes.Space, Subspaces.Metric, Along(solution.System));
        var (root, move) = (solution.Root, along.MoveIn(space));
        var length = metric.Length(move) * (near is not null && metric.Dot(move, near.Tangent) < 0 ? -1 : 1);
        if (!root.Remedy.Weights.IsFinite() || !double.IsFinite(length) || length == 0)
            return new Failure(FailureReason.Singular, "the Jacobian is singular");

        var (position, tangent) = (Plane.Snap(Problem.Bounds.Clamp(root.Position)), move / length);
        var spectrum = SlowSubspace.SpectrumOf(solution.Modes, root.Remedy.Move);
        var (orientation, drift) = (Problem.OrientationOf(spectrum, tangent, metric), Problem.DriftOf(tangent));
        var signature = new Signature(drift, orientation > 0, spectrum.Unstable);
        return new Node
        {
            Lineariser = Subspaces,
            Linearisation = new SlowSubspace(solution.Modes),
            Plane = Plane,
            Input = Problem.Bounds.Clamp(root.Input.With(Problem.Parameter, position[Problem.Parameter])),
            Position = position,
            State = root.Sample.State,
            Tangent = tangent,
            InputTangent = along.InputIn(space) / length,
            Orientation = orientation,
            Spectrum = spectrum,
            Uncertainty = Settled.UncertaintyOf(Subspaces, root, solution.System),
            ReferenceShift = 0 * position,

            // Modes that may be missing say nothing of bifurcations, and only a turn can be seen.
            Signature = spectrum.IsWhole || near is null ? signature : near.Signature with { Drift = drift },
        };
    }

    private sealed record Solution(SubspaceRoot Root, SlowModes Modes, Bordered System, bool IsConverged);
}
