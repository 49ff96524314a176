using EquationFree.Coarse;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation;

/// <summary>Finds the point at which a curve cuts a plane, and linearises the curve there.</summary>
internal sealed record Corrector(Curve Curve, Gauge Gauge)
{
    private const int MaxRenewals = 6;

    /// <summary>Whether to spend centred differences on the Jacobian, as locating a special point needs.</summary>
    public bool SecondOrder { get; init; }

    /// <summary>Corrects a good guess, with the reference, the Jacobian and the heading of a node nearby.</summary>
    public Outcome<Node> Solve(Plane plane, Vector guess, Node near) =>
        Solve(Gauge.Newton() with { StayClose = true, MaxIterations = 12 }, plane, guess, near.State, near.Jacobian, near.Tangent);

    /// <summary>Corrects a rough guess. With no heading, the tangent is the one along which the last parameter grows.</summary>
    public Outcome<Node> Search(Plane plane, Vector guess, object? reference, Vector? heading = null) =>
        Solve(Gauge.Newton(), plane, guess, reference, null, heading);

    /// <summary>Matches the restriction: the input near the guess that heals to a position.</summary>
    public Outcome<Sample> Match(Vector position, Vector guess, object? reference, double tolerance)
    {
        var rows = Matrix.Build.Dense(Curve.Size, Curve.Conditions).Append(Matrix.Build.DenseIdentity(Curve.Size));
        return (Gauge.Newton() with { Tolerance = tolerance })
            .Solve(Curve.Map(reference), new Equations(rows, position), guess).Select(root => root.Sample);
    }

    /// <summary>The node for a solution, whose residual is then corrected to first order.</summary>
    public Outcome<Node> Linearise(Plane plane, Sample sample, Matrix jacobian, Vector? heading)
    {
        var moves = jacobian.Rows(Curve.Conditions, Curve.Size);
        var equations = Curve.On(plane);
        var sensitivity = (equations.Rows * jacobian).Inverse();
        var correction = -(sensitivity * equations.Residual(sample));

        heading ??= moves * NullDirection(jacobian.Rows(0, Curve.Conditions));
        var bordered = (Curve.On(Plane.Across(heading, heading, Gauge)).Rows * jacobian).LU();
        var tangent = bordered.Solve(Vector.Build.Dense(Curve.Size).With(Curve.Conditions, 1));
        var length = Gauge.Length(moves * tangent);
        if (!correction.IsFinite() || !double.IsFinite(length) || length == 0)
            return new Failure(FailureReason.Singular, "the Jacobian is singular");

        // The solver judged convergence by an estimated Jacobian; this one is fresh.
        var size = correction.ScaledNorm(Gauge.Scales);
        if (size > (Gauge.Newton().IsWithinNoise(equations, sample, 1) ? 0.1 : 10 * Gauge.Options.Tolerance))
            return new Failure(FailureReason.NotConverged, Invariant($"the point is still {size:g2} of the scales from the curve"));

        var input = Gauge.Bounds.Clamp(sample.Input + correction);
        var position = plane.Snap(Gauge.Bounds.Clamp(Curve.PositionOf(sample.Output) + moves * correction));
        var orientation = bordered.Determinant * length / moves.Determinant();
        var drift = (moves * tangent / length).MapIndexed((i, value) => i < Curve.Variables ? 0 : value);
        var response = moves * sensitivity * equations.Rows - Matrix.Build.Dense(Curve.Size, Curve.Conditions).Append(Matrix.Build.DenseIdentity(Curve.Size));
        var doubt = response.PointwiseAbs() * Gauge.Noise + (moves * correction).PointwiseAbs() * (Gauge.IsNoisy ? 0 : 1);
        return Multipliers(jacobian).Select(multipliers => new Node
        {
            Curve = Curve,
            Gauge = Gauge,
            Plane = plane,
            Input = input.MapIndexed((i, value) => i < Curve.Variables ? value : position[i]),
            Position = position,
            Jacobian = jacobian,
            State = sample.State,
            InputTangent = tangent / length,
            Orientation = orientation,
            Multipliers = multipliers,
            Resolution = Resolution(jacobian),
            Uncertainty = doubt,
            Signature = new Signature(drift, orientation > 0, multipliers.Count(multiplier => multiplier.Magnitude >= 1)),
        });
    }

