using EquationFree.Coarse;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EquationFree.Fitting;

/// <summary>
/// The mean drift over delta, as a polynomial in the mean healed state and the parameters, fitted to the runs in one region.
/// </summary>
internal sealed class LocalFit
{
    /// <summary>A fit needs this many runs for each term, those that test it included.</summary>
    private const double RunsPerTerm = 1.6;

    /// <summary>
    /// The degree rises if there are this many for each of its terms, and noise would give the misfit less often than this.
    /// </summary>
    private const double RunsPerRaisedTerm = 8, Suspicious = 0.05;

    /// <summary>A misfit that noise would give less often than this is followed up, until there are so many runs for each term.</summary>
    private const double Hinted = 0.1, RunsToTell = 20;

    /// <summary>No run counts for more than this many times the mean one, since the variances are estimates.</summary>
    private const double GreatestWeight = 10;

    /// <summary>The drifts are brought to the mean healed state so many times, each by the slopes of the fit before.</summary>
    private const int Passes = 2;

    /// <summary>
    /// A misfit is of no account below this share of how much the drift varies over the region, however little the noise.
    /// </summary>
    private const double Negligible = 1e-3;

    /// <summary>The terms of the next degree are looked at on this many runs, to see in which directions they vary.</summary>
    private const int Witnesses = 200;

    /// <summary>
    /// Slopes of a correction are drawn to zero along directions in which its runs span less than this share of the region.
    /// </summary>
    private const double LeastSpread = 0.03;

    /// <summary>
    /// Runs that are this many times as noisy as those near the centre tell a quarter as much, which is not worth a wider fit.
    /// </summary>
    private const double NoisyRim = 2;

    private readonly List<Landing> landings;
    private readonly Monomials terms;
    private readonly LeastSquares fit;
    private readonly FitTest ofDrift, ofHealed;
    private readonly Lazy<FitTest> ofResiduals;
    private readonly Aim aim;
    private readonly Survival coordinates;

    private LocalFit(Aim aim, Survival coordinates, Landings landed, Monomials terms)
    {
        (this.aim, this.coordinates, landings, this.terms) = (aim, coordinates, landed.Runs, terms);
        var columns = coordinates.Columns(terms, landings, terms.Count);
        var rough = new LeastSquares(columns[..terms.Fitted]);
        var drifts =
            Enumerable.Range(0, Region.Space.Variables).Select(i => landings.Select(each => Unexplained(each, i)).ToArray()).ToList();
        var changes = Changes(landings);
        for (var pass = 0; pass < Passes; pass++)
            drifts = AtMean(landings, changes, drifts.ConvertAll(drift => rough.Coefficients(drift, terms.Fitted)));

        var residuals = drifts.ConvertAll(drift => rough.Residuals(drift, terms.Fitted));
        Noise = [.. residuals.Select(left => Math.Sqrt(left.Dot(left) / (Runs - terms.Fitted)))];
        IsNoisierAtItsRim = residuals.Index().Any(variable => RimOverCore(variable.Index, variable.Item) > NoisyRim);
        fit = new LeastSquares(columns, Weights(rough, residuals));
        int[] groups = [.. landings.Select(landing => landing.Run.Group)];
        Drift = new Polynomial(coordinates, terms, [.. drifts.Select(drift => fit.WithReplicas(drift, 0, terms.Fitted, groups))])
        {
            IsDrift = true,
        };
        Misfit = new Polynomial(
            coordinates, terms, [.. drifts.Select(drift => fit.WithReplicas(drift, terms.Fitted, terms.Count, groups))]);
        static double Harmless(double[] drift) => Negligible * drift.StandardDeviation();
        (ofDrift, ofHealed) = (FitTest.Worst(drifts.Select(drift => fit.Test(drift, terms.Fitted, Harmless(drift)))), landed.Test);
        ofResiduals = new(() =>
            Clumping.Test(landings, fit, drifts.ConvertAll(drift => (fit.Residuals(drift, terms.Count), Harmless(drift)))));
    }

    public Region Region => coordinates.Region;

    public int Runs => landings.Count;

    public Polynomial Drift { get; }

    /// <summary>What the terms of the next degree would add.</summary>
    public Polynomial Misfit { get; }

    /// <summary>The standard deviation of one run's drift in each variable.</summary>
    public double[] Noise { get; }

