using EquationFree.Coarse;
using EquationFree.Solving;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Fitting;

/// <summary>The mean drift over delta, as a polynomial in the mean healed state and the parameters, fitted to the runs in one region.</summary>
internal sealed class LocalFit
{
    /// <summary>A fit needs this many runs for each term, those that test it included.</summary>
    private const double RunsPerTerm = 1.6;

    /// <summary>No run counts for more than this many times the mean one, since the variances are estimates.</summary>
    private const double GreatestWeight = 5;

    /// <summary>A misfit is of no account below this share of how much the drift varies over the region, however little the noise.</summary>
    private const double Negligible = 1e-3;

    /// <summary>The terms of the next degree are looked at on this many runs, to see in which directions they vary.</summary>
    private const int Witnesses = 200;

    /// <summary>Slopes of a correction are drawn to zero along directions in which its runs span less than this share of the region.</summary>
    private const double LeastSpread = 0.03;

    private readonly List<Landing> landings;
    private readonly Monomials terms;
    private readonly LeastSquares fit;
    private readonly Lazy<Conditioning> conditioning;

    private LocalFit(Region region, List<Landing> landings)
    {
        (Region, this.landings, terms) = (region, landings, Monomials.In(region.Space.Size));
        var columns = terms.Columns(landings.ConvertAll(landing => landing.Local), terms.Count);
        var (rough, variables) = (new LeastSquares(columns[..terms.Fitted]), Enumerable.Range(0, region.Space.Variables).ToList());

        // A run that healed further than the mean drifts differently for that reason, which a first fit's slopes take out.
        var slopes = variables.ConvertAll(i => rough.Coefficients([.. landings.Select(each => each.Run.Drift[i])], terms.Fitted));
        Slopes = (Matrix.Build.Dense(variables.Count, region.Space.Size, (i, j) => slopes[i][j + 1]) * region.Axes.Inverse()).ToRowArrays();
        var drifts = Drifts(landings);

        var residuals = drifts.ConvertAll(drift => rough.Residuals(drift, terms.Fitted));
        Noise = [.. residuals.Select(left => Math.Sqrt(left.Dot(left) / (Runs - terms.Fitted)))];
        fit = new LeastSquares(columns, Weights(rough, residuals));
        int[] groups = [.. landings.Select(landing => landing.Run.Group)];
        Drift = new Polynomial(region, [.. drifts.Select(drift => fit.WithReplicas(drift, 0, terms.Fitted, groups))]);
        Misfit = new Polynomial(region, [.. drifts.Select(drift => fit.WithReplicas(drift, terms.Fitted, terms.Count, groups))]);
        (MisfitChance, Excess) = drifts.Select(TestOfFit).MinBy(test => (test.Chance, -test.Excess));
        conditioning = new(() => Aim.Near(region, landings.Select(landing => landing.Run))!.Conditioning);
    }

    public Region Region { get; }

    public int Runs => landings.Count;

    public Polynomial Drift { get; }

    /// <summary>What the terms of the next degree would add.</summary>
    public Polynomial Misfit { get; }

    /// <summary>The standard deviation of one run's drift in each variable.</summary>
    public double[] Noise { get; }

    /// <summary>The chance that noise alone would make the misfit as large as it is; 1 if it is too small to matter.</summary>
    public double MisfitChance { get; }

    /// <summary>By what factor the misfit exceeds what the noise, or its being negligible, allows.</summary>
    public double Excess { get; }

    /// <summary>The singular values of dP(t_skip)/dx over the region.</summary>
    public Conditioning Conditioning => conditioning.Value;

    // The derivative of each variable's drift by the position, at the centre.
    private double[][] Slopes { get; }

    /// <summary>Null if too few of the runs land in the region.</summary>
    public static LocalFit? Of(Region region, IEnumerable<Run> runs) =>
        Landing.In(region, runs) is var landings && landings.Count >= RunsPerTerm * Monomials.In(region.Space.Size).Count
            ? new LocalFit(region, landings)
            : null;

