using System.Collections.Concurrent;

namespace EquationFree.Fitting;

/// <summary>The terms of the polynomials that are fitted in some number of coordinates, lowest degree first.</summary>
internal sealed class Monomials
{
    /// <summary>A cubic is the least that holds two folds, or a pitchfork.</summary>
    private const int WantedDegree = 3;

    /// <summary>Each term costs a few runs in every patch, so the degree is lowered until there are no more than these.</summary>
    private const int MostTerms = 220;

    private static readonly ConcurrentDictionary<int, Monomials> Known = new();

    // Each term is an earlier one times a coordinate.
    private readonly List<(int Earlier, int Coordinate)> terms = [(0, 0)];

    private Monomials(int size)
    {
        Linear = size + 1;
        var first = 0;
        for (var degree = 1; degree <= WantedDegree + 1; degree++)
        {
            var next = Enumerable.Range(first, Count - first)
                .SelectMany(k => Enumerable.Range(terms[k].Coordinate, size - terms[k].Coordinate).Select(i => (k, i))).ToList();
            var isTooMany = degree > 1 && Count + next.Count > MostTerms;
            if (isTooMany && degree > 2)
                break;

            // Among very many coordinates, a plane is tested against the squares alone.
            (first, Fitted) = (Count, Count);
            terms.AddRange(isTooMany ? next.Where(term => terms[term.k].Coordinate == term.i) : next);
            if (isTooMany)
                break;
        }
    }

    /// <summary>The number of terms up to the first degree.</summary>
    public int Linear { get; }

    /// <summary>The number of terms in a fit. The rest, of the next degree, test it.</summary>
    public int Fitted { get; }

    public int Count => terms.Count;

    public static Monomials In(int size) => Known.GetOrAdd(size, coordinates => new Monomials(coordinates));

    /// <summary>The values of the first so many terms at a point.</summary>
    public double[] At(double[] point, int count)
    {
        var values = new double[count];
        values[0] = 1;
        for (var k = 1; k < count; k++)
            values[k] = values[terms[k].Earlier] * point[terms[k].Coordinate];
        return values;
    }

    /// <summary>The same at many points, with an array for each term.</summary>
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
}
