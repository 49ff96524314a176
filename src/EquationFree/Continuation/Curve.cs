using EquationFree.Coarse;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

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

    /// <summary>The matrix that picks the position from an output.</summary>
    public Matrix PositionRows => Matrix.Build.Dense(Size, Conditions).Append(Matrix.Build.DenseIdentity(Size));

    public Vector PositionOf(Vector output) => output.SubVector(Conditions, Size);

    public Matrix HealedSlopes(Matrix jacobian) => jacobian.SubMatrix(Conditions, Variables, 0, Variables);

    public virtual Outcome<Complex[]> Multipliers(Matrix jacobian, Vector scales) => CoarseEquilibrium.MultipliersOf(
        HealedSlopes(jacobian), HealedSlopes(jacobian) + jacobian.SubMatrix(0, Variables, 0, Variables), scales);

    /// <summary>Residual zero, and the position on a plane.</summary>
    public Equations On(Plane plane) => new(
        Matrix.Build.DenseIdentity(Conditions).DiagonalStack(plane.Normal.ToRowMatrix()),
        Vector.Build.Dense(Size).With(Conditions, plane.Offset));
}
