using EquationFree.Solving;

namespace EquationFree.Krylov;

/// <summary>A solution in a subspace.</summary>
/// <param name="Sample">The last iterate.</param>
/// <param name="Space">The solver's last estimate of the derivative.</param>
/// <param name="Remedy">The step that it would have taken next.</param>
/// <param name="Unsolved">How much of what that step leaves over can act on slow modes.</param>
internal sealed record SubspaceRoot(Sample Sample, Subspace Space, Remedy Remedy, double Unsolved)
{
    /// <summary>The input after that step.</summary>
    public Vector Input => Sample.Input + Remedy.InputIn(Space);

    /// <summary>The healed state and the parameters after that step.</summary>
    public Vector Position => Sample.Output.SubVector(Space.Variables, Sample.Input.Count) + Remedy.MoveIn(Space);
}

/// <summary>
/// Newton's method with steps from a subspace that grows by its own residual. It starts from the subspace of a point nearby, keeps that
/// up to date by Broyden's rule, and measures anew only if that fails. A step counts as progress if it misses its aim by
/// less than half its length.
/// </summary>
/// <param name="Quotients">The map, and how its derivatives are taken.</param>
/// <param name="Tolerance">A point is a solution if the next step would move the healed state by no more than this scaled length.</param>
internal sealed record SubspaceNewton(Directional Quotients, double Tolerance)
{
    /// <summary>The share of the residual that a step may leave: from a good guess, and from a rough one, which needs its true direction.</summary>
    private const double CloseForcing = 0.05, RoughForcing = 1e-3;

    /// <summary>The residual is not reduced below this share of the tolerance, nor the step below this share of what it leaves over.</summary>
    private const double Enough = 0.1;

    /// <summary>The subspace stops growing when so many directions have left more than this share of the residual.</summary>
    private const int Patience = 20;

    private const double Stalled = 0.9;

    /// <summary>A step that makes no progress even when cut to this share points the wrong way.</summary>
    private const double LeastDamping = 1.0 / 64;

    /// <summary>A step makes slow progress if the next is longer than this share of it.</summary>
    private const double Crawl = 0.6;

    /// <summary>A secant from a residual of fewer noises than this would spoil the subspace.</summary>
    private const double SecantMargin = 30;

    /// <summary>Twice what a well-behaved solve from a rough guess takes.</summary>
    private const int MaxIterations = 40;

    /// <summary>Directions of the variables with which a new subspace starts: those of the slow modes, if they are known.</summary>
    public IReadOnlyList<Vector> Seeds { get; init; } = [];

    /// <summary>Whether to give up, undamped, when a step from a new subspace fails. That keeps it from wandering to another root.</summary>
    public bool StayClose { get; init; }

    /// <summary>Modes that healing all but wipes out converge slowly. Slow progress ends the solve once the steps are this short.</summary>
    public double Harmless { get; init; } = 1e-5;

    public Outcome<SubspaceRoot> Solve(Target target, Vector guess, Subspace? known) =>
        Quotients.Map.At(Quotients.Bounds.Clamp(guess)).Then(start => Solve(target, start, known));

    public Outcome<SubspaceRoot> Solve(Target target, Sample sample, Subspace? known)
    {
        var (space, damping, fresh, renewed, lastMove) = (known?.Copy(), 1.0, false, false, double.PositiveInfinity);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (space is null)
                (space, fresh, renewed) = (new Subspace(Quotients.Scales, Quotients.Layout.Count), true, true);
            var grown = Grown(space, target, sample);
            if (grown.Failed)
                return grown.Failure;
            var (system, step, residual, unsolved) = grown.Value;
            if (!step.Weights.IsFinite())
                return new Failure(FailureReason.Singular, "the Jacobian is singular");
            var root = new SubspaceRoot(sample, space, step, unsolved);
            var isCrawling = step.Move <= Harmless && (step.Move > Crawl * lastMove || step.Move < Enough * step.Leftover.L2Norm());
            if (step.Move <= Tolerance || isCrawling || (iteration > 0 && residual <= Quotients.Noise))
                return root;

            var wanted = sample.Input + damping * space.InputOf(step.Weights);
            var trial = Quotients.Map.At(Quotients.Bounds.Clamp(wanted));
            if (!trial.Failed && IsProgress(system, step, target.MisfitOf(space, sample), target.MisfitOf(space, trial.Value), damping))
            {
                if (residual > SecantMargin * Quotients.Noise && trial.Value.Input.Equals(wanted))
                    space.Learn(damping * step.Weights, trial.Value.Output - sample.Output);
                lastMove = damping < 1 ? double.PositiveInfinity : step.Move;
                (sample, fresh, damping) = (trial.Value, false, Math.Min(1, 2 * damping));
            }
            else if (residual <= Newton.NoiseMargin * Quotients.Noise || (renewed && step.Move <= Harmless))
            {
                return root;
            }
            else if (fresh ? StayClose || damping <= LeastDamping : StayClose && (renewed || trial.Failed))
            {
                return trial.Failure ?? Stall(step, wanted);
            }
            else if (fresh)
            {
                damping /= 2;
            }
            else
            {
                (space, lastMove) = (null, double.PositiveInfinity);
            }
        }

