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

    /// <summary>The value for each variable, and then each replica's, up to so many columns in all.</summary>
    public double[] At(double[] position, int columns)
    {
        var (terms, variables) = (Coordinates.At(Terms, position, Coefficients[0][0].Length), Coefficients.Length);
        var values = new double[variables * columns];
        for (var k = 0; k < values.Length; k++)
            values[k] = terms.Dot(Coefficients[k % variables][k / variables]);
        for (var i = 0; IsDrift && i < variables; i++)
            values[i] -= Coordinates.Lost(position, i);
        return values;
    }
}
