using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>The scales and the noise near a point of a curve, and the difference steps and the solver that follow from them.</summary>
/// <param name="Scales">The size of a significant change in each coordinate.</param>
/// <param name="Noise">Three standard deviations of the roughness of each output.</param>
/// <param name="Bounds">Where the simulator may be asked.</param>
/// <param name="Options">The user's settings.</param>
internal sealed record Gauge(Vector Scales, Vector Noise, Box Bounds, ContinuationOptions Options)
{
    /// <summary>The scaled move of the input that changes the output by as much as its noise does.</summary>
    public double Level { get; init; }

    /// <summary>A bound on the variables' difference step, where the residual bends more sharply than the scales suggest.</summary>
    public double LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>Whether one-sided differences would keep fewer than about three digits.</summary>
    public bool IsNoisy => Level > 1e-7;

    public double Length(Vector vector) => vector.PointwiseDivide(Scales).L2Norm();

    public double Dot(Vector left, Vector right) => left.PointwiseDivide(Scales).DotProduct(right.PointwiseDivide(Scales));

    public double Angle(Vector left, Vector right) => Math.Acos(Math.Clamp(Dot(left, right) / (Length(left) * Length(right)), -1, 1));

    /// <summary>The scaled step of a difference quotient in a variable.</summary>
    public double DifferenceStep(bool secondOrder) => Math.Min(BalancedStep(secondOrder), LongestStep);

    public Stencil Stencil(bool secondOrder = false)
    {
        // Only parameters have bounds.
        var steps = Scales.MapIndexed((i, scale) =>
            scale * (double.IsFinite(Bounds.Lower[i]) ? BalancedStep(secondOrder) : DifferenceStep(secondOrder)));
        return new Stencil(steps, secondOrder || IsNoisy || Options.DifferenceStep > 1e-4, Bounds);
    }

    public Newton Newton() => new(Stencil(), Scales, Options.Tolerance) { Noise = Noise, MaxIterations = 30 };

    /// <summary>This gauge with the level that its noise has against a Jacobian of the output.</summary>
    public Gauge Against(Matrix jacobian)
    {
        var gains = jacobian.EnumerateRows().Select(row => row.PointwiseMultiply(Scales).L2Norm());
        return this with { Level = Noise.Zip(gains, (noise, gain) => gain > 0 ? noise / gain : 0).Max() };
    }

    // The step at which a quotient's noise balances its truncation error, for derivatives of the size that the scales suggest.
    private double BalancedStep(bool secondOrder) => Math.Min(0.15, Options.DifferenceStep
        ?? (secondOrder || IsNoisy ? Math.Max(1e-4, 0.7 * Math.Cbrt(Level)) : Math.Max(1e-6, Math.Sqrt(Level))));
}
