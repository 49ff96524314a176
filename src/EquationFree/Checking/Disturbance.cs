using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>
/// A small push in a random direction, given to a state once forward and once backward. Half the difference is its course.
/// </summary>
/// <param name="Size">The push on each value is up to this share of its scale.</param>
/// <param name="IsSecond">Whether it is the one that is given before anything is objected to.</param>
internal sealed record Disturbance(double Size, bool IsSecond)
{
    /// <summary>The cube root of round-off, at which that balances the error of a centred difference.</summary>
    private const double LeastSize = 1e-5;

    /// <summary>A greater push would leave the linear range of most models. A random simulator needs all of it.</summary>
    private const double GreatestSize = 0.05;

    /// <summary>The second push is this many times larger than the first, or as many times smaller if there is no room.</summary>
    private const double Larger = 10;

    /// <summary>A course is followed until it has grown to this share of the scales, or to so many times the push.</summary>
    private const double LinearRange = 0.1, LeastGrowth = 5;

    /// <summary>The round-off in a run's values, as a share of their size.</summary>
    private const double RoundOff = 1e-15;

    /// <summary>The mean course of a random simulator is taken to be known to this many standard errors.</summary>
    private const double StandardErrors = 3;

    /// <summary>Windows are stretched by this share, which is far more than the round-off in their ends.</summary>
    private const double Hair = 1e-12;

    /// <summary>Times that are whole numbers of this are added without round-off.</summary>
    private const double ExactUnit = 1.0 / 1024;

    /// <summary>A push of another size, in another direction and for longer. What both show is no artefact of either.</summary>
    public Disturbance Second => new(Larger * Size <= GreatestSize ? Larger * Size : Size / Larger, IsSecond: true);

    // The course is linear up to this share of the scales.
    private double Limit => Math.Max(LinearRange, LeastGrowth * Size);

    public static Disturbance For(Setting setting, StatedRow row)
    {
        var balanced = Math.Cbrt(NoiseAt(row).ScaledNorm(row.Scales) / row.Survival);
        return new Disturbance(setting.IsRandom ? GreatestSize : Math.Clamp(balanced, LeastSize, GreatestSize), IsSecond: false);
    }

    /// <summary>The modes that it shows at a start, which is a row's own or one nearby.</summary>
    public Outcome<Modes> ModesAt(Start start, StatedRow row, StatedCurve curve, PlainRuns runs)
    {
        var (setting, random) = (curve.Setting, new Random(IsSecond ? 2 : 1));
        var push = row.Scales.Select(scale => scale * Size * (1 + random.NextDouble()) / 2 * (2 * random.Next(2) - 1)).ToVector();
        var centre = start.Lifted.Select((value, i) => setting.Domain[i].Narrowed(Math.Abs(push[i])).Clamp(value)).ToVector();
        var seeds = Enumerable.Range(0, setting.IsRandom ? RandomMotion.FirstRuns : 1).Select(_ => runs.NextSeed()).ToList();
        var even = Evened(start, setting);

        // A simulator may refuse a long run, or what lies below the state, such as a negative amount, without having said so.
        Vector[][] pairs = [[centre + push, centre - push], [centre + 2 * push.PointwiseAbs(), centre]];
        var attempts =
            from windows in new[] { Windows(start, row, curve), LeastWindows(curve) }.Distinct()
            from pair in pairs
            select runs.Run([.. seeds.SelectMany(seed => pair.Select(lifted => (even with { Lifted = lifted }, seed)))], windows);
        return Outcomes.First(attempts)
            .Select(paths =>
                Analyse([.. paths.Select(path => path.Where((_, look) => look % start.Phases.Count == 0).ToArray())], row, curve));
    }

    private static Vector NoiseAt(StatedRow row) => row.Noise + RoundOff * (row.Healed.PointwiseAbs() + row.Scales);

    private static int LeastWindows(StatedCurve curve) => curve.HasNeutralModes ? 2 : 1;

    // Many simulators take as many steps as fit a window, rounded up or down. Round-off would then give some windows one step more than
    // others. So all are made a hair shorter for the first push, and a hair longer for the second.
    private Start Evened(Start start, Setting setting)
    {
        var isExact = double.IsInteger(start.Window / ExactUnit) && double.IsInteger(setting.HealingTime / ExactUnit);
        return isExact || setting.TimeStep is not null ? start : start with { Window = start.Window * (IsSecond ? 1 + Hair : 1 - Hair) };
    }

    // A solver's error may grow with the length of the run, which a second one of twice the length shows. At an unstable state the run
    // ends before the simulator could blow up.
    private int Windows(Start start, StatedRow row, StatedCurve curve)
    {
        var linear = row.GrowthRate > 0 ? Math.Log(Limit / Size) / (row.GrowthRate * start.Window) : double.PositiveInfinity;
        var wanted = Math.Min((IsSecond ? 2 : 1) * Modes.WindowsFor(start.Lifted.Count), PlainRuns.MostWindows(start));
        return (int)Math.Max(LeastWindows(curve), Math.Min(linear, wanted));
    }

    // The paths come in pairs, one pair for each seed, and have a state for the end of each window.
    private Modes Analyse(Vector[][] paths, StatedRow row, StatedCurve curve)
    {
        // A variable that is small at rest, such as a velocity, may answer the push by many of its scales. Its scale is then too small.
        var pairs = paths.Chunk(2).ToList();
        var answer = pairs.ConvertAll(pair => curve.Setting.Difference(pair[0][1], pair[1][1])).Mean() / (2 * Size);
        var scales = row.Scales.PointwiseMaximum(curve.Setting.ByVariable(answer));
        Vector Scaled(Vector to, Vector from) => curve.Setting.Difference(to, from).PointwiseDivide(scales);

        var halves = paths[0].Select((_, look) => pairs.ConvertAll(pair => Scaled(pair[0][look], pair[1][look]) / 2)).ToList();
        var looks = Math.Max(LeastWindows(curve) + 1, halves.TakeWhile(samples => samples.Mean().InfinityNorm() <= Limit).Count());
        var course = halves[..looks].ConvertAll(Vectors.Mean);

        // The course is linear but for a share: the square of its size, and the distance that the pair's midpoint has moved.
        var moved = Enumerable.Range(0, looks)
            .Max(look => Vectors.Mean([.. paths.Select(path => Scaled(path[look], path[0]))]).InfinityNorm());
        var nonlinear = course.Max(half => half.L2Norm() * (Math.Pow(half.InfinityNorm(), 2) + moved));
        var scatter = pairs.Count > 1 ? StandardErrors * halves[..looks].Max(StandardError) : 0;
        var noise = NoiseAt(row).PointwiseDivide(scales).L2Norm() + nonlinear + scatter;

        // A neutral mode adds the same to every look, so the changes between looks are free of it.
        return curve.HasNeutralModes
            ? Modes.In([.. course.Zip(course.Skip(1), (one, next) => next - one)], 2 * noise)
            : Modes.In(course, noise);
    }

    private static double StandardError(List<Vector> samples)
    {
        var mean = samples.Mean();
        return Math.Sqrt(samples.Sum(sample => Math.Pow((sample - mean).L2Norm(), 2)) / (samples.Count * (samples.Count - 1)));
    }
}
