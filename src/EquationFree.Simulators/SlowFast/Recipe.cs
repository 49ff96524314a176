namespace EquationFree.Simulators.SlowFast;

/// <summary>All that defines a <see cref="RandomSystem"/>. It prints as the C# that makes it.</summary>
/// <param name="Slow">The number of slow variables.</param>
/// <param name="Fast">The number of fast variables.</param>
/// <param name="Oscillates">Whether the leading fast eigenvalues are a complex pair, which takes two fast variables.</param>
/// <param name="Gap">The paper's K0: minus the largest real part of a fast eigenvalue.</param>
/// <param name="Epsilon">The slow rates as a share of the gap, at most.</param>
/// <param name="Nonlinearity">From 0 to 1: how much the slow flow, manifold, fibres, restriction and lifting's slow part are bent.</param>
/// <param name="Seed">The seed of all coefficients.</param>
internal sealed record Recipe(int Slow, int Fast, bool Oscillates, double Gap, double Epsilon, double Nonlinearity, int Seed)
{
    public static Recipe Draw(Random random)
    {
        double LogUniform(double lower, double upper) => lower * Math.Pow(upper / lower, random.NextDouble());
        var fast = random.Next(1, 7);
        return new Recipe(
            random.Next(1, 4),
            fast,
            Oscillates: fast > 1 && random.Next(2) == 0,
            Gap: Math.Round(LogUniform(0.2, 5), 2),
            Epsilon: Math.Round(LogUniform(0.001, 0.02), 4),
            Nonlinearity: Math.Round(random.Uniform(0.3, 1), 1),
            random.Next(1_000_000));
    }

    public override string ToString() =>
        Invariant($"new Recipe(Slow: {Slow}, Fast: {Fast}, Oscillates: {(Oscillates ? "true" : "false")}, Gap: {Gap}, ")
        + Invariant($"Epsilon: {Epsilon}, Nonlinearity: {Nonlinearity}, Seed: {Seed})");
}
