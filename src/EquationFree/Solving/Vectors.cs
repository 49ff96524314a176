namespace EquationFree.Solving;

/// <summary>Small conveniences that MathNet lacks.</summary>
internal static class Vectors
{
    public static Vector ToVector(this IEnumerable<double> values) => Vector.Build.DenseOfEnumerable(values);

    public static Vector With(this Vector vector, int index, double value)
    {
        var copy = vector.Clone();
        copy[index] = value;
        return copy;
    }

    public static Vector Mean(this IReadOnlyList<Vector> vectors) => vectors.Aggregate((sum, vector) => sum + vector) / vectors.Count;

    /// <summary>The largest entry in units of the scales; NaN if any entry is.</summary>
    public static double ScaledNorm(this Vector vector, Vector scales) =>
        vector.PointwiseDivide(scales).Aggregate(0.0, (largest, value) => Math.Max(largest, Math.Abs(value)));

    /// <summary>A matrix for vectors that are given in units of the scales. Its rows take the first of them.</summary>
    public static Matrix InUnitsOf(this Matrix matrix, Vector scales) => matrix.MapIndexed((i, j, value) => value * scales[j] / scales[i]);

    public static Matrix Rows(this Matrix matrix, int first, int count) => matrix.SubMatrix(first, count, 0, matrix.ColumnCount);

    public static bool IsFinite(this Vector vector) => vector.All(double.IsFinite);

    public static bool IsFinite(this Matrix matrix) => matrix.Enumerate().All(double.IsFinite);
}
