namespace EquationFree.Krylov;

/// <summary>Orthonormal vectors, to which more are added by Gram and Schmidt's method. A shorter vector ends in zeros.</summary>
internal sealed class Basis
{
    /// <summary>A remainder below this share of its vector is round-off, and no new direction.</summary>
    private const double RoundOff = 1e-13;

    private readonly List<double[]> vectors = [];

    public int Count => vectors.Count;

    public Vector this[int index] => Vector.Build.Dense(vectors[index]);

    /// <summary>A basis that grows apart from this one. The vectors themselves never change, and are shared.</summary>
    public Basis Copy()
    {
        var copy = new Basis();
        copy.vectors.AddRange(vectors);
        return copy;
    }

    /// <summary>The coordinates of a vector's projection.</summary>
    public Vector Project(Vector vector)
    {
        var values = vector.ToArray();
        return Vector.Build.Dense(Count, k => Dot(vectors[k], values));
    }

    /// <summary>The coordinates of a vector's projection, and the rest of the vector.</summary>
    public (double[] Coordinates, Vector Remainder) Split(Vector vector)
    {
        var (coordinates, remainder) = (new double[Count], vector.ToArray());

        // The second pass removes what round-off left of the first.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var k = 0; k < Count; k++)
            {
                var share = Dot(vectors[k], remainder);
                Add(remainder, -share, vectors[k]);
                coordinates[k] += share;
            }
        }

        return (coordinates, Vector.Build.Dense(remainder));
    }

    /// <summary>The coordinates of a vector, after the basis has grown by whatever it lacked of it.</summary>
    public Vector Absorb(Vector vector)
    {
        var (coordinates, remainder) = Split(vector);
        var length = Length(remainder);
        if (!(length > RoundOff * Length(vector)) || Count == vector.Count)
            return Vector.Build.Dense(coordinates);
        vectors.Add((remainder / length).ToArray());
        return Vector.Build.Dense([.. coordinates, length]);
    }

    /// <summary>The vector of a length that has these coordinates.</summary>
    public Vector Combine(Vector coordinates, int length)
    {
        var sum = new double[length];
        for (var k = 0; k < coordinates.Count; k++)
            Add(sum, coordinates[k], vectors[k]);
        return Vector.Build.Dense(sum);
    }

    private static double Length(Vector vector) => Math.Sqrt(vector.DotProduct(vector));

    // Four sums, so that an addition need not wait for the one before. Unlike vector instructions, they round alike on every processor.
    private static double Dot(double[] left, double[] right)
    {
        var (length, i) = (Math.Min(left.Length, right.Length), 0);
        var (a, b, c, d) = (0.0, 0.0, 0.0, 0.0);
        for (; i + 3 < length; i += 4)
        {
            a += left[i] * right[i];
            b += left[i + 1] * right[i + 1];
            c += left[i + 2] * right[i + 2];
            d += left[i + 3] * right[i + 3];
        }

        for (; i < length; i++)
            a += left[i] * right[i];
        return a + b + (c + d);
    }

    public static void Add(double[] sum, double factor, double[] vector)
    {
        for (var i = 0; i < vector.Length; i++)
            sum[i] += factor * vector[i];
    }
}
