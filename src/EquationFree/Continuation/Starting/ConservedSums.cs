using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>
/// Finds what a simulator of fields conserves. Only weights that are constant within each field are tried, but for its two ends. That
/// covers a mass by the midpoint or the trapezoidal rule, and a boundary value that never changes.
/// </summary>
internal static class ConservedSums
{
    /// <summary>A drift below this share of the whole is round-off. A sum that is merely slow is not that slow.</summary>
    private const double RoundOff = 1e-10;

    /// <summary>How far from the guess, in units of the scales, the drift is sampled.</summary>
    private const double Spread = 0.05;

    /// <summary>The number of samples beyond that of the parts, so that no combination fits them all by chance.</summary>
    private const int Surplus = 3;

    /// <summary>The error of the weights, as a multiple of the drift that they leave over that of the next slowest combination.</summary>
    private const double Safety = 10;

    /// <param name="quotients">The problem, its scales and its noise.</param>
    /// <param name="guess">The position whose values are to be held.</param>
    public static Conservation? Near(Differencing quotients, Vector guess)
    {
        var (problem, scales) = (quotients.Problem, quotients.Metric.Scales.SubVector(0, quotients.Problem.Variables));
        var parts = problem.Layout.Fields.SelectMany(PartsOf).ToList();
        if (!problem.Layout.HasFields || Scattered(quotients, guess, parts) is not { Failed: false, Value: var samples })
            return null;

        // Each part's sum, in scaled variables and with weights of length 1; a column for each sample.
        Matrix Sums(Func<Sample, Vector> values) => Matrix.Build.DenseOfColumnVectors(samples.Select(values).Select(vector =>
            parts.Select(part => vector.SubVector(part.First, part.Size).Sum() / scales[part.First] / Math.Sqrt(part.Size)).ToVector()));
        var drifts = Sums(sample => sample.Output).Svd();
        var whole = samples.Max(sample => sample.Output.SubVector(0, scales.Count).PointwiseDivide(scales).L2Norm());
        var least = RoundOff * whole + quotients.NoiseLevel * Math.Sqrt(samples.Length);
        var moving = drifts.S.Count(drift => drift > least);
        if (moving == parts.Count)
            return null;

        // A sum that healing resets, such as a boundary value that the simulator sets, does not drift either.
        var still = drifts.U.SubMatrix(0, parts.Count, moving, parts.Count - moving);
        var changes = Sums(sample => (sample.Output - samples[0].Output).SubVector(scales.Count, scales.Count));
        var healed = still.TransposeThisAndMultiply(changes).Svd();
        var lifted = Sums(sample => sample.Input - samples[0].Input);
        var conserved = (still * healed.U).EnumerateColumns()
            .Where((sum, k) => healed.S[k] > Healing.Weak * (sum * lifted).L2Norm()).ToList();
        if (conserved.Count == 0)
            return null;

        var weights = Matrix.Build.DenseOfRows(conserved.Select(sum =>
            parts.SelectMany((part, k) => Enumerable.Repeat(sum[k] / Math.Sqrt(part.Size), part.Size))));
        var error = moving == 0 ? RoundOff : Safety * Math.Max(drifts.S[moving], RoundOff * whole) / drifts.S[moving - 1];
        return new Conservation(weights, error, scales, guess.SubVector(0, scales.Count));
    }

    private static (int First, int Size)[] PartsOf((int First, int Size) field) =>
        field.Size < 3 ? [.. Enumerable.Range(field.First, field.Size).Select(i => (i, 1))]
        : [(field.First, 1), (field.First + 1, field.Size - 2), (field.First + field.Size - 1, 1)];

    // Each part is moved as a whole, and each of its points besides. They go above the guess where they can, since many fields are amounts.
    private static Outcome<Sample[]> Scattered(Differencing quotients, Vector guess, List<(int First, int Size)> parts)
    {
        var (problem, random) = (quotients.Problem, new Random(1));
        var (scales, bounds) = (Spread * problem.Layout.AtPoints(quotients.Metric.Scales), problem.Bounds);
        Vector Moved()
        {
            var shares = parts.SelectMany(part => Enumerable.Repeat(random.NextDouble(), part.Size)).Append(random.NextDouble()).ToList();
            return bounds.Clamp(guess.MapIndexed((i, value) =>
                value + (bounds.Contains(i, value + scales[i]) ? 1 : -1) * scales[i] * (shares[i] + random.NextDouble()) / 2));
        }

        return ConservationSearch.OnEitherSide(problem, guess, [.. Enumerable.Range(0, parts.Count + Surplus).Select(_ => Moved())]);
    }
}