    // A lifting that leans on a reference makes a solution depend on where the reference came from. So each solution's own end state
    // becomes the reference, until that no longer moves it. The result then does not depend on the step that led to it.
    private Outcome<Node> Solve(Newton newton, Plane plane, Vector guess, object? reference, Matrix? estimate, Vector? heading)
    {
        var equations = Curve.On(plane);
        var rough = newton with { Tolerance = Math.Max(newton.Tolerance, Gauge.Options.ReferenceTolerance / 4) };
        var root = (reference is null ? newton : rough).Solve(Curve.Map(reference), equations, guess, estimate);
        var moved = Vector.Build.Dense(Curve.Size);
        for (var renewal = 1; !root.Failed && root.Value.Sample.State is { } state; renewal++)
        {
            var (before, jacobian) = root.Value;
            var step = -(equations.Rows * jacobian).Solve(equations.Residual(before));
            root = rough.Solve(Curve.Map(reference = state), equations, before.Input + step, jacobian);
            if (root.Failed)
                break;
            moved = Estimate(equations, root.Value) - Estimate(equations, new Root(before, jacobian));
            if (renewal == MaxRenewals || Gauge.Length(moved) <= Math.Max(Gauge.Options.ReferenceTolerance, 3 * Gauge.Level))
                break;
        }

        var map = Curve.Map(reference);
        return root.Then(rootSoFar => newton.Solve(map, equations, rootSoFar.Sample, rootSoFar.Jacobian))
            .Then(solution => Gauge.Stencil(SecondOrder).Jacobian(map, solution.Sample)
                .Then(jacobian => Linearise(plane, solution.Sample, jacobian, heading)))
            .Select(node => node with { Uncertainty = node.Uncertainty + moved.PointwiseAbs() });
    }

    // The position after one more Newton step.
    private Vector Estimate(Equations equations, Root root) =>
        Curve.PositionOf(root.Sample.Output - root.Jacobian * (equations.Rows * root.Jacobian).Solve(equations.Residual(root.Sample)));

    private Vector NullDirection(Matrix slopes)
    {
        var scaled = (slopes * Matrix.Build.DiagonalOfDiagonalVector(Gauge.Scales)).NormalizeRows(2);
        var direction = scaled.IsFinite() ? scaled.Svd().VT.Row(Curve.Conditions).PointwiseMultiply(Gauge.Scales) : Gauge.Scales;
        return direction[Curve.Conditions] < 0 ? -direction : direction;
    }

    private Matrix HealedSlopes(Matrix jacobian) => jacobian.SubMatrix(Curve.Conditions, Curve.Variables, 0, Curve.Variables);

    public Outcome<Complex[]> Multipliers(Matrix jacobian) => Curve is FoldCurve
        ? Array.Empty<Complex>()
        : CoarseEquilibrium.MultipliersOf(
            HealedSlopes(jacobian), HealedSlopes(jacobian) + jacobian.SubMatrix(0, Curve.Variables, 0, Curve.Variables), Gauge.Scales);

    // The multipliers are 1 + eig(dP/dx⁻¹ dF/dx), and a quotient of F has the noise of F over its step.
    private double Resolution(Matrix jacobian)
    {
        var noise = HealedSlopes(jacobian).Inverse().PointwiseAbs() * Gauge.Noise.SubVector(0, Curve.Variables);
        return 1.5 * noise.ScaledNorm(Gauge.Scales.SubVector(0, Curve.Variables)) / Gauge.DifferenceStep(SecondOrder);
    }
}
