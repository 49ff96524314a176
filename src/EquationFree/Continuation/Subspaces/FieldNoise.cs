using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Subspaces;

/// <summary>Measures the noise of each field by ten bursts, at the start and wherever it may have changed.</summary>
internal static class FieldNoise
{
    /// <summary>
    /// The scaled lengths of the lines along which it is measured. On the first, a cubic fits a smooth map to round-off. The second is
    /// for values that come in steps.
    /// </summary>
    private const double ShortLine = 1e-3, LongLine = 0.02;

    /// <summary>A field's size is counted from this share of its scale.</summary>
    private const double Floor = 1e-3;

    /// <summary>
    /// The noise of printed digits changes with their size. It is measured again when a field's size has changed by the first factor, or
    /// by the second if no noise has been seen so far.
    /// </summary>
    private static readonly (double Noisy, double Clean) Growth = (Math.Sqrt(3), 9);

    public static Outcome<Vector> Measure(KrylovSubspaces subspaces, Vector at, object? reference)
    {
        var (problem, bounds, random) = (subspaces.Problem, subspaces.Problem.Bounds, new Random(1));

        // The line leads away from the nearer bound, and each point goes at its own pace, so that no two round alike.
        var direction = problem.Layout.AtPoints(subspaces.Metric.Scales).MapIndexed((i, scale) => i < problem.Variables
            ? scale * (1 + random.NextDouble()) / 2 * (at[i] - bounds.Lower[i] > bounds.Upper[i] - at[i] ? -1 : 1)
            : 0);
        Outcome<Roughness> Along(double length) => Roughness.Along(subspaces.Map(reference), at, length * direction);
        return Along(ShortLine).Select(close =>
        {
            var sampled = problem.Layout.Fields.SelectMany(Layout.Sample).ToList();
            var isStepped = sampled.Count(i => close.IsStepped(problem.Variables + i)) > sampled.Count / 2;
            var roughness = isStepped && Along(LongLine) is { Failed: false } wide ? wide.Value : close;
            var (ofDrift, ofHealed) = (roughness.NoiseOf(problem.Layout), roughness.NoiseOf(problem.Layout, problem.Variables));
            return ofDrift.PointwiseMaximum(ofHealed);
        });
    }

    /// <summary>Whether the curve has gone far from where the noise was measured.</summary>
    public static bool IsStale(KrylovSubspaces subspaces, Node reached)
    {
        var (then, scales) = (subspaces.CalibratedAt ?? reached.Position, reached.PointScales);
        double Size(Vector position, (int First, int Size) field) => Layout.RootMeanSquare(position, field) + Floor * scales[field.First];
        var changes = subspaces.Problem.Layout.Fields
            .Select(field => Math.Abs(Math.Log(Size(reached.Position, field) / Size(then, field))));

        // Among many single numbers, some are always passing through zero.
        var change = subspaces.Problem.Layout.HasFields ? changes.Max() : changes.Average();
        return change > Math.Log(subspaces.HasNoise ? Growth.Noisy : Growth.Clean);
    }
}
