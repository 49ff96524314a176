using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>A small push in a random direction, given to a state once forward and once backward. Half the difference is its course.</summary>
/// <param name="Size">The push on each value is up to this share of its scale.</param>
/// <param name="Draw">The seed of its direction.</param>
internal sealed record Disturbance(double Size, int Draw)
{
    /// <summary>The cube root of round-off, at which that balances the error of a centred difference.</summary>
    private const double LeastSize = 1e-5;

    /// <summary>A greater push would leave the linear range of most models. A random simulator needs all of it.</summary>
    private const double GreatestSize = 0.05;

    /// <summary>The second push is this many times the first, or half of it if there is no room for that.</summary>
    private const double Larger = 10;

    /// <summary>A course is followed until it has grown to this share of the scales, or to so many times the push.</summary>
    private const double LinearRange = 0.1, LeastGrowth = 5;

    /// <summary>The round-off in a run's values, as a share of their size.</summary>
    private const double RoundOff = 1e-15;

    /// <summary>The mean course of a random simulator is taken to be known to this many standard errors.</summary>
    private const double StandardErrors = 3;

    /// <summary>A push of another size in another direction. What both show is no artefact of either.</summary>
    public Disturbance Second => new(Larger * Size <= GreatestSize ? Larger * Size : Size / 2, Draw + 1);

    private double Limit => Math.Max(LinearRange, LeastGrowth * Size);

    public static Disturbance For(Setting setting, StatedRow row) => new(
        setting.IsRandom ? GreatestSize : Math.Clamp(Math.Cbrt(NoiseAt(row).ScaledNorm(row.Scales) / row.Survival), LeastSize, GreatestSize), Draw: 1);

    /// <summary>The modes that it shows at a start, which is a row's own or one nearby.</summary>
    public Outcome<Modes> ModesAt(Start start, StatedRow row, StatedCurve curve, PlainRuns runs)
    {
        var (setting, random) = (curve.Setting, new Random(Draw));
        var push = row.Scales.Select(scale => scale * Size * (1 + random.NextDouble()) / 2 * (2 * random.Next(2) - 1)).ToVector();
        var seeds = Enumerable.Range(0, setting.IsRandom ? RandomMotion.FirstRuns : 1).Select(_ => runs.NextSeed()).ToList();
        Outcome<Vector[][]> Run(Vector one, Vector other, int windows) => runs.Run(
            [.. seeds.SelectMany(seed => new[] { (start with { Lifted = one }, seed), (start with { Lifted = other }, seed) })], windows);

        // A simulator may refuse what lies below the state, such as a negative amount, without having said so.
        var centre = start.Lifted.Select((value, i) => Math.Min(
            Math.Max(value, setting.Domain[i].Lower + Math.Abs(push[i])), setting.Domain[i].Upper - Math.Abs(push[i]))).ToVector();
        var attempts =
            from windows in new[] { Windows(start, row, curve), curve.HasNeutralModes ? 2 : 1 }.Distinct()
            from pair in new[] { (One: centre + push, Other: centre - push), (One: centre + 2 * push.PointwiseAbs(), Other: centre) }
            select Run(pair.One, pair.Other, windows);
        return Outcomes.First(attempts).Select(paths => Analyse(paths, start.Phases.Count, row, curve));
    }

    private static Vector NoiseAt(StatedRow row) => row.Noise + RoundOff * (row.Healed.PointwiseAbs() + row.Scales);

    // At an unstable state the run ends before the simulator could blow up.
    private int Windows(Start start, StatedRow row, StatedCurve curve)
    {
        var least = curve.HasNeutralModes ? 2 : 1;
        var linear = row.GrowthRate > 0 ? Math.Log(Limit / Size) / (row.GrowthRate * start.Window) : double.PositiveInfinity;
        var wanted = Math.Min(Modes.WindowsFor(start.Lifted.Count), PlainRuns.MostWindows(start));
        return (int)Math.Max(least, Math.Min(linear, wanted));
    }

    private Modes Analyse(Vector[][] paths, int phases, StatedRow row, StatedCurve curve)
    {
        // A variable that is small at rest, such as a velocity, may answer the push by many of its scales. Its scale is then too small.
        var pairs = paths.Chunk(2).ToList();
        var answer = Mean(pairs.ConvertAll(pair => curve.Setting.Difference(pair[0][phases], pair[1][phases]))) / (2 * Size);
        var scales = row.Scales.PointwiseMaximum(curve.Setting.ByVariable(answer));
        Vector Scaled(Vector to, Vector from) => curve.Setting.Difference(to, from).PointwiseDivide(scales);
        var ends = Enumerable.Range(0, paths[0].Length).Where(look => look % phases == 0).ToList();
        var halves = ends.ConvertAll(look => pairs.ConvertAll(pair => Scaled(pair[0][look], pair[1][look]) / 2));
        var course = halves.ConvertAll(Mean);
        var linear = Math.Max(curve.HasNeutralModes ? 3 : 2, course.TakeWhile(half => half.InfinityNorm() <= Limit).Count());
        course = course[..linear];

        // The course is linear but for a share: the square of its size, and the distance that the pair's midpoint has moved.
        var moved = ends[..linear].Max(look => Mean([.. paths.Select(path => Scaled(path[look], path[0]))]).InfinityNorm());
        var nonlinear = course.Max(half => half.L2Norm() * (Math.Pow(half.InfinityNorm(), 2) + moved));
        var noise = NoiseAt(row).PointwiseDivide(scales).L2Norm() + nonlinear + (pairs.Count > 1 ? StandardErrors * halves[..linear].Max(StandardError) : 0);

        // A neutral mode adds the same to every look, so the changes between looks are free of it.
        return curve.HasNeutralModes
            ? Modes.In([.. course.Zip(course.Skip(1), (one, next) => next - one)], 2 * noise)
            : Modes.In(course, noise);
    }

    private static Vector Mean(List<Vector> samples) => samples.Aggregate((sum, sample) => sum + sample) / samples.Count;

    private static double StandardError(List<Vector> samples)
    {
        var mean = Mean(samples);
        return Math.Sqrt(samples.Sum(sample => Math.Pow((sample - mean).L2Norm(), 2)) / (samples.Count * (samples.Count - 1)));
    }
}