    /// <summary>The worst of the tests of the drift, and of the mean healed state.</summary>
    public FitTest Test => new[] { ofDrift, ofHealed, ofResiduals.Value }.MinBy(test => test.Chance);

    /// <summary>Whether its tests hint at a misfit, which a few more runs would confirm or dispel.</summary>
    public bool IsSuspect => Test.Chance < Hinted && !Test.IsFailed && Runs < RunsToTell * terms.Count;

    /// <summary>Whether its runs show a feature that is too narrow for it, and of which <see cref="Misfit"/> knows nothing.</summary>
    public bool MissesAFeature => ofResiduals.Value.IsFailed;

    /// <summary>
    /// Whether runs that start far from its centre magnify their own noise. That noise would hide any misfit, and let it grow for ever.
    /// </summary>
    public bool IsNoisierAtItsRim { get; }

    public bool HasWeakDirections => coordinates.Weak is not null;

    /// <summary>The singular values of dP(t_skip)/dx over the region.</summary>
    public Conditioning Conditioning => aim.Conditioning;

    /// <summary>
    /// The fit of the least degree that will do, but no less than an earlier fit's. Null if too few runs land in the region.
    /// </summary>
    public static LocalFit? Of(Region region, IEnumerable<Run> runs, LocalFit? earlier)
    {
        var (landed, terms) = (Landings.In(region, runs), earlier?.terms ?? Monomials.In(region.Space.Size));
        if (landed.Runs.Count < RunsPerTerm * terms.Count)
            return null;
        var aim = Aim.Near(region, landed.Runs.Select(landing => landing.Run))!;
        return new LocalFit(aim, aim.Survival, landed, terms).RaisedAsNeeded(landed);
    }

    /// <summary>
    /// By how much runs under another setting drift faster than this fit, from the same mean healed state, as a plane. Where the method's
    /// assumptions hold, that is zero. Null if too few of them land in the region.
    /// </summary>
    public Polynomial? Correction(IEnumerable<Run> others)
    {
        var found = Landings.In(Region, others.Where(run => Region.Holds(run.Site))).Runs;
        if (found.Count < 2 * terms.Linear)
            return null;

        // Made-up runs hold the slopes that the real ones leave open, as they do once a fast direction has healed away.
        var columns = coordinates.Columns(terms, found, terms.Linear)
            .Select((column, k) => (double[])[.. column, .. Enumerable.Range(1, terms.Linear - 1).Select(j => j == k ? LeastSpread : 0)]);
        var plane = new LeastSquares([.. columns], [.. found.Select(_ => 1.0), .. Region.Centre.Select(_ => (double)found.Count)]);
        var foreseen = found.ConvertAll(landing => coordinates.At(terms, landing.Position, terms.Fitted));
        int[] groups = [.. found.Select(landing => landing.Run.Group), .. Region.Centre.Select(_ => 0)];
        var drifts = AtMean(found, Changes(found), Drift.Coefficients.Select(withReplicas => withReplicas[0]));
        return new Polynomial(coordinates, terms, [.. drifts.Select((drift, i) => plane.WithReplicas(
            [.. drift.Select((value, k) => value - foreseen[k].Dot(Drift.Coefficients[i][0])), .. Region.Centre.Select(_ => 0.0)], 0,
                terms.Linear, groups))]);
    }

    /// <summary>How much one more run at a position would lessen the variance of some weighted sums of the drift's values.</summary>
    /// <param name="points">The positions whose values are summed.</param>
    /// <param name="weights">A row for each variable and a column for each point.</param>
    public Func<double[], double> Worth(IReadOnlyList<double[]> points, Matrix weights)
    {
        var sums = weights * Matrix.Build.DenseOfRowArrays(points.Select(point => coordinates.At(terms, point, terms.Fitted)));
        var influences = sums.ToRowArrays().Select((sum, i) => fit.Influence([.. sum.Select(value => value * Noise[i])])).ToList();
        return position =>
        {
            var values = coordinates.At(terms, position, terms.Fitted);
            return influences.Sum(influence => Math.Pow(values.Dot(influence), 2));
        };
    }

