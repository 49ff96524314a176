using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>A fitted drift about one position, to the second order.</summary>
internal sealed class Expansion
{
    /// <summary>The step of its differences, as a share of a fit's widths. They cost no runs, and see no noise.</summary>
    public const double Step = 1e-3;

    private readonly Func<double[], Vector> drift;
    private readonly Lazy<Matrix[]> bends;

    /// <param name="drift">The drift.</param>
    /// <param name="position">The position.</param>
    /// <param name="widths">Those of the fit there.</param>
    public Expansion(Func<double[], Vector> drift, Vector position, Vector widths)
    {
        (this.drift, Position, Steps) = (drift, position, Step * widths);
        (Value, Slopes) = (drift(position.ToArray()), SlopesAt(position));
        bends = new(
            () => [.. Steps.Select((step, j) => (SlopesAt(Aside(position, j, 1)) - SlopesAt(Aside(position, j, -1))) / (2 * step))]);
    }

    public Vector Position { get; }

    public Vector Steps { get; }

    public Vector Value { get; }

    public Matrix Slopes { get; }

    /// <summary>The derivative of the slopes by each coordinate.</summary>
    public Matrix[] Bends => bends.Value;

    /// <summary>The position, a step to one side in one coordinate.</summary>
    public Vector Aside(Vector position, int j, int side) => position.With(j, position[j] + side * Steps[j]);

    /// <summary>The second derivatives of a weighted sum of the drifts.</summary>
    public Matrix Hessian(Vector weights) => Matrix.Build.DenseOfRowVectors(Bends.Select(bend => weights * bend));

    /// <summary>
    /// Where branches cross, the slopes lose a rank: one combination of the drifts has a saddle in a plane of positions (Moore 1980).
    /// </summary>
    /// <param name="scales">The scales of the coordinates.</param>
    /// <returns>The other combinations, that one, the plane as two columns, and how near the rank is to being lost.</returns>
    public (Vector[] Regular, Vector Singular, Matrix Plane, double Margin) Split(Vector scales)
    {
        var (svd, last) = (Slopes.InUnitsOf(scales).Svd(), Slopes.RowCount - 1);
        var combinations = svd.U.MapIndexed((i, _, value) => value / scales[i]).Transpose();
        var plane = svd.VT.Rows(last, 2).Transpose().MapIndexed((i, _, value) => value * scales[i]);
        return ([.. combinations.EnumerateRows().SkipLast(1)], combinations.Row(last), plane, svd.S[last]);
    }

    private Matrix SlopesAt(Vector position) => Matrix.Build.DenseOfColumnVectors(Steps.Select((step, j) =>
        (drift(Aside(position, j, 1).ToArray()) - drift(Aside(position, j, -1).ToArray())) / (2 * step)));
}
