using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>A cycle as a function of time, from samples of its segments that are dense wherever it moves fast or has an extreme.</summary>
internal sealed class Waveform
{
    /// <summary>A segment's first samples cut it into a multiple of this many equal parts.</summary>
    public const int Parts = 8;

    /// <summary>The first samples of a whole cycle are at least this many, so that a harmonic one needs no more.</summary>
    private const int Samples = 48;

    /// <summary>Neighbouring samples may differ by this share of a variable's swing.</summary>
    private const double WidestGap = 0.1;

    /// <summary>An extreme is wanted to this share of the swing, from polynomials that agree to the second share.</summary>
    private const double PeakTolerance = 1e-5, PeakAgreement = 1e-4;

    /// <summary>A variable that hardly takes part is measured against this share of the others' swing, or so many of its noises.</summary>
    private const double LeastSwing = 1e-3, ClearOfNoise = 100;

    /// <summary>In every direction, the cycle counts as at least this share of its size across.</summary>
    private const double Thinnest = 0.01;

    /// <summary>The cycle is in a jump where it moves this many times as fast as a harmonic one would.</summary>
    private const double Jump = 5;

    /// <summary>Each round cuts an interval into up to twenty, so this many resolve a jump of a billionth of the period.</summary>
    private const int MaxRounds = 8;

    /// <summary>No more samples are added to this many, since a restriction that is rough never becomes smooth.</summary>
    private const int MostSamples = 4000;

    private readonly Shooting shooting;
    private readonly double[] times;
    private readonly Vector[] values;
    private readonly Vector winding, yardsticks, noise;

    private Waveform(Shooting shooting, Shot[] shots)
    {
        var problem = shooting.Cycles;
        (this.shooting, Shots, noise) = (shooting, shots, shooting.Noise);
        Starts = [.. shots.Select((_, j) => shots.Take(j).Sum(shot => shot.Segment.Duration))];
        Period = shots.Sum(shot => shot.Segment.Duration);
        times = [.. shots.SelectMany((shot, j) => shot.Times[..^1].Select(time => Starts[j] + time))];

        // Each segment's angles are put on the turn on which the one before has ended.
        var (joined, end) = (new List<Vector>(), shots[0].Start);
        foreach (var shot in shots)
        {
            var turns = end - shot.Start - problem.Shortest(end - shot.Start);
            joined.AddRange(shot.Values[..^1].Select(value => value + turns));
            end = shot.End + turns;
        }

        (values, winding) = ([.. joined], end - joined[0] - problem.Shortest(end - joined[0]));
        var swing = values.Aggregate((a, b) => a.PointwiseMaximum(b)) - values.Aggregate((a, b) => a.PointwiseMinimum(b));
        Size = swing.ScaledNorm(shooting.StateScales);
        yardsticks = swing.PointwiseMaximum(shooting.StateScales * (LeastSwing * Size) + ClearOfNoise * noise);
    }

    public Shot[] Shots { get; }

    /// <summary>The time at which each segment starts.</summary>
    public double[] Starts { get; }

    public double Period { get; }

    /// <summary>The greatest swing of a variable, as a share of its scale.</summary>
    public double Size { get; }

    /// <summary>The quadratic form in which the cycle is about a circle of radius 1, however thin it is in the scaled variables.</summary>
    public Matrix Roundness => field ??= RoundnessOf(values, shooting.StateScales, Size);

    /// <summary>The root mean square of each variable's change over half a period.</summary>
    public Vector HalfPeriodChange => field ??= ChangeOver(Period / 2);

    /// <summary>All samples of one period, with both its ends.</summary>
    public IEnumerable<(double Time, Vector State)> Path => Enumerable.Range(0, times.Length + 1).Select(k => (TimeAt(k), ValueAt(k)));

    /// <summary>
    /// The times of each segment's first samples. Their number follows a pattern, so that it stays the same during a search.
    /// </summary>
    public static double[][] Grids(IReadOnlyList<Segment> segments, IReadOnlyList<Segment> pattern)
    {
        var period = pattern.Sum(segment => segment.Duration);
        return [.. segments.Zip(pattern, (segment, like) =>
            segment.Grid(Parts * Math.Max(1, (int)Math.Ceiling(like.Duration / period * Samples / Parts))))];
    }

