using EquationFree.Coarse;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation;

/// <summary>Finds the point at which a curve cuts a plane, and linearises the curve there.</summary>
internal sealed record Corrector(Curve Curve, Gauge Gauge)
{
    /// <summary>Whether to spend centred differences on the Jacobian, as locating a special point needs.</summary>
    public bool SecondOrder { get; init; }

    private Matrix PositionRows => Matrix.Build.Dense(Curve.Size, Curve.Conditions).Append(Matrix.Build.DenseIdentity(Curve.Size));

    /// <summary>Corrects a good guess, with the reference, the Jacobian and the heading of a node nearby.</summary>
    public Outcome<Node> Solve(Plane plane, Vector guess, Node near) =>
        Solve(Gauge.Newton() with { StayClose = true, MaxIterations = 12 }, plane, guess, near.State, near.Jacobian, near.Tangent);

    /// <summary>Corrects a rough guess. With no heading, the tangent is the one along which the last parameter grows.</summary>
    public Outcome<Node> Search(Plane plane, Vector guess, object? reference, Vector? heading = null, Matrix? estimate = null) =>
        Solve(Gauge.Newton(), plane, guess, reference, estimate, heading);

    /// <summary>Matches the restriction: the input near the guess that heals to a position.</summary>
    public Outcome<Root> Match(Vector position, Vector guess, object? reference, double tolerance) =>
        (Gauge.Newton() with { Tolerance = tolerance }).Solve(Curve.Map(reference), new Equations(PositionRows, position), guess);

    // The node for a solution, whose residual is then corrected to first order.
    private Outcome<Node> Linearise(Plane plane, Sample sample, Matrix jacobian, Vector? heading)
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
        if (size > (Gauge.Newton().IsWithinNoise(equations, sample, Newton.NoiseMargin) ? 0.1 : 10 * Gauge.Options.Tolerance))
            return new Failure(FailureReason.NotConverged, Invariant($"the point is still {size:g2} of the scales from the curve"));

        var input = Gauge.Bounds.Clamp(sample.Input + correction);
        var position = plane.Snap(Gauge.Bounds.Clamp(Curve.PositionOf(sample.Output) + moves * correction));
        var orientation = bordered.Determinant * length / moves.Determinant();
        var drift = (moves * tangent / length).MapIndexed((i, value) => i < Curve.Variables ? 0 : value);
        var response = moves * sensitivity * equations.Rows - PositionRows;
        var doubt = (response.PointwiseAbs() * Gauge.Noise).PointwiseMaximum((moves * correction).PointwiseAbs());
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
            Slip = Vector.Build.Dense(Curve.Size),
            Signature = new Signature(drift, orientation > 0, multipliers.Count(multiplier => multiplier.Magnitude >= 1)),
        });
    }

    private Outcome<Node> Solve(Newton newton, Plane plane, Vector guess, object? reference, Matrix? estimate, Vector? heading) =>
        SettledRoot.Find(Curve, Gauge, newton, Curve.On(plane), guess, reference, estimate)
            .Then(root => Gauge.Stencil(SecondOrder).Jacobian(Curve.Map(root.Reference), root.Sample)
                .Then(jacobian => Linearise(plane, root.Sample, jacobian, heading))
                .Select(node => node with { Slip = root.Slip, Uncertainty = node.Uncertainty + root.Doubt }));

    private Vector NullDirection(Matrix slopes)
    {
        var scaled = (slopes * Matrix.Build.DiagonalOfDiagonalVector(Gauge.Scales)).NormalizeRows(2);
        var direction = scaled.IsFinite() ? scaled.Svd().VT.Row(Curve.Conditions).PointwiseMultiply(Gauge.Scales) : Gauge.Scales;
        return direction[Curve.Conditions] < 0 ? -direction : direction;
    }

    public Outcome<Complex[]> Multipliers(Matrix jacobian) => Curve is FoldCurve
        ? Array.Empty<Complex>()
        : CoarseEquilibrium.MultipliersOf(
            Curve.HealedSlopes(jacobian), Curve.HealedSlopes(jacobian) + jacobian.SubMatrix(0, Curve.Variables, 0, Curve.Variables), Gauge.Scales);

    // The multipliers are 1 + eig(dP/dx⁻¹ dF/dx), and a quotient of F has the noise of F over its step.
    private double Resolution(Matrix jacobian)
    {
        var noise = Curve.HealedSlopes(jacobian).Inverse().PointwiseAbs() * Gauge.Noise.SubVector(0, Curve.Variables);
        return 1.5 * noise.ScaledNorm(Gauge.Scales.SubVector(0, Curve.Variables)) / Gauge.DifferenceStep(SecondOrder);
    }
}
