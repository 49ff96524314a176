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

    /// <summary>
    /// The noise of printed digits changes with their size. It is measured again when a field's has changed by this factor.
    /// </summary>
    private const double Growth = 3;

    /// <summary>That size is counted from this share of the field's scale.</summary>
    private const double Floor = 1e-3;

    /// <summary>After so many rejections in a row the noise may have grown; after the second number, it may come in rare jumps.</summary>
    private const int RejectionsToMeasure = 2, RejectionsToAssumeJumps = 4;

    /// <summary>
    /// How far the jumps of an adaptive solver's error may exceed its measured roughness, if that is below the second level.
    /// </summary>
    private const double RareJumps = 30, SolverLevel = 1e-5;

    /// <summary>One measurement can be low by chance, so the noise assumed falls by at most this factor.</summary>
    private const double GreatestFall = 3;

    public static Outcome<KrylovSubspaces> Measure(KrylovSubspaces subspaces, Vector at, object? reference)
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
            return Assuming(subspaces, ofDrift.PointwiseMaximum(ofHealed));
        });
    }

    public static Adaptation AfterStep(KrylovSubspaces subspaces, Node reached)
    {
        var (then, scales) = (subspaces.CalibratedAt ?? reached.Position, reached.PointScales);
        double Size(Vector position, (int First, int Size) field) => Layout.RootMeanSquare(position, field) + Floor * scales[field.First];
        var changes = subspaces.Problem.Layout.Fields
            .Select(field => Math.Abs(Math.Log(Size(reached.Position, field) / Size(then, field))));

        // Among many single numbers, some are always passing through zero.
        var change = subspaces.Problem.Layout.HasFields ? changes.Max() : changes.Average();
        return change > Math.Log(subspaces.HasNoise ? Math.Sqrt(Growth) : Growth * Growth) ? Again(subspaces, reached) : new(subspaces);
    }

    public static Adaptation AfterRejections(KrylovSubspaces subspaces, Node current, int count) => count switch
    {
        RejectionsToMeasure => Again(subspaces, current),
        RejectionsToAssumeJumps when subspaces.NoiseLevel < SolverLevel =>
            subspaces.Replaced(Assuming(subspaces, RareJumps * subspaces.Noise), current),
        _ => new Adaptation(subspaces),
    };

    private static KrylovSubspaces Assuming(KrylovSubspaces subspaces, Vector noise) =>
        subspaces with { Noise = noise, NoiseLevel = noise.PointwiseDivide(subspaces.Metric.Scales.SubVector(0, noise.Count)).L2Norm() };

    private static Adaptation Again(KrylovSubspaces subspaces, Node current)
    {
        subspaces = subspaces with { CalibratedAt = current.Position };
        var measured = Measure(subspaces, current.Input, current.State);
        return measured.Failed
            ? new Adaptation(subspaces)
            : subspaces.Replaced(Assuming(subspaces, measured.Value.Noise.PointwiseMaximum(subspaces.Noise / GreatestFall)), current);
    }
}
