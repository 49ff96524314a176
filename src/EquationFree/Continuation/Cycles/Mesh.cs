using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// Chooses the segments of a cycle: as few as will do, since each costs a burst. One that magnifies a disturbance too much is split, and
/// two that together do not are joined. That also removes a joint from a fast jump, where a small change in timing is a large one in state.
/// </summary>
internal sealed class Mesh(Orbit orbit)
{
    /// <summary>A segment may magnify a disturbance by this factor at most, and by the second one however noisy the simulator is.</summary>
    private const double GreatestGrowth = 300, NoisyGrowth = 10;

    /// <summary>A difference step may grow to this share of the scales within a segment.</summary>
    private const double Linear = 0.03;

    /// <summary>Two segments are joined if they stay within the limits by this factor, so that they are not split again at once.</summary>
    private const double Slack = 4;

    /// <summary>A contraction is known if it is this many times its error.</summary>
    private const double ClearOfError = 300;

    /// <summary>If all multipliers are below this whatever the unknown contractions are, those need not be known.</summary>
    private const double SurelyStable = 1e-2;

    /// <summary>So many segments carry a growth of 1e64 or more.</summary>
    private const int MostSegments = 64;

    private readonly Shooting shooting = orbit.Shooting;
    private readonly int count = orbit.Slopes.Length;

    private double Limit => Math.Clamp(Linear / shooting.Span, NoisyGrowth, GreatestGrowth);

    // An upper bound on the multipliers.
    private double Bound => orbit.Floquet.Contractions.Aggregate(1.0, (product, each) => product * (each.Value + each.Error));

    /// <summary>Better segments for the same cycle; null if it has good ones.</summary>
    public Segment[]? Improved(bool mayJoin)
    {
        var (segments, improved) = (orbit.Segments, new List<Segment>());
        var joined = Enumerable.Range(0, mayJoin && count > 1 ? count : 0).Where(CanJoin).OrderBy(JointGrowth).Cast<int?>().FirstOrDefault();
        var spare = MostSegments - count;
        foreach (var (j, segment) in segments.Index().Where(each => each.Index != (joined + 1) % count))
        {
            if (j == joined)
            {
                improved.Add(segment with { Duration = segment.Duration + segments[(j + 1) % count].Duration });
            }
            else if (spare > 0 && Cut(j) is { } time)
            {
                improved.Add(segment with { Duration = time });
                improved.Add(Lifts.At(shooting, orbit, orbit.Waveform.Starts[j] + time, segment.Duration - time));
                spare--;
            }
            else
            {
                improved.Add(segment);
            }
        }

        return joined is null && improved.Count == count ? null : [.. improved];
    }

    // Where to split a segment: where it has done half of its growth for good, or in the middle if its contraction is lost in the noise.
    private double? Cut(int j)
    {
        var times = orbit.Slopes[j].Shot.Segment.Grid(Waveform.Parts);
        var growths = Array.ConvertAll(times, time => Growth(j, SlopesAt(j, time)));
        if (growths[^1] > Limit)
            return times[Math.Clamp(Array.FindLastIndex(growths, growth => growth < Math.Sqrt(growths[^1])), 1, Waveform.Parts - 1)];
        var isLost = orbit.Floquet.Contractions.ElementAtOrDefault(j) is var (value, error) && value < ClearOfError * error && value < SurelyStable;
        return isLost && Bound > SurelyStable ? times[Waveform.Parts / 2] : null;
    }

    private bool CanJoin(int j)
    {
        if (JointGrowth(j) > Limit / Slack)
            return false;
        if (orbit.Floquet.Contractions.Length == 0)
            return true;
        var (first, second) = (orbit.Floquet.Contractions[j], orbit.Floquet.Contractions[(j + 1) % count]);
        var (value, error) = (first.Value * second.Value, Limit * Math.Max(first.Error, second.Error));
        return value > Math.Min(SurelyStable, ClearOfError * error) || Bound * (1 + error / value) < SurelyStable / Slack;
    }

    private double JointGrowth(int j)
    {
        var (first, second) = (orbit.Ring.Transfers[j].OfEnd, orbit.Ring.Transfers[(j + 1) % count].OfEnd);
        var parameter = Vector.Build.Dense(first.ColumnCount).With(first.RowCount, 1);
        return Growth(j, second * first.Stack(parameter.ToRowMatrix()));
    }

    private Matrix SlopesAt(int j, double time) => orbit.Ring.Transfers[j].Healed(orbit.Slopes[j].ByTime[orbit.Slopes[j].Shot.IndexOf(time)]);

    // A segment that first contracts and then expands magnifies only what the parameter does on the way. That counts beyond its least.
    private double Growth(int j, Matrix slopes)
    {
        var (scales, size) = (shooting.StateScales, slopes.RowCount);
        double Push(Matrix each) => each.Column(size).ScaledNorm(scales) * shooting.Metric.Scales[^1];
        var least = orbit.Slopes[j].Shot.Segment.Grid(Waveform.Parts).Skip(1).Min(time => Push(SlopesAt(j, time)));
        return Math.Max(slopes.SubMatrix(0, size, 0, size).InUnitsOf(scales).L2Norm(), Push(slopes) / Math.Max(1, least));
    }
}