    /// <summary>
    /// By how much runs under another setting drift faster than this fit, from the same mean healed state, as a plane. Where the method's
    /// assumptions hold, that is zero. Null if too few of them land in the region.
    /// </summary>
    public Polynomial? Correction(IEnumerable<Run> others)
    {
        var found = Landing.In(Region, others.Where(run => Region.Radius(run.Site) < 1));
        if (found.Count < 2 * terms.Linear)
            return null;

        // Made-up runs hold the slopes that the real ones leave open, as they do once a fast direction has healed away.
        var columns = terms.Columns(found.ConvertAll(landing => landing.Local), terms.Linear)
            .Select((column, k) => (double[])[.. column, .. Enumerable.Range(1, terms.Linear - 1).Select(j => j == k ? LeastSpread : 0)]);
        var plane = new LeastSquares([.. columns], [.. found.Select(_ => 1.0), .. Region.Centre.Select(_ => (double)found.Count)]);
        var foreseen = found.ConvertAll(landing => Drift.At(landing.Position, columns: 1));
        int[] groups = [.. found.Select(landing => landing.Run.Group), .. Region.Centre.Select(_ => 0)];
        return new Polynomial(Region, [.. Drifts(found).Select((drift, i) => plane.WithReplicas(
            [.. drift.Select((value, k) => value - foreseen[k][i, 0]), .. Region.Centre.Select(_ => 0.0)], 0, terms.Linear, groups))]);
    }

    /// <summary>How much one more run at a position would lessen the variance of some weighted sums of the drift's values.</summary>
    /// <param name="points">The positions whose values are summed.</param>
    /// <param name="weights">A row for each variable and a column for each point.</param>
    public Func<double[], double> Worth(IReadOnlyList<double[]> points, Matrix weights)
    {
        var sums = weights * Matrix.Build.DenseOfRowArrays(points.Select(point => terms.At(Region.Local(point), terms.Fitted)));
        var influences = sums.ToRowArrays().Select((sum, i) => fit.Influence([.. sum.Select(value => value * Noise[i])])).ToList();
        return position =>
        {
            var values = terms.At(Region.Local(position), terms.Fitted);
            return influences.Sum(influence => Math.Pow(values.Dot(influence), 2));
        };
    }

    /// <summary>The region, shrunk by a factor in the direction in which the misfit varies most, and less in the others.</summary>
    public Region Shrunk(double factor)
    {
        const double Step = 1e-3, Baseline = 0.7;
        var size = Region.Space.Size;
        var scales = Misfit.Coefficients.Select((_, i) => Noise[i] > 0 ? 1 / Noise[i] : 0).ToVector();
        Vector At(Vector local) => Misfit.At(Region.Space.Moved(Region.Centre, Region.Axes * local), columns: 1).Column(0).PointwiseMultiply(scales);
        var spread = landings.Where((_, k) => k % (1 + Runs / Witnesses) == 0).Select(landing => landing.Local.ToVector())
            .Select(local => Matrix.Build.DenseOfColumnVectors(local.Select((value, j) => At(local.With(j, value + Step)) - At(local))))
            .Aggregate(Matrix.Build.Dense(size, size), (sum, gradient) => sum + gradient.TransposeThisAndMultiply(gradient))
            .Evd(Symmetricity.Symmetric);

        // Noise makes the misfit vary in every direction, so most of the least is taken off.
        var strengths = spread.D.Diagonal() - Baseline * spread.D.Diagonal().Minimum();
        var factors = strengths.Map(strength => Math.Pow(factor, strengths.Maximum() > 0 ? strength / strengths.Maximum() : 1));
        return new Region(Region.Space, Region.Centre, Region.Axes * spread.EigenVectors * Matrix.Build.DenseOfDiagonalVector(factors));
    }

    private List<double[]> Drifts(List<Landing> runs)
    {
        var scatter = runs.ConvertAll(landing => landing.Scatter);
        return [.. Slopes.Select((slopes, i) => runs.Select((landing, k) => landing.Run.Drift[i] - scatter[k].Dot(slopes)).ToArray())];
    }

    // One weight for all variables of a run, so that a sum which every run conserves is conserved by the fit.
    private double[] Weights(LeastSquares rough, List<double[]> residuals)
    {
        var variances = new double[Runs];
        foreach (var (left, noise) in residuals.Zip(Noise).Where(pair => pair.Second > 0))
            variances.Add(1 / (noise * noise), left.Times(left));
        var least = variances.Average() / GreatestWeight;
        return [.. variances.Zip(rough.Residuals(variances, terms.Linear), (own, left) => least > 0 ? 1 / Math.Max(least, own - left) : 1)];
    }

    // Fisher's test of the terms of the next degree, for one of several variables.
    private (double Chance, double Excess) TestOfFit(double[] drift)
    {
        var ((explained, noise), tested) = (fit.Beyond(drift, terms.Fitted), terms.Count - terms.Fitted);
        var negligible = Negligible * Negligible * fit.Beyond(drift, 1).Explained * (terms.Count - 1) / tested;
        if (explained <= negligible)
            return (1, 0);
        var chance = noise > 0 ? 1 - FisherSnedecor.CDF(tested, Runs - terms.Count, explained / noise) : 0;
        return (Math.Min(1, chance * Region.Space.Variables), Math.Sqrt(explained / Math.Max(noise, negligible)));
    }
}
