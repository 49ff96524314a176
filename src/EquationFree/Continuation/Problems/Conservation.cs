using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Problems;

/// <summary>
/// Conserved quantities make equilibria come in families, and the Jacobian singular. The drift has no part along them, so their excess
/// over the starting values can be subtracted from it: the sum is zero only where both are, and the equations are regular again.
/// </summary>
internal sealed class Conservation
{
    /// <summary>A weight is rounded to a whole number of these, if it is one within its error, as in a chemical balance.</summary>
    private const double WeightUnit = 1.0 / 12;

    private readonly Matrix weights, restoring;
    private readonly Vector start;
    private readonly double weightError;

    /// <param name="scaledWeights">A row of weights for each quantity, for variables in units of their scales.</param>
    /// <param name="error">The error of those weights.</param>
    /// <param name="scales">The scales of the variables.</param>
    /// <param name="start">The healed state whose values are held.</param>
    public Conservation(Matrix scaledWeights, double error, Vector scales, Vector start)
    {
        var reduced = Reduced(scaledWeights, scales, error);
        (weights, this.start) = (reduced.Weights, start);
        weightError = reduced.AreRound ? 0 : error;
        var scaled = weights.MapIndexed((_, i, weight) => weight * scales[i]);
        restoring = scaled.TransposeAndMultiply(scaled).Solve(scaled).Transpose().MapIndexed((i, _, value) => value * scales[i]);
        Quantities = [.. weights.EnumerateRows().Select(row => new ConservedQuantity([.. row], row * start))];
    }

    public IReadOnlyList<ConservedQuantity> Quantities { get; }

    /// <summary>The derivative of <see cref="Excess"/>.</summary>
    public Matrix Projection => restoring * weights;

    /// <summary>The least change of a healed state that accounts for its quantities' differing from their starting values.</summary>
    public Vector Excess(Vector healed) => restoring * (weights * (healed - start));

    /// <summary>An error in the weights matters more, the further a node lies from the start.</summary>
    public Vector Inexactness(Node node) => node.Metric.Scales * (weightError * start.Select((value, i) =>
        Math.Abs(node.Position[i] - value) / node.Metric.Scales[i]).Sum());

    // Gauss-Jordan elimination, so that each quantity has a variable of its own with weight 1, and as few others as may be.
    private static (Matrix Weights, bool AreRound) Reduced(Matrix scaled, Vector scales, double error)
    {
        var (rows, pivots) = (scaled.ToRowArrays().Select(row => row.ToVector()).ToArray(), new int[scaled.RowCount]);
        for (var k = 0; k < rows.Length; k++)
        {
            var (row, greatest) = (rows[k], rows[k].AbsoluteMaximum());
            var pivot = pivots[k] = row.Index().First(weight => Math.Abs(weight.Item) >= greatest / 2).Index;
            rows = [.. rows.Select((other, j) => j == k ? row / row[pivot] : other - row * (other[pivot] / row[pivot]))];
        }

        var weights = Matrix.Build.Dense(rows.Length, scales.Count, (k, i) => rows[k][i] * scales[pivots[k]] / scales[i]);
        var rounded = weights.Map(weight => Math.Round(weight / WeightUnit) * WeightUnit);
        var areRound = (weights - rounded).EnumerateIndexed()
            .All(entry => Math.Abs(entry.Item3) * scales[entry.Item2] / scales[pivots[entry.Item1]] <= error);
        return (areRound ? rounded : weights, areRound);
    }
}
