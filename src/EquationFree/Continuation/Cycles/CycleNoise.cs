using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>Measures the roughness of a cycle's bursts: printed digits, a solver's tolerance, or only round-off.</summary>
internal static class CycleNoise
{
    /// <summary>The line along which it is measured is this many difference steps long, so that curvature is not taken for it.</summary>
    private const double Steps = 5;

    /// <summary>Where a variable does not change at all along the line, one ten times as long is tried, up to this scaled length.</summary>
    private const double LongestLine = 0.02;

    /// <summary>The most segments that are tried.</summary>
    private const int MostSegments = 3;

    /// <summary>Three standard deviations of each variable, in the segment where they are greatest.</summary>
    public static Vector Of(Shooting shooting, IReadOnlyList<Segment> segments, double parameter) => segments
        .Where((_, j) => j % (1 + (segments.Count - 1) / MostSegments) == 0)
        .Select(segment => Of(shooting, segment, parameter)).Aggregate((a, b) => a.PointwiseMaximum(b));

    private static Vector Of(Shooting shooting, Segment segment, double parameter)
    {
        var (problem, bounds, size) = (shooting.Cycles, shooting.Cycles.Liftable, shooting.Cycles.Dimension);
        var (map, at) = (problem.Map(segment.Reference, segment.Grid(Waveform.Parts)), segment.Lifted.Append(parameter).ToVector());
        var inward = shooting.StateScales
            .Select((scale, i) => scale / Math.Sqrt(i + 1) * (at[i] - bounds.Lower[i] > bounds.Upper[i] - at[i] ? -1 : 1)).Append(0).ToVector();
        var noise = Vector.Build.Dense(size);
        for (var length = Math.Min(LongestLine, Steps * shooting.Span); length <= LongestLine && noise.Contains(0); length *= 10)
        {
            if (Roughness.Along(map, at, length * inward) is not { Failed: false } roughness)
                break;
            var byTime = roughness.Value.Noise.Chunk(size).ToList();
            noise = noise.Select((known, i) => known > 0 ? known : Typical([.. byTime.Select(row => row[i])])).ToVector();
        }

        return noise;
    }

    // Printed values are roughest where they are largest. The very greatest is left out, since it may lie in a jump, which magnifies it.
    private static double Typical(double[] byTime) => Math.Max(byTime[^1], byTime.Order().ElementAt(^2));
}
