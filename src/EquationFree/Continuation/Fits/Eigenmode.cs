using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Fits;

/// <summary>An eigenvalue of a matrix with its left and right vectors, whose product is 1.</summary>
internal sealed record Eigenmode(Complex Multiplier, Vector<Complex> Left, Vector<Complex> Right)
{
    /// <summary>The derivative of the modulus by each entry of the matrix.</summary>
    public Matrix Growth => Derivative().Map(entry => entry.Real);

    /// <summary>The same for the phase, times the modulus.</summary>
    public Matrix Turn => Derivative().Map(entry => entry.Imaginary);

    public static Eigenmode[] Of(Matrix matrix)
    {
        var eigen = matrix.Eigen();
        var right = eigen.ComplexVectors();
        var left = right.Inverse();
        return [.. eigen.EigenValues.Select((value, k) => new Eigenmode(value, left.Row(k), right.Column(k)))];
    }

    private Matrix<Complex> Derivative() => Left.OuterProduct(Right) * Complex.FromPolarCoordinates(1, -Multiplier.Phase);
}
