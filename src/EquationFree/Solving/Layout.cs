namespace EquationFree.Solving;

/// <summary>
/// How the flat list of variables divides into fields. A field counts as one variable: its points share a scale, and its length is
/// their root mean square. So neither steps nor tolerances change when its grid is refined.
/// </summary>
internal sealed class Layout
{
    /// <summary>So many points of a field tell its root mean square to about a tenth.</summary>
    private const int Sampled = 48;

    /// <param name="sizes">The number of values of each variable, which is 1 for a single number.</param>
    public Layout(IEnumerable<int> sizes)
    {
        var fields = new List<(int, int)>();
        foreach (var size in sizes)
        {
            fields.Add((Count, size));
            Count += size;
        }

        Fields = fields;
    }

    public IReadOnlyList<(int First, int Size)> Fields { get; }

    /// <summary>The length of the flat list.</summary>
    public int Count { get; }

    /// <summary>Whether any variable has more than one value.</summary>
    public bool HasFields => Fields.Count < Count;

    public static double RootMeanSquare(Vector vector, (int First, int Size) field) =>
        field.Size == 1 ? Math.Abs(vector[field.First]) : vector.SubVector(field.First, field.Size).L2Norm() / Math.Sqrt(field.Size);

    /// <summary>A few points, spread evenly over a field.</summary>
    public static IEnumerable<int> Sample((int First, int Size) field) => Enumerable.Range(0, Math.Min(Sampled, field.Size))
        .Select(k => field.First + (int)((k + 0.5) * field.Size / Math.Min(Sampled, field.Size)));

    /// <summary>A vector with each field's entries replaced by one value. Entries after the variables stay.</summary>
    public Vector Filled(Vector vector, Func<(int First, int Size), double> value)
    {
        var filled = vector.ToArray();
        foreach (var field in Fields)
            Array.Fill(filled, value(field), field.First, field.Size);
        return Vector.Build.Dense(filled);
    }

    /// <summary>Turns a size for each point into scales, under which a whole field of those sizes has the length 1.</summary>
    public Vector Pooled(Vector sizes) => HasFields ? Filled(sizes, field => RootMeanSquare(sizes, field) * Math.Sqrt(field.Size)) : sizes;

    /// <summary>Turns such scales back into the size of a significant change at one point.</summary>
    public Vector AtPoints(Vector scales) => HasFields ? Filled(scales, field => scales[field.First] / Math.Sqrt(field.Size)) : scales;
}
