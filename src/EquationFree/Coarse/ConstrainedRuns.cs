using EquationFree.Solving;
using MathNet.Numerics;

namespace EquationFree.Coarse;

/// <summary>
/// Constrained runs (Gear, Kaper, Kevrekidis and Zagaris 2005), which the paper's section 4.1 compares with matching. They hold the
/// observed variables, and choose the others so that their time difference of order m + 1 vanishes. The result is within
/// O(epsilon^(m + 1)) of the slow manifold and no closer, and there are as many unknowns as fast variables.
/// </summary>
/// <param name="Microscopic">A model whose lifting and restriction are the identity, so that x is the whole microscopic state.</param>
/// <param name="Order">The order m, from 0.</param>
/// <param name="Interval">The time between the values that are differenced; about the time scale of the fast variables.</param>
public sealed record ConstrainedRuns(CoarseModel Microscopic, int Order, double Interval)
{
    /// <summary>A microscopic state near the slow manifold that keeps the guess's values at the <paramref name="held"/> indices.</summary>
    public Outcome<double[]> Lift(double[] guess, params int[] held)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Order);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Interval);
        if (held.Any(index => index < 0 || index >= guess.Length))
            throw new ArgumentOutOfRangeException(nameof(held), $"The state has the indices 0 to {guess.Length - 1}.");

        var (size, count) = (guess.Length, Order + 2);
        double Weight(int variable, int sample) =>
            held.Contains(variable) ? (sample == 0 ? 1 : 0) : (sample % 2 == 0 ? 1 : -1) * SpecialFunctions.Binomial(Order + 1, sample);
        var rows = Matrix.Build.Dense(size, size * count, (i, column) => column % size == i ? Weight(i, column / size) : 0);
        var target = guess.Select((value, i) => held.Contains(i) ? value : 0).ToVector();
        var map = Microscopic.Map([.. Enumerable.Range(0, count).Select(k => k * Interval)]);
        return Microscopic.NewtonAt(guess, count)
            .Solve(map, new Equations(rows, target), guess.ToVector())
            .Select(root => root.Sample.Input.ToArray());
    }
}
