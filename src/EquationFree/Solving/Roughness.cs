namespace EquationFree.Solving;

/// <summary>
/// The noise of a map, as its scatter about a cubic along a short line (after Moré and Wild 2011). That sees an ignored seed, printed
/// digits and a solver's tolerance alike.
/// </summary>
/// <param name="Outputs">The outputs at the points of the line, one point to a row, less the first.</param>
internal sealed record Roughness(Matrix Outputs)
{
    /// <summary>The degree of the fit, and of one that tells strong curvature from noise, with three degrees of freedom left.</summary>
    private const int Degree = 3, HighDegree = 6;

    /// <summary>
    /// Noise fits the high degree, or a cubic on one half of the line, so much better than the cubic on all of it once in some thousand
    /// times. Curvature does the first, and a corner the second.
    /// </summary>
    private const double Curved = 0.05, Cornered = 1e-3;

    /// <summary>An estimate from so few degrees of freedom is widened by this factor.</summary>
    private const double Safety = 3;

    // Uneven, and no round numbers, so that the rounding of printed values cannot fall into step with them.
    private static readonly double[] Offsets = [.. new[] { 0, 9, 47, 109, 173, 317, 449, 571, 823, 1000 }.Select(k => Math.Sqrt(k / 1e3))];

    /// <summary>Three standard deviations of each output, which is what "noise" means wherever it bounds an error.</summary>
    public Vector Noise => Enumerable.Range(0, Outputs.ColumnCount).Select(NoiseOf).ToVector();

    /// <summary>
    /// The noise of as many outputs as there are variables, from a first one on. A field's is the same at all its points.
    /// </summary>
    public Vector NoiseOf(Layout layout, int first = 0) => layout.Filled(
        Vector.Build.Dense(layout.Count), field => Math.Sqrt(Layout.Sample(field).Average(i => Math.Pow(NoiseOf(first + i), 2))));

    public static Outcome<Roughness> Along(BatchMap map, Vector at, Vector line) => map([.. Offsets.Select(offset => at + offset * line)])
        .Select(samples => new Roughness(Matrix.Build.DenseOfRowVectors(samples.Select(sample => sample.Output - samples[0].Output))));

    /// <summary>Whether an output repeats its values, as counts and printed digits do on a line that is too short for them.</summary>
    public bool IsStepped(int output) => Outputs.Column(output).Distinct().Count() <= Offsets.Length / 2;

    /// <summary>The least change of an output that comes in steps, whose scatter may be less by chance. Zero for any other.</summary>
    public double Quantum(int output)
    {
        var levels = Outputs.Column(output).Distinct().Order().ToList();
        return IsStepped(output) ? levels.Zip(levels.Skip(1), (lower, upper) => upper - lower).DefaultIfEmpty(0).Min() : 0;
    }

    private double NoiseOf(int output) => 3 * Deviation(Outputs.Column(output));

    private static double Deviation(Vector values)
    {
        var (all, half) = (Offsets.Length, Offsets.Length / 2);
        var scatter = Scatter(values, 0, all, Degree);
        if (values.Distinct().Count() < all)
            return scatter;
        var (smooth, oneSided) =
            (Scatter(values, 0, all, HighDegree), Math.Min(Scatter(values, 0, half, Degree), Scatter(values, half, half, Degree)));
        return Math.Min(smooth < Curved * scatter ? Safety * smooth : scatter, oneSided < Cornered * scatter ? Safety * oneSided : scatter);
    }

    private static double Scatter(Vector values, int first, int count, int degree)
    {
        var (part, powers) =
            (values.SubVector(first, count), Matrix.Build.Dense(count, degree + 1, (k, n) => Math.Pow(Offsets[first + k] - 0.5, n)));
        return (part - powers * powers.QR().Solve(part)).L2Norm() / Math.Sqrt(count - degree - 1);
    }
}
