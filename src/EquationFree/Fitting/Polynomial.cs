namespace EquationFree.Fitting;

/// <summary>A polynomial for each variable, in the local coordinates of a region, with its <see cref="Replicas"/>.</summary>
/// <param name="Coordinates">The region, and its directions that count.</param>
/// <param name="Terms">The terms, of which the coefficients may use the first few.</param>
/// <param name="Coefficients">For each variable, those of the polynomial and then those of each replica.</param>
internal sealed record Polynomial(Survival Coordinates, Monomials Terms, double[][][] Coefficients)
{
    /// <summary>The number of columns that hold the value and all its replicas.</summary>
    public const int Columns = Replicas.Count + 1;

    /// <summary>Whether it is a drift itself, rather than a change of one, and so has the part that dead directions lose.</summary>
    public bool IsDrift { get; init; }

    /// <summary>A row for each variable, with the value and so many columns in all.</summary>
    public Matrix At(double[] position, int columns = Columns)
    {
        var terms = Coordinates.At(Terms, position, Coefficients[0][0].Length);
        return Matrix.Build.Dense(Coefficients.Length, columns, (i, column) =>
            terms.Dot(Coefficients[i][column]) - (IsDrift && column == 0 ? Coordinates.Lost(position, i) : 0));
    }
}
