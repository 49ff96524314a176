namespace EquationFree.Solving;

/// <summary>The equations Rows · output + InputRows · input = Target on a map.</summary>
internal sealed record Equations(Matrix Rows, Vector Target)
{
    /// <summary>Null where the equations are on the output alone.</summary>
    public Matrix? InputRows { get; init; }

    public Vector Residual(Sample sample) => Rows * sample.Output - (InputRows is null ? Target : Target - InputRows * sample.Input);

    /// <summary>The derivative of the residual, given that of the map.</summary>
    public Matrix Slopes(Matrix jacobian) => InputRows is null ? Rows * jacobian : Rows * jacobian + InputRows;
}

/// <summary>A solution, with the solver's last estimate of the derivative of the map's whole output.</summary>
internal sealed record Root(Sample Sample, Matrix Jacobian);

/// <summary>
/// Newton's method with Broyden's updates. A step counts as progress if the next one would be shorter (Deuflhard's natural
/// monotonicity test), which does not depend on how the equations are scaled.
/// </summary>
/// <param name="Stencil">How derivatives are taken, and the bounds that no iterate leaves.</param>
/// <param name="Scales">The size of a significant change in each unknown.</param>
/// <param name="Tolerance">A point is a solution if the next step, in units of the scales, would be no longer than this.</param>
internal sealed record Newton(Stencil Stencil, Vector Scales, double Tolerance)
{
    /// <summary>Noise is only estimated, so an iteration that makes no progress within this multiple of it has converged too.</summary>
    public const double NoiseMargin = 4;

    /// <summary>The relative error allowed for in a computed value: two units in the last place.</summary>
    public const double RoundOff = 4.5e-16;

    /// <summary>A step that makes no progress even when cut to this share points the wrong way.</summary>
    private const double LeastDamping = 1.0 / 256;

    /// <summary>A secant from a residual of fewer noises than this would spoil the Jacobian.</summary>
    private const double SecantMargin = 30;

    /// <summary>The noise in each output of the map. A point is also a solution if its residual is within that noise.</summary>
    public Vector? Noise { get; init; }

    public int MaxIterations { get; init; } = 60;

    /// <summary>
    /// Whether to give up when a step does not halve the distance, after renewing the Jacobian at most once and with no damping.
    /// That keeps the solver from wandering to another root.
    /// </summary>
    public bool StayClose { get; init; }

    /// <summary>Solves the equations from a guess, and from an estimate of the map's Jacobian if there is one.</summary>
    public Outcome<Root> Solve(BatchMap map, Equations equations, Vector guess, Matrix? jacobian = null) =>
        map.At(Clamp(guess)).Then(start => Solve(map, equations, start, jacobian));

    /// <summary>Solves the equations from a point where the map has been evaluated.</summary>
    public Outcome<Root> Solve(BatchMap map, Equations equations, Sample sample, Matrix? jacobian = null)
    {
        var (damping, fresh, renewed) = (1.0, false, false);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (jacobian is null)
            {
                var differences = Stencil.Jacobian(map, sample);
                if (differences.Failed)
                    return differences.Failure;
                (jacobian, fresh, renewed) = (differences.Value, true, true);
            }

            var factors = equations.Slopes(jacobian).LU();
            var step = -factors.Solve(equations.Residual(sample));
            var size = step.ScaledNorm(Scales);
            if (!double.IsFinite(size))
                return new Failure(FailureReason.Singular, "the Jacobian is singular");
            if (size <= Tolerance || IsWithinNoise(equations, sample, 1))
                return new Root(sample, jacobian);

            var wanted = sample.Input + damping * step;
            var trial = map.At(Clamp(wanted));
            if (!trial.Failed && (IsWithinNoise(equations, trial.Value, 1)
                || factors.Solve(equations.Residual(trial.Value)).ScaledNorm(Scales) <= (1 - damping / 2) * size))
            {
                jacobian = IsWithinNoise(equations, sample, SecantMargin) ? jacobian : Broyden(jacobian, sample, trial.Value);
                (sample, fresh, damping) = (trial.Value, false, Math.Min(1, 2 * damping));
            }
            else if (IsWithinNoise(equations, sample, NoiseMargin))
            {
                return new Root(sample, jacobian);
            }
            else if (fresh ? StayClose || damping <= LeastDamping : StayClose && (renewed || trial.Failed))
            {
                return trial.Failure ?? ((Clamp(wanted) - wanted).ScaledNorm(Scales) <= Tolerance
                    ? new Failure(FailureReason.NotConverged, Invariant($"Newton's method stalled at a step of {size:g2} of the scales"))
                    : new Failure(FailureReason.OutOfBounds, "Newton's method was led beyond the bounds"));
            }
            else if (fresh)
            {
                damping /= 2;
            }
            else
            {
                jacobian = null;
            }
        }

        return new Failure(FailureReason.NotConverged, $"Newton's method did not converge in {MaxIterations} iterations");
    }

    /// <summary>Whether each residual is within a multiple of what noise and round-off in the output can cause.</summary>
    public bool IsWithinNoise(Equations equations, Sample sample, double multiple)
    {
        var noise = sample.Output.PointwiseAbs() * RoundOff;
        var allowed = equations.Rows.PointwiseAbs() * (Noise is null ? noise : noise + Noise);
        return equations.Residual(sample).Zip(allowed).All(pair => Math.Abs(pair.First) <= multiple * pair.Second);
    }

    private Vector Clamp(Vector point) => Stencil.Bounds?.Clamp(point) ?? point;

    // The least change to the Jacobian, in scaled unknowns, that reproduces the last secant (Broyden 1965).
    private Matrix Broyden(Matrix jacobian, Sample from, Sample to)
    {
        var move = to.Input - from.Input;
        var weighted = move.PointwiseDivide(Scales).PointwiseDivide(Scales);
        return jacobian + (to.Output - from.Output - jacobian * move).OuterProduct(weighted / weighted.DotProduct(move));
    }
}
