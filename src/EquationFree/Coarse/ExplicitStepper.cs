namespace EquationFree.Coarse;

/// <summary>
/// The explicit coarse time stepper of the paper's section 4.1, x to P(t_skip + delta; x). It heals only the result, so it keeps the
/// lifting's error however long it heals. It is here for comparison.
/// </summary>
/// <param name="Model">The map P.</param>
/// <param name="HealingTime">The paper's t_skip.</param>
public sealed record ExplicitStepper(CoarseModel Model, double HealingTime)
{
    /// <summary>One step over the time <paramref name="delta"/>.</summary>
    public Outcome<double[]> Step(double[] x, double delta) => Model.Run(x, HealingTime + delta).Select(result => result.Values[0]);
}
