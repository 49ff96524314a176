using System.Collections.Concurrent;

namespace EquationFree.Fitting;

/// <summary>The terms of a polynomial that is fitted, lowest degree first, and then those of the next degree, which test the fit.</summary>
internal sealed class Monomials
{
    /// <summary>A cubic is the least that holds two folds, or a pitchfork. Above a quintic, the rim of a fit swings too wildly.</summary>
    private const int FirstDegree = 3, LastDegree = 5;

    /// <summary>Each term costs a few runs in every patch, so the first degree is lowered until there are no more than these.</summary>
    private const int MostTerms = 220;

    /// <summary>A fit takes time as the square of its terms, so the degree is not raised beyond these.</summary>
    private const int MostRaised = 130;

    private static readonly ConcurrentDictionary<(int Size, int Degree), Monomials> Known = new();

    // Each term is an earlier one times a coordinate.
    private readonly List<(int Earlier, int Coordinate)> terms = [(0, 0)];
    private readonly int size, degree;

    private Monomials(int size, int degree)
    {
        (this.size, this.degree) = (size, degree);
        var first = 0;
        for (var power = 1; power <= degree + 1; power++)
        {
            var next = Enumerable.Range(first, Count - first)
                .SelectMany(k => Enumerable.Range(terms[k].Coordinate, size - terms[k].Coordinate).Select(i => (k, i))).ToList();

            // Among very many coordinates, a plane is tested against the squares alone.
            (first, Fitted) = (Count, Count);
            terms.AddRange(next.Where(term => power == 1 || CountFor(size, degree) <= MostTerms || terms[term.k].Coordinate == term.i));
        }
    }

    /// <summary>The number of terms up to the first degree.</summary>
    public int Linear => size + 1;

    /// <summary>The number of terms in the fit.</summary>
    public int Fitted { get; }

    public int Count => terms.Count;

    /// <summary>The terms of the next degree; null if they would be too many.</summary>
    public Monomials? Raised => degree < LastDegree && CountFor(size, degree + 1) <= MostRaised ? Of(size, degree + 1) : null;

    /// <summary>The terms that a fit in so many coordinates begins with.</summary>
    public static Monomials In(int size) =>
        Of(size, Enumerable.Range(1, FirstDegree).Last(degree => degree == 1 || CountFor(size, degree) <= MostTerms));

    /// <summary>The values of the first so many terms at a point.</summary>
    public double[] At(double[] point, int count)
    {
        var values = new double[count];
        values[0] = 1;
        for (var k = 1; k < count; k++)
            values[k] = values[terms[k].Earlier] * point[terms[k].Coordinate];
        return values;
    }

    /// <summary>Their derivatives along a direction.</summary>
    public double[] Along(double[] point, double[] direction, int count)
    {
        var (values, slopes) = (At(point, count), new double[count]);
        for (var k = 1; k < count; k++)
        {
            var (earlier, coordinate) = terms[k];
            slopes[k] = slopes[earlier] * point[coordinate] + values[earlier] * direction[coordinate];
        }

        return slopes;
    }

    /// <summary>Their values at many points, with an array for each term.</summary>
    public double[][] Columns(IReadOnlyList<double[]> points, int count)
    {
        var columns = new double[count][];
        columns[0] = [.. points.Select(_ => 1.0)];
        for (var k = 1; k < count; k++)
        {
            var (earlier, coordinate, column) = (columns[terms[k].Earlier], terms[k].Coordinate, new double[points.Count]);
            for (var row = 0; row < column.Length; row++)
                column[row] = earlier[row] * points[row][coordinate];
            columns[k] = column;
        }

        return columns;
    }

    private static Monomials Of(int size, int degree) => Known.GetOrAdd((size, degree), key => new Monomials(key.Size, key.Degree));

    private static double CountFor(int size, int degree) => MathNet.Numerics.Combinatorics.Combinations(size + degree + 1, size);
}
