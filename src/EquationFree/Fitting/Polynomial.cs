namespace EquationFree.Fitting;

/// <summary>A polynomial for each variable, in the local coordinates of a region, with its <see cref="Replicas"/>.</summary>
/// <param name="Region">The region.</param>
/// <param name="Coefficients">For each variable, those of the polynomial and then those of each replica.</param>
internal sealed record Polynomial(Region Region, double[][][] Coefficients)
{
    /// <summary>The number of columns that hold the value and all its replicas.</summary>
    public const int Columns = Replicas.Count + 1;

    /// <summary>A row for each variable, with the value and so many columns in all.</summary>
    public Matrix At(double[] position, int columns = Columns)
    {
        var terms = Monomials.In(position.Length).At(Region.Local(position), Coefficients[0][0].Length);
        return Matrix.Build.Dense(Coefficients.Length, columns, (i, column) => terms.Dot(Coefficients[i][column]));
    }
}