    /// <summary>Runs the segments again with more samples, until none is wanted.</summary>
    public static Outcome<Waveform> Of(Shooting shooting, Shot[] shots, double parameter)
    {
        var waveform = new Waveform(shooting, shots);
        for (var round = 0; round < MaxRounds && waveform.times.Length < MostSamples; round++)
        {
            var wanted = waveform.Wanted().ToLookup(each => each.Segment, each => each.Time);
            var (known, again) = (waveform.Shots, wanted.Select(group => group.Key).ToList());
            if (again.Count == 0)
                break;
            var denser = shooting.Cycles.Shoot(
                again.ConvertAll(j => known[j].Segment), parameter, again.ConvertAll(j => With(known[j].Times, wanted[j])));
            if (denser.Failed)
                return denser.Failure;
            waveform = new Waveform(shooting, [.. known.Select((shot, j) => again.Contains(j) ? denser.Value[again.IndexOf(j)] : shot)]);
        }

        return waveform;
    }

    /// <summary>Ascending times with more among them, but for those that are as good as there.</summary>
    public static double[] With(double[] times, IEnumerable<double> more)
    {
        const double Apart = 1e-9;
        var all = times.ToList();
        foreach (var time in more)
        {
            if (all.TrueForAll(other => Math.Abs(other - time) > Apart * times[^1]))
                all.Add(time);
        }

        return [.. all.Order()];
    }

    /// <summary>The state at any time, by a cubic through the nearest samples.</summary>
    public Vector At(double time)
    {
        var laps = Math.Floor(time / Period);
        var k = Before(times, time - laps * Period) + (int)laps * times.Length;
        return winding.MapIndexed((i, _) => Polynomial(i, k - 1, 4, time));
    }

    /// <summary>
    /// How fast the state moves at a time, as a multiple of the greatest speed of a harmonic cycle of that size and period.
    /// </summary>
    public double HasteAt(double time)
    {
        var k = Before(times, time - Period * Math.Floor(time / Period));
        return (ValueAt(k + 1) - ValueAt(k)).ScaledNorm(shooting.StateScales) / (TimeAt(k + 1) - TimeAt(k)) / (Math.PI * Size / Period);
    }

    public bool IsInJump(double time) => HasteAt(time) > Jump;

    /// <summary>Whether it is a shorter cycle that is traversed so many times, to within a share of its size.</summary>
    public bool Repeats(int laps, double share) => ChangeOver(Period / laps).ScaledNorm(shooting.StateScales) < share * Size;

    /// <summary>The segment in which a time falls, and the time within it.</summary>
    public (int Segment, double Time) Locate(double time)
    {
        var within = time - Period * Math.Floor(time / Period);
        var segment = Before(Starts, within);
        return (segment, within - Starts[segment]);
    }

    /// <summary>Whether a variable has the sign of a value all round the cycle.</summary>
    public bool KeepsSign(int variable, double value) => Array.TrueForAll(values, state => state[variable] * value > 0);

    /// <summary>By how much an angle advances in a period; zero for a variable that does not go round.</summary>
    public double Winding(int variable) => winding[variable];

    /// <summary>Where a variable is greatest, or with the sign -1 least. Its error allows for other peaks that may be higher.</summary>
    public Peak Extreme(int variable, int sign)
    {
        var peaks = Peaks(variable, sign);
        return peaks[0] with { Error = peaks.Max(peak => Excess(peak, peaks[0], sign)) };
    }

    private static Matrix RoundnessOf(Vector[] states, Vector scales, double size)
    {
        var middle = states.Mean();
        var offsets = Matrix.Build.DenseOfColumnVectors(states.Select(state => (state - middle).PointwiseDivide(scales)));
        var spread = offsets.TransposeAndMultiply(offsets) * (2.0 / states.Length)
            + Matrix.Build.DenseIdentity(scales.Count) * Math.Pow(Thinnest * size, 2);
        return spread.Inverse().PointwiseDivide(scales.OuterProduct(scales));
    }

    private static int Before(double[] ascending, double time) =>
        Array.BinarySearch(ascending, time) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    private static double Excess(Peak peak, Peak best, int sign) =>
        peak == best ? peak.Error : sign * (peak.Value - best.Value) + peak.Error + peak.Disagreement;

    // The root mean square of each variable's change over a time.
    private Vector ChangeOver(double span) => times
        .Select((time, k) => shooting.Cycles.Shortest(At(time + span) - values[k]).PointwisePower(2) * (TimeAt(k + 1) - TimeAt(k - 1)))
        .Aggregate((a, b) => a + b).Divide(2 * Period).PointwiseSqrt();