    /// <summary>The region, shrunk by a factor in the direction in which the misfit varies most, and less in the others.</summary>
    public Region Shrunk(double factor)
    {
        const double Step = 1e-3, Baseline = 0.7;
        var (size, worst) = (Region.Space.Size, Test);
        if (worst != ofDrift)
            return Region.Stretched(i => (worst.Coordinate is { } j ? i == j : i < Region.Space.Variables) ? factor : Math.Sqrt(factor));
        var scales = Misfit.Coefficients.Select((_, i) => Noise[i] > 0 ? 1 / Noise[i] : 0).ToVector();
        Vector At(Vector local) =>
            Misfit.At(Region.Space.Moved(Region.Centre, Region.Axes * local), columns: 1).ToVector().PointwiseMultiply(scales);
        var spread = landings.Where((_, k) => k % (1 + Runs / Witnesses) == 0).Select(landing => landing.Local.ToVector())
            .Select(local => Matrix.Build.DenseOfColumnVectors(local.Select((value, j) => At(local.With(j, value + Step)) - At(local))))
            .Aggregate(Matrix.Build.Dense(size, size), (sum, gradient) => sum + gradient.TransposeThisAndMultiply(gradient))
            .Evd(Symmetricity.Symmetric);

        // Noise makes the misfit vary in every direction, so most of the least is taken off.
        var strengths = spread.D.Diagonal() - Baseline * spread.D.Diagonal().Minimum();
        var factors = strengths.Map(strength => Math.Pow(factor, strengths.Maximum() > 0 ? strength / strengths.Maximum() : 1));
        return new Region(Region.Space, Region.Centre, Region.Axes * spread.EigenVectors * Matrix.Build.DenseOfDiagonalVector(factors));
    }

    // A symmetry can make the terms of the next degree vanish, and leave those of the one after. So these are tested too.
    private LocalFit RaisedAsNeeded(Landings landed)
    {
        bool IsAffordable(Monomials? some) => Runs >= RunsPerRaisedTerm * some?.Count;
        var isSuspect = ofDrift.Chance < Suspicious;
        if (terms.Raised is not { } raised || !IsAffordable(isSuspect ? raised : raised.Raised))
            return this;
        var higher = new LocalFit(aim, coordinates, landed, raised);
        return isSuspect || higher.ofDrift.Chance < Suspicious ? higher.RaisedAsNeeded(landed) : this;
    }

    // The scatter of the half of the runs that lie further from the centre in a variable, over that of the nearer half.
    private double RimOverCore(int variable, double[] residuals)
    {
        var outward = residuals.Zip(landings)
            .OrderBy(run => Math.Abs(Region.Space.Offset(Region.Centre, run.Second.Position)[variable])).Select(run => run.First).ToList();
        return outward[(Runs / 2)..].RootMeanSquare() / outward[..(Runs / 2)].RootMeanSquare();
    }

    // A run's drift, but for what it loses along dead directions.
    private double Unexplained(Landing landing, int i) =>
        landing.Run.Drift[i] + (coordinates.Dead is null
            ? 0
            : coordinates.Lost([.. landing.Run.Healed, .. landing.Position[landing.Run.Healed.Length..]], i));

    // A run that healed further than the mean drifts differently for that reason. A fit's slopes tell by how much, and that is taken off.
    private List<double[]> AtMean(List<Landing> runs, List<double[]> changes, IEnumerable<double[]> coefficients) =>
        [.. coefficients.Select((own, i) => runs.Select((landing, k) => Unexplained(landing, i) - own.Dot(changes[k])).ToArray())];

    // The change of each term over each run's scatter, to the first order.
    private List<double[]> Changes(List<Landing> runs) =>
        runs.ConvertAll(landing => coordinates.Along(terms, landing.Position, landing.Scatter, terms.Fitted));

    // One weight for all variables of a run, so that a sum which every run conserves is conserved by the fit.
    private double[] Weights(LeastSquares rough, List<double[]> residuals)
    {
        var variances = new double[Runs];
        foreach (var (left, noise) in residuals.Zip(Noise).Where(pair => pair.Second > 0))
            variances.Add(1 / (noise * noise), left.Times(left));
        var least = variances.Average() / GreatestWeight;
        return [.. variances.Zip(rough.Residuals(variances, terms.Linear), (own, left) => least > 0 ? 1 / Math.Max(least, own - left) : 1)];
    }
}
