using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Solving;

/// <summary>Eigenvalues and eigenvectors of matrices that need not be symmetric.</summary>
internal static class Eigenproblem
{
    /// <summary>About one such matrix in a hundred cycles, so this many bases in a row do not.</summary>
    private const int MostBases = 8;

    /// <summary>MathNet's QR iteration can cycle on repeated eigenvalues. In another basis it takes another course.</summary>
    public static Evd<double> Eigen(this Matrix matrix, Symmetricity symmetry = Symmetricity.Unknown)
    {
        try
        {
            // The iteration for other than symmetric matrices never ends on zeros alone.
            return matrix.Evd(matrix.ForAll(entry => entry == 0) ? Symmetricity.Symmetric : symmetry);
        }
        catch (NonConvergenceException)
        {
            return InRandomBasis(matrix, attempt: 1);
        }
    }

    /// <summary>The greatest modulus of an eigenvalue.</summary>
    public static double SpectralRadius(this Matrix matrix) => matrix.Eigen().EigenValues.Max(value => value.Magnitude);

    /// <summary>The eigenvectors as columns. MathNet keeps the real and imaginary parts of a pair's vector in neighbouring ones.</summary>
    public static Matrix<Complex> ComplexVectors(this Evd<double> eigen)
    {
        var parts = eigen.EigenVectors;
        return Matrix<Complex>.Build.Dense(parts.RowCount, parts.ColumnCount, (i, k) => eigen.EigenValues[k].Imaginary switch
        {
            > 0 => new Complex(parts[i, k], parts[i, k + 1]),
            < 0 => new Complex(parts[i, k - 1], -parts[i, k]),
            _ => parts[i, k],
        });
    }

    private static Evd<double> InRandomBasis(Matrix matrix, int attempt)
    {
        // An orthogonal basis often cycles again. This one is skew, but so near to the identity that it costs no accuracy.
        var (random, size) = (new Random(attempt), matrix.RowCount);
        var basis = Matrix.Build.Dense(size, size, (i, j) => (i == j ? 1 : 0) + (random.NextDouble() - 0.5) / size);
        try
        {
            var found = basis.Solve(matrix * basis).Evd(Symmetricity.Asymmetric);
            (basis * found.EigenVectors).CopyTo(found.EigenVectors);
            return found;
        }
        catch (NonConvergenceException) when (attempt < MostBases)
        {
            return InRandomBasis(matrix, attempt + 1);
        }
    }
}