        return new Failure(FailureReason.NotConverged, $"Newton's method did not converge in {MaxIterations} iterations");
    }

    // What the step was never going to remove is not held against it.
    private bool IsProgress(Bordered system, Remedy step, Misfit before, Misfit after, double damping)
    {
        var surprise = system.Solve(system.Unforeseen(before, damping * step.Weights, after));
        return surprise.Move + Math.Max(0, surprise.Leftover.L2Norm() - Quotients.Noise) <= damping / 2 * step.Move;
    }

    private Failure Stall(Remedy step, Vector wanted) =>
        (Quotients.Bounds.Clamp(wanted) - wanted).PointwiseDivide(Quotients.Scales).L2Norm() <= Tolerance
            ? new Failure(FailureReason.NotConverged, Invariant($"Newton's method stalled at a step of {step.Move:g2} of the scales"))
            : new Failure(FailureReason.OutOfBounds, "Newton's method was led beyond the bounds");

    // Adds directions until the step leaves little of the residual, or no more will help.
    private Outcome<(Bordered System, Remedy Step, double Residual, double Unsolved)> Grown(Subspace space, Target target, Sample sample)
    {
        var misfit = target.MisfitOf(space, sample);
        if (space.Count == 0 && Seeded(space, sample, misfit).Failure is { } failure)
            return failure;

        var residual = Size(space, target, misfit);
        var (residue, least) = (new Residue(), Math.Max(Enough * Tolerance, Quotients.Noise));
        for (var history = new List<double>(); ;)
        {
            var system = new Bordered(space, target);
            var step = system.Solve(misfit);
            var wanted = Math.Max((StayClose ? CloseForcing : RoughForcing) * Math.Min(residual, step.Move), least + Residue.Leak * step.Leftover.L2Norm());
            var need = residue.Renew(space, wanted, step.Leftover);
            history.Add(residue.Size);
            var isStuck = history.Count > Patience && history[^1] > Stalled * history[^(Patience + 1)];
            var added = need.IsOpen && !isStuck ? space.Extend(Quotients, sample, need.Directions) : 0;
            if (added.Failed)
                return added.Failure;
            if (added.Value == 0)
                return (system, step, residual, residue.Bound);
        }
    }

    // The residual may be exactly zero, and a subspace needs some direction.
    private Outcome<int> Seeded(Subspace space, Sample sample, Misfit misfit)
    {
        var first = misfit.Residual.L2Norm() > 0 ? misfit.Residual : space.Absorb(Quotients.Scales);
        return space.Extend(Quotients, sample, [.. Seeds.Select(space.Absorb), first]);
    }

    // The residual beside the free direction, and the distances from the planes.
    private static double Size(Subspace space, Target target, Misfit misfit)
    {
        var slack = target.Slack is null ? null : space.Absorb(target.Slack).Normalize(2);
        var residual = space.Padded(misfit.Residual);
        var offPlanes = target.Planes.Select((plane, k) => Math.Abs(misfit.OffPlanes[k]) / plane.Normal.PointwiseMultiply(space.Scales).L2Norm());
        return (slack is null ? residual : residual - slack * (slack * residual)).L2Norm() + offPlanes.Sum();
    }
}
