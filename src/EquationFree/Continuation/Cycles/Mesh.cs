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

    /// <summary>The equations are solved as a dense system, whose cost grows as the cube of this.</summary>
    private const int MostSegments = 64;

    private readonly Shooting shooting = orbit.Shooting;
    private readonly int count = orbit.Slopes.Length;

    private double Limit => Math.Clamp(Linear / shooting.Span, NoisyGrowth, GreatestGrowth);

    // Whether segments magnify a disturbance across the cycle, so that it matters how much the others take away.
    private bool Expands => orbit.Floquet.Contractions.Aggregate(1.0, (product, each) => product * Math.Max(1, each.Value)) > NoisyGrowth;

    // An upper bound on the multipliers.
    private double Bound => orbit.Floquet.Contractions.Aggregate(1.0, (product, each) => product * (each.Value + each.Error));

    /// <summary>Better segments for the same cycle; null if it has good ones.</summary>
    public Segment[]? Improved(bool mayJoin)
    {
        var (segments, improved) = (orbit.Segments, new List<Segment>());
        var joined = Enumerable.Range(0, mayJoin && count > 1 ? count : 0).Where(CanJoin).OrderBy(j => Growth(j, joined: true)).Cast<int?>()
            .FirstOrDefault();
        var spare = MostSegments - count;
        foreach (var (j, segment) in segments.Index().Where(each => each.Index != (joined + 1) % count))
        {
            if (j == joined)
            {
                improved.Add(segment with { Duration = segment.Duration + segments.After(j).Duration });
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

        return joined is not null || improved.Count > count ? [.. improved] : mayJoin && count == 1 ? OutOfJump() : null;
    }

    // A single joint is never joined away, so it is moved, to where the cycle has about its mean speed.
    private Segment[]? OutOfJump()
    {
        var waveform = orbit.Waveform;
        var calm = orbit.Slopes[0].Shot.Segment.Grid(Waveform.Parts).MinBy(time => Math.Abs(Math.Log(waveform.HasteAt(time))));
        return waveform.IsInJump(0) && !waveform.IsInJump(calm) ? [Lifts.At(shooting, orbit, calm, waveform.Period)] : null;
    }

    // Where to split a segment: where it has done half of its growth, or in the middle if its contraction is lost in the noise.
    private double? Cut(int j)
    {
        var (times, course) = (orbit.Slopes[j].Shot.Segment.Grid(Waveform.Parts), Course(j, joined: false));
        var (peakTime, peak) = course.MaxBy(each => each.Growth);
        if (peak > Limit)
        {
            var half = course.LastOrDefault(each => each.Time < peakTime && each.Growth < Math.Sqrt(peak)).Time;
            return times[Math.Clamp(Array.FindLastIndex(times, time => time <= half), 1, Waveform.Parts - 1)];
        }

        return Expands && Bound > SurelyStable && IsLost(orbit.Floquet.Contractions[j]) ? times[Waveform.Parts / 2] : null;
    }

    private static bool IsLost((double Value, double Error) contraction) =>
        contraction.Value < Math.Min(SurelyStable, ClearOfError * contraction.Error);

    private bool CanJoin(int j)
    {
        var next = (j + 1) % count;
        if (Growth(j, joined: true) > Math.Max(Limit, Math.Max(Growth(j, joined: false), Growth(next, joined: false))) / Slack)
            return false;
        if (!Expands)
            return true;
        var (first, second) = (orbit.Floquet.Contractions[j], orbit.Floquet.Contractions[next]);
        var (value, error) = (first.Value * second.Value, Limit * Math.Max(first.Error, second.Error));
        return !IsLost((value, error)) || Bound * (1 + error / value) < SurelyStable / Slack;
    }

    private double Growth(int j, bool joined) => Course(j, joined).Max(each => each.Growth);

    // How a disturbance grows over a segment, or over it and the next. Within a fast jump, what is only a shift in time counts for less.
    // A segment that first contracts and then expands magnifies only what the parameter does on the way, which counts beyond its least.
    private List<(double Time, double Growth)> Course(int j, bool joined)
    {
        var (scales, size, waveform) = (shooting.StateScales, shooting.Cycles.Dimension, orbit.Waveform);
        var samples = SlopesOf(j).ToList();
        double Push(Matrix slopes) => slopes.Column(size).ScaledNorm(scales) * shooting.Metric.Scales[^1];
        var (split, entry) = (samples[^1].Time, samples[^1].Slopes.Stack(Vector.Build.Dense(size + 1).With(size, 1).ToRowMatrix()));
        var least = Math.Max(1, samples.Where(each => each.Time >= split / Waveform.Parts).Min(each => Push(each.Slopes)));
        if (joined)
            samples.AddRange(SlopesOf((j + 1) % count).Select(each => (split + each.Time, each.Slopes * entry)));

        var duration = samples[^1].Time;
        return samples.ConvertAll(each => (
            each.Time,
            Math.Max(each.Slopes.SubMatrix(0, size, 0, size).InUnitsOf(scales).L2Norm(), Push(each.Slopes) / least)
                / (each.Time < duration ? Math.Max(1, waveform.HasteAt(waveform.Starts[j] + each.Time) * duration / waveform.Period) : 1)));
    }

    private IEnumerable<(double Time, Matrix Slopes)> SlopesOf(int j) => orbit.Slopes[j].Shot.Times
        .Zip(orbit.Slopes[j].ByTime, (time, slopes) => (time, orbit.Ring.Transfers[j].Healed(slopes)))
        .TakeWhile(each => each.time <= orbit.Slopes[j].Shot.Segment.Duration);
}