    private IEnumerable<(int Segment, double Time)> Wanted()
    {
        var inGaps =
            from j in Enumerable.Range(0, Shots.Length)
            from k in Enumerable.Range(1, Shots[j].Times.Length - 1)
            let gap = (Shots[j].Values[k] - Shots[j].Values[k - 1]).ScaledNorm(yardsticks) / WidestGap
            where gap > 1
            let parts = (int)Math.Ceiling(2 * Math.Min(gap, 1 / WidestGap))
            from part in Enumerable.Range(1, parts - 1)
            select (j, double.Lerp(Shots[j].Times[k - 1], Shots[j].Times[k], (double)part / parts));
        var atPeaks =
            from i in Enumerable.Range(0, winding.Count)
            where winding[i] == 0
            from sign in new[] { -1, 1 }
            let peaks = Peaks(i, sign)
            from peak in peaks
            where Excess(peak, peaks[0], sign) > PeakTolerance * yardsticks[i] + noise[i]
                || (peak == peaks[0] && peak.Disagreement > PeakAgreement * yardsticks[i] + noise[i])
            from side in new[] { -1, 1 }
            from third in Enumerable.Range(1, 2)
            select Locate(double.Lerp(TimeAt(peak.Sample), TimeAt(peak.Sample + side), third / 3.0));
        return inGaps.Concat(atPeaks);
    }

    // The local extremes, best first. Each is that of a quartic, and a parabola shows how well it is known.
    private List<Peak> Peaks(int variable, int sign)
    {
        double Height(int k) => sign * ValueAt(k)[variable];
        var tops = Enumerable.Range(0, times.Length).Where(k => Height(k) > Height(k - 1) && Height(k) >= Height(k + 1)).DefaultIfEmpty(0);
        return [.. tops.Select(k =>
        {
            double Quartic(double time) => sign * Polynomial(variable, k - 2, 5, time);
            double Parabola(double time) => sign * Polynomial(variable, k - 1, 3, time);
            var (fine, rough) = (Summit(Quartic, TimeAt(k - 1), TimeAt(k + 1)), Summit(Parabola, TimeAt(k - 1), TimeAt(k + 1)));
            var error = Math.Max(0, Math.Max(Quartic(fine) - Quartic(rough), Parabola(rough) - Parabola(fine)));
            return new Peak(k, fine, sign * Quartic(fine), error, Math.Abs(Quartic(fine) - Parabola(rough)));
        }).OrderByDescending(peak => sign * peak.Value)];
    }

    // Ternary search, to a millionth of the interval.
    private static double Summit(Func<double, double> height, double from, double to)
    {
        const int Steps = 35;
        for (var step = 0; step < Steps; step++)
        {
            var (left, right) = (from + (to - from) / 3, to - (to - from) / 3);
            (from, to) = height(left) < height(right) ? (left, to) : (from, right);
        }

        return (from + to) / 2;
    }

    // Lagrange's polynomial through so many samples from a first one on.
    private double Polynomial(int variable, int first, int count, double time)
    {
        Span<double> nodes = stackalloc double[count];
        for (var k = 0; k < count; k++)
            nodes[k] = TimeAt(first + k);
        var sum = 0.0;
        for (var k = 0; k < count; k++)
        {
            var term = ValueAt(first + k)[variable];
            for (var other = 0; other < count; other++)
                term *= other == k ? 1 : (time - nodes[other]) / (nodes[k] - nodes[other]);
            sum += term;
        }

        return sum;
    }

    private int Laps(int k) => k >= 0 && k < times.Length ? 0 : (int)Math.Floor((double)k / times.Length);

    private double TimeAt(int k) => times[k - Laps(k) * times.Length] + Laps(k) * Period;

    private Vector ValueAt(int k) => Laps(k) is not 0 and var laps ? values[k - laps * times.Length] + laps * winding : values[k];
}

/// <summary>A local extreme of one variable.</summary>
/// <param name="Sample">The nearest sample.</param>
/// <param name="Time">When it is reached.</param>
/// <param name="Value">Its value, by interpolation.</param>
/// <param name="Error">By how much the variable at that time may fall short of it.</param>
/// <param name="Disagreement">How far a simpler interpolation differs.</param>
internal sealed record Peak(int Sample, double Time, double Value, double Error, double Disagreement);
