using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>The first derivative of a map at a point, and the second derivative of each of its components.</summary>
internal sealed record Jet(Matrix Jacobian, Matrix[] Hessians)
{
    // The central differences of fourth order, over the offsets -2 to 2 without 0.
    private static readonly double[] Offsets = [-2, -1, 1, 2];
    private static readonly Vector SlopeWeights = Vector.Build.Dense([1.0 / 12, -8.0 / 12, 8.0 / 12, -1.0 / 12]);
    private static readonly Vector CurvatureWeights = Vector.Build.Dense([-1.0 / 12, 16.0 / 12, 16.0 / 12, -1.0 / 12]);

    /// <summary>From one batch of 2d(d + 1) + 1 evaluations, along each axis and along the diagonal of each pair of axes.</summary>
    public static Outcome<Jet> Of(BatchMap map, Vector at, Vector steps)
    {
        var dimension = at.Count;
        var lines = Enumerable.Range(0, dimension).SelectMany(k => Enumerable.Range(0, k + 1).Select(j => (j, k))).ToList();
        var neighbours = lines.SelectMany(line => Offsets.Select(offset =>
            at.MapIndexed((i, value) => i == line.j || i == line.k ? value + offset * steps[i] : value)));
        return map([at, .. neighbours]).Select(samples =>
        {
            var changes = samples.Skip(1).Select(sample => sample.Output - samples[0].Output).Chunk(Offsets.Length)
                .Select(Matrix.Build.DenseOfColumnVectors).ToArray();
            Matrix Along(int j, int k) => changes[lines.IndexOf((Math.Min(j, k), Math.Max(j, k)))];
            double Curvature(int i, int j, int k) => Along(j, k).Row(i) * CurvatureWeights;

            // Along a diagonal the curvature is H_jj + 2 H_jk + H_kk.
            Matrix Hessian(int i) => Matrix.Build.Dense(dimension, dimension, (j, k) =>
                (j == k ? Curvature(i, j, j) : (Curvature(i, j, k) - Curvature(i, j, j) - Curvature(i, k, k)) / 2) / (steps[j] * steps[k]));
            var slopes = Enumerable.Range(0, dimension).Select(j => Along(j, j) * SlopeWeights / steps[j]);
            return new Jet(Matrix.Build.DenseOfColumnVectors(slopes), [.. Enumerable.Range(0, samples[0].Output.Count).Select(Hessian)]);
        });
    }
}
