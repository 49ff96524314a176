using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>Measures the roughness of a cycle's bursts: printed digits, a solver's tolerance, or only round-off.</summary>
internal static class CycleNoise
{
    /// <summary>The line along which it is measured is this many difference steps long, so that curvature is not taken for it.</summary>
    private const double Steps = 5;

    /// <summary>Where a variable does not change at all along the line, one ten times as long is tried, up to this scaled length.</summary>
    private const double LongestLine = 0.02;

    /// <summary>
    /// Noise that has grown by the first factor may be curvature. It is, if it falls by the second on a line a tenth as long. That is tried
    /// down to the shortest line.
    /// </summary>
    private const double Sudden = 5, Curved = 10, ShortestLine = 1e-9;

    /// <summary>The factor by which a printed value's rounding grows at a power of ten.</summary>
    private const double Digit = 10;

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
            .Select((scale, i) => scale / Math.Sqrt(i + 1) * (at[i] - bounds.Lower[i] > bounds.Upper[i] - at[i] ? -1 : 1)).Append(0)
            .ToVector();
        Vector Along(double length)
        {
            if (Roughness.Along(map, at, length * inward) is not { Failed: false, Value: var roughness })
                return Vector.Build.Dense(size);
            var byTime = roughness.Noise.Select((noise, k) => Math.Max(noise, roughness.Quantum(k))).Chunk(size).ToList();
            return Vector.Build.Dense(size, i => Typical([.. byTime.Select(row => row[i])]));
        }

        var first = Math.Min(LongestLine, Steps * shooting.Span);
        var (noise, suspects) = (Along(first), Enumerable.Range(0, size).ToList());
        bool HasGrown(int i) => noise[i] > Sudden * shooting.Noise[i] + Shooting.LeastNoise * shooting.StateScales[i];
        for (var length = first / 10; length > ShortestLine && suspects.Exists(HasGrown); length /= 10)
        {
            var finer = Along(length);
            suspects.RemoveAll(i => finer[i] == 0 || finer[i] * Curved > noise[i]);
            suspects.ForEach(i => noise[i] = finer[i]);
        }

        for (var length = 10 * first; length <= LongestLine && noise.Contains(0); length *= 10)
            noise = noise.Zip(Along(length), (known, coarser) => known > 0 ? known : coarser).ToVector();
        return noise;
    }

    // Printed values are roughest where they are largest. One time that stands out by more than a digit lies in a jump.
    private static double Typical(double[] byTime) => Math.Max(byTime[^1], Math.Min(byTime.Max(), Digit * byTime.Order().ElementAt(^2)));
}
