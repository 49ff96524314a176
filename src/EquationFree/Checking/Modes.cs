using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Checking;

/// <summary>The factor by which a part of a disturbance is multiplied in each window, and how well that is known.</summary>
internal sealed record Multiplier(Complex Value, double Error)
{
    public double Growth => Value.Magnitude - 1;
}

/// <summary>
/// The multipliers in the course of one disturbance, by dynamic mode decomposition (Schmid 2010). Successive looks are stacked, as in
/// the matrix pencil method, so a slow mode that the coarse variables hide is found too.
/// </summary>
/// <param name="Multipliers">Those that stand clear of the noise.</param>
/// <param name="AreAll">Whether no other is likely to have gone unseen.</param>
internal sealed record Modes(IReadOnlyList<Multiplier> Multipliers, bool AreAll)
{
    /// <summary>More modes than this cannot be told apart in one run, even at sixteen digits.</summary>
    private const int MostModes = 12;

    /// <summary>A singular value counts if it is this many times what the noise alone could make it.</summary>
    private const double ClearOfNoise = 3;

    /// <summary>A random disturbance rarely has less than this share in any one mode.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>The windows that show a mode for each of so many values, and one more.</summary>
    public static int WindowsFor(int values) => values < MostModes ? values + 2 : MostModes;

    /// <param name="course">The disturbance after healing, and at the end of each window.</param>
    /// <param name="noise">The length of the error in each of those.</param>
    public static Modes In(IReadOnlyList<Vector> course, double noise)
    {
        var (values, looks) = (course[0].Count, Matrix.Build.DenseOfColumnVectors(course));
        if (values > course.Count)
            looks = looks.QR(QRMethod.Thin).R;
        if (values < Math.Min(MostModes, course.Count - 1) && course.Count > 2)
            looks = looks.RemoveColumn(course.Count - 1).Stack(looks.RemoveColumn(0));
        var (before, after) = (looks.RemoveColumn(looks.ColumnCount - 1), looks.RemoveColumn(0));

        var svd = before.Svd();
        var blur = noise * Math.Sqrt(course.Count);
        var rank = svd.S.Count(value => value > ClearOfNoise * blur);
        if (rank == 0)
            return new Modes([], AreAll: false);

        // The combinations of the looks that give each leading singular vector, and what one window makes of those.
        var combinations = svd.VT.Rows(0, rank).Transpose().MapIndexed((_, k, weight) => weight / svd.S[k]);
        var (basis, images) = (svd.U.SubMatrix(0, before.RowCount, 0, rank), after * combinations);
        var eigen = basis.TransposeThisAndMultiply(images).Eigen();
        var right = eigen.ComplexVectors().NormalizeColumns(2);
        var left = right.Inverse();

        // To first order, an eigenvalue is off by its residual and its share of the noise, times its condition number.
        Multiplier WithError(Complex value, int k)
        {
            var residual = (images.ToComplex() * right.Column(k) - value * (basis.ToComplex() * right.Column(k))).L2Norm();
            var fromNoise = blur * (1 + value.Magnitude) * (combinations.ToComplex() * right.Column(k)).L2Norm();
            return new Multiplier(value, double.MinNumber(left.Row(k).L2Norm() * (residual + fromNoise), double.MaxValue));
        }

        // A long course shows any mode that it could not resolve in the residuals.
        var hasRoom = before.ColumnCount > rank || rank >= MostModes;
        return new Modes([.. eigen.EigenValues.Select(WithError)], rank >= values || (hasRoom && blur < LeastShare * svd.S[0]));
    }
}
