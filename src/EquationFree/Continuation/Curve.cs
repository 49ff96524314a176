using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>
/// The equations of a curve of equilibria. Their input is the lifted state followed by the free parameters. Their output is the residual,
/// which is zero on the curve, followed by the position: the healed state and the parameters. Lengths and directions are measured in
/// the position, so they do not change with the lifting or its reference.
/// </summary>
internal record Curve(ImplicitStepper Stepper, double Delta, int Variables, ParameterRange[] Free)
{
    /// <summary>The length of the input, and of the position.</summary>
    public int Size => Variables + Free.Length;

    /// <summary>The length of the residual.</summary>
    public int Conditions => Size - 1;

    public Box Bounds => new(
        [.. Enumerable.Repeat(double.NegativeInfinity, Variables), .. Free.Select(range => range.Lower)],
        [.. Enumerable.Repeat(double.PositiveInfinity, Variables), .. Free.Select(range => range.Upper)]);

    /// <summary>Here the residual is P(t_skip + delta; x) - P(t_skip; x), the paper's F times delta.</summary>
    public virtual BatchMap Map(object? reference) => inputs =>
    {
        var model = Stepper.Model with { Reference = reference };
        var bursts = inputs.Select(input => Free.Index()
            .Aggregate(model, (fixedModel, free) => fixedModel.With(free.Item.Name, input[Variables + free.Index]))
            .BurstOf([.. input.Take(Variables)], [Stepper.HealingTime, Stepper.HealingTime + Delta]));
        return model.Run([.. bursts]).Select(results => results.Zip(inputs, (result, input) =>
        {
            var residual = result.Values[1].Zip(result.Values[0], (stepped, healed) => stepped - healed);
            return new Sample(input, residual.Concat(result.Values[0]).Concat(input.Skip(Variables)).ToVector(), result.State);
        }).ToArray());
    };

    public Vector PositionOf(Vector output) => output.SubVector(Conditions, Size);

    public Matrix HealedSlopes(Matrix jacobian) => jacobian.SubMatrix(Conditions, Variables, 0, Variables);

    /// <summary>Residual zero, and the position on a plane.</summary>
    public Equations On(Plane plane) => new(
        Matrix.Build.DenseIdentity(Conditions).DiagonalStack(plane.Normal.ToRowMatrix()),
        Vector.Build.Dense(Size).With(Conditions, plane.Offset));
}

/// <summary>
/// The equations of a curve of folds in two parameters (the paper's section 6.3, for any number of variables): an equilibrium at which
/// the determinant of dF/dx, taken in healed coordinates, is zero too.
/// </summary>
internal sealed record FoldCurve(ImplicitStepper Stepper, double Delta, int Variables, ParameterRange[] Free, Vector Steps)
    : Curve(Stepper, Delta, Variables, Free)
{
    public override BatchMap Map(object? reference) => inputs =>
    {
        // Each input and its neighbours on both sides in every variable, all in one batch.
        var stencils = inputs.SelectMany(input => Enumerable.Range(0, Variables)
            .SelectMany(i => new[] { input.With(i, input[i] + Steps[i]), input.With(i, input[i] - Steps[i]) }).Prepend(input));
        return base.Map(reference)([.. stencils]).Select(samples => samples.Chunk(2 * Variables + 1).Select(WithDeterminant).ToArray());
    };

    private Sample WithDeterminant(Sample[] stencil)
    {
        var slopes = Matrix.Build.DenseOfColumnVectors(
            stencil.Skip(1).Chunk(2).Select((pair, i) => (pair[0].Output - pair[1].Output) / (2 * Steps[i])));
        var determinant = slopes.Rows(Variables, Variables).Solve(slopes.Rows(0, Variables)).Determinant();
        var output = stencil[0].Output;
        return stencil[0] with { Output = output.Take(Variables).Append(determinant).Concat(output.Skip(Variables)).ToVector() };
    }
}

/// <summary>The positions y with Normal · y = Offset.</summary>
internal sealed record Plane(Vector Normal, double Offset)
{
    /// <summary>The coordinate that the plane holds fixed, if that is all it does.</summary>
    public int? Coordinate { get; private init; }

    public static Plane Fixing(int coordinate, double value, int size) =>
        new(Vector.Build.Dense(size).With(coordinate, 1), value) { Coordinate = coordinate };

    /// <summary>The plane through a point that is perpendicular, in scaled coordinates, to a direction.</summary>
    public static Plane Across(Vector direction, Vector through, Gauge gauge)
    {
        var normal = direction.PointwiseDivide(gauge.Scales).PointwiseDivide(gauge.Scales) / gauge.Length(direction);
        return new Plane(normal, normal.DotProduct(through));
    }

    /// <summary>Removes the round-off from a coordinate that should be exactly the fixed value.</summary>
    public Vector Snap(Vector position) => Coordinate is { } fixedOne ? position.With(fixedOne, Offset) : position;
}
