using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EquationFree.Coarse;

/// <summary>
/// The matrix dP(t_skip)/dx in scaled variables, by its singular values. A fast mode among the coarse variables dies during healing and
/// makes the matrix singular, so it is only ever inverted on the leading directions, which are alive.
/// </summary>
internal sealed class HealedSlopes(Matrix scaled)
{
    private readonly Svd<double> svd = (scaled.IsFinite() ? scaled : 0 * Matrix.Build.DenseIdentity(scaled.RowCount)).Svd();

    /// <summary>Largest first.</summary>
    public Vector SingularValues => svd.S;

    public double Greatest => svd.S[0];

    public int CountAbove(double threshold) => svd.S.Count(value => value > threshold);

    /// <summary>The directions of the healed state that are alive, as columns.</summary>
    public Matrix Range(int alive) => svd.U.SubMatrix(0, scaled.RowCount, 0, alive);

    /// <summary>The change of x that moves the healed state by one unit along each of those directions, as columns.</summary>
    public Matrix Preimage(int alive) => svd.VT.Rows(0, alive).Transpose().MapIndexed((_, k, value) => value / svd.S[k]);

    /// <summary>The inverse on those directions, and zero on the others.</summary>
    public Matrix Inverse(int alive) =>
        alive == 0 ? Matrix.Build.Dense(scaled.RowCount, scaled.RowCount) : Preimage(alive).TransposeAndMultiply(Range(alive));

    /// <summary>A derivative by x, as one by the healed state, within the directions that are alive.</summary>
    public Matrix InHealedVariables(Matrix slopes, int alive) => Range(alive).TransposeThisAndMultiply(slopes) * Preimage(alive);

    /// <summary>What the matrix would do on the other directions if they lost nothing during healing.</summary>
    public Matrix Revived(int alive) =>
        svd.U.SubMatrix(0, scaled.RowCount, alive, scaled.RowCount - alive) * svd.VT.Rows(alive, scaled.RowCount - alive);
}
