using EquationFree.Verification.Claims;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>The branch of single jams from the Hopf point up, as the function v0(sigma). Safe to share between threads.</summary>
internal sealed class DirectBranch
{
    private const int Intervals = 96;

    private readonly Barycentric interpolant;
    private readonly double error;

    public DirectBranch(Road road, double greatestSigma = 0.36)
    {
        List<TravellingWave> waves = [TravellingWave.AtOnset(road)];
        for (var node = 1; node <= Intervals; node++)
            waves.Add(waves[^1].MoveTo(greatestSigma * Math.Pow(double.SinPi(0.5 * node / Intervals), 2)));
        (Waves, interpolant) = (waves, Interpolate(waves));

        // The interpolant through every other node errs far more than that through all. Truncation is worst just before modes are added.
        var halved = Interpolate([.. waves.Where((_, node) => node % 2 == 0)]);
        var truncation = waves.GroupBy(wave => wave.Modes).Select(run => run.Last())
            .Max(wave => Refinement.Of(wave.V0, wave.Refined().V0).Error);
        error = waves.Max(wave => Math.Abs(halved.Interpolate(wave.Sigma) - wave.V0)) + 2 * truncation;
    }

    /// <summary>The waves at Chebyshev's points in sigma, from zero up.</summary>
    public IReadOnlyList<TravellingWave> Waves { get; }

    /// <summary>The v0 at which a jam has that sigma, in under a microsecond; unknown beyond the ends of the branch.</summary>
    public Quantity V0(double sigma) =>
        sigma >= 0 && sigma <= Waves[^1].Sigma ? new(interpolant.Interpolate(sigma), error) : Quantity.Unknown;

    /// <summary>The jam with that sigma, for its profile or its spectrum, in about a millisecond.</summary>
    public TravellingWave WaveAt(double sigma) => Waves.MinBy(wave => Math.Abs(wave.Sigma - sigma))!.MoveTo(sigma);

    /// <summary>The sigma of the large, stable jam at that v0; unknown if the branch has none.</summary>
    public Quantity StableSigma(double v0) => Crossing(v0, rising: true);

    /// <summary>The sigma of the unstable jam at that v0, between the folds; unknown if the branch has none.</summary>
    public Quantity UnstableSigma(double v0) => Crossing(v0, rising: false);

    /// <summary>The sigma at that v0 on a stretch with no fold inside, from the interpolant alone; unknown if it has none.</summary>
    public Quantity SigmaBetween(double v0, double lower, double upper)
    {
        double Root(double target) =>
            Brent.TryFindRoot(sigma => interpolant.Interpolate(sigma) - target, lower, upper, 1e-12, 100, out var root) ? root : double.NaN;
        return Quantity.FromRefinement(Root(v0), Root(v0 + error));
    }

    // Weights of the barycentric formula for Chebyshev's extreme points: Berrut and Trefethen, SIAM Review 46 (2004), (5.4).
    private static Barycentric Interpolate(List<TravellingWave> waves) => new(
        [.. waves.Select(wave => wave.Sigma)],
        [.. waves.Select(wave => wave.V0)],
        [.. waves.Select((_, node) => (node % 2 == 0 ? 1.0 : -1.0) / (node == 0 || node == waves.Count - 1 ? 2 : 1))]);

    private Quantity Crossing(double v0, bool rising)
    {
        // Only the uppermost stretch that runs the right way counts. Its folds close it, so that roots right beside them are bracketed.
        bool Fits(TravellingWave wave) => wave.Sigma > 0 && wave.Slope > 0 == rising;
        var stretch = Waves.Index().Reverse().SkipWhile(node => !Fits(node.Item)).TakeWhile(node => Fits(node.Item)).ToList();
        if (stretch.Count == 0)
            return Quantity.Unknown;
        TravellingWave End(int inside, int outside) =>
            outside == Waves.Count ? Waves[inside]
            : outside == 0 ? Waves[0]
            : Folds.Root(Waves[inside], Waves[outside].Sigma, wave => wave.Slope);
        var (top, bottom) = (stretch[0].Index, stretch[^1].Index);
        List<TravellingWave> nodes = [End(top, top + 1), .. stretch.Select(node => node.Item), End(bottom, bottom - 1)];
        var (upper, lower) = nodes.Zip(nodes.Skip(1)).FirstOrDefault(pair => (pair.First.V0 - v0) * (pair.Second.V0 - v0) <= 0);
        if (upper is null)
            return Quantity.Unknown;
        var root = Folds.Root(upper, lower.Sigma, wave => wave.V0 - v0);
        return new(root.Sigma, Refinement.Of(v0, root.Refined().V0).Error / Math.Abs(root.Slope));
    }
}
