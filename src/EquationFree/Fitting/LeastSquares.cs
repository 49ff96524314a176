using MathNet.Numerics.Distributions;

namespace EquationFree.Fitting;

/// <summary>
/// Weighted least squares by Gram-Schmidt, so that the fits by the first few terms and by all of them come from one decomposition. A term
/// that the earlier ones already span gets the coefficient zero.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>A term counts as spanned by the earlier ones if less than this share of it is left.</summary>
    private const double Spanned = 1e-7;

    /// <summary>A run that the fit passes through has no residual to scale up, so its leverage counts as no more than this.</summary>
    private const double GreatestLeverage = 0.95;

    private readonly double[][] basis, triangle;
    private readonly double[] rootWeights;

    /// <param name="columns">The values of each term at the runs.</param>
    /// <param name="weights">The weight of each run; by default all are equal.</param>
    public LeastSquares(double[][] columns, double[]? weights = null)
    {
        rootWeights = weights is null ? [.. columns[0].Select(_ => 1.0)] : Array.ConvertAll(weights, Math.Sqrt);
        (basis, triangle) = (Array.ConvertAll(columns, column => column.Times(rootWeights)), new double[columns.Length][]);
        foreach (var (k, column) in basis.Index())
        {
            var (whole, parts) = (Math.Sqrt(column.Dot(column)), triangle[k] = new double[k + 1]);
            for (var earlier = 0; earlier < k; earlier++)
            {
                parts[earlier] = column.Dot(basis[earlier]);
                column.Add(-parts[earlier], basis[earlier]);
            }

            var left = Math.Sqrt(column.Dot(column));
            parts[k] = left > Spanned * whole ? left : double.PositiveInfinity;
            column.Add(1 / parts[k] - 1, column);
        }
    }

    public int Runs => rootWeights.Length;

    public double[] Coefficients(double[] response, int terms) => FromBasis(Project(response, terms).Parts);

    /// <summary>What the first so many terms leave of a response.</summary>
    public double[] Residuals(double[] response, int terms) =>
        [.. Project(response, terms).Left.Select((value, run) => value / rootWeights[run])];

    /// <summary>
    /// What the terms from one number up to another add to the fit: its coefficients, and then those of its <see cref="Replicas"/>.
    /// </summary>
    /// <param name="response">The values at the runs.</param>
    /// <param name="from">The number of terms of the fit that is added to; zero for the whole fit.</param>
    /// <param name="terms">The number of terms in all.</param>
    /// <param name="groups">The replica that each run belongs to.</param>
    public double[][] WithReplicas(double[] response, int from, int terms, int[] groups)
    {
        var (parts, left) = Project(response, terms);
        var errors = left.Times(Inflation(terms));
        var replicas = Enumerable.Range(0, Replicas.Count).Select(_ => new double[terms]).ToArray();
        for (var k = from; k < terms; k++)
        {
            for (var run = 0; run < Runs; run++)
                replicas[groups[run]][k] += basis[k][run] * errors[run];
        }

        Array.Clear(parts, 0, from);
        return [.. replicas.Prepend(parts).Select(FromBasis)];
    }

    /// <summary>
    /// Fisher's test of the terms beyond a number. Where the noise is uneven, the runs that those terms rest on may be noisier than the
    /// rest, and then theirs counts.
    /// </summary>
    /// <param name="response">The values at the runs.</param>
    /// <param name="from">The number of terms that are not in question.</param>
    /// <param name="harmless">The root mean square of a misfit that does not matter.</param>
    public FitTest Test(double[] response, int from, double harmless)
    {
        var ((parts, left), tested) = (Project(response, basis.Length), basis.Length - from);
        var (explained, least) = (parts[from..].Average(part => part * part), harmless * harmless * rootWeights.Dot(rootWeights) / tested);
        if (explained <= least)
            return FitTest.Passed;
        var errors = left.Times(Inflation(basis.Length));
        var own = basis[from..].Select(column => column.Times(errors)).Average(part => part.Dot(part));
        var noise = Math.Max(own, left.Dot(left) / (Runs - basis.Length));
        var chance = noise > 0 ? 1 - FisherSnedecor.CDF(tested, Runs - basis.Length, explained / noise) : 0;
        return new FitTest(chance, Math.Sqrt(explained / Math.Max(noise, least)));
    }

    /// <summary>The share of the variance of some runs' mean that the whole fit follows, and so leaves out of its residual.</summary>
    public double Leverage(int[] runs) => basis.Sum(column => Math.Pow(runs.Sum(run => column[run]), 2)) / runs.Length;

    /// <summary>The polynomial that gives how much a run at a point would count in a weighted sum of the coefficients.</summary>
    public double[] Influence(double[] sum)
    {
        var parts = new double[sum.Length];
        for (var k = 0; k < parts.Length; k++)
            parts[k] = (sum[k] - parts[..k].Dot(triangle[k])) / triangle[k][k];
        return FromBasis(parts);
    }

    private (double[] Parts, double[] Left) Project(double[] response, int terms)
    {
        var (parts, left) = (new double[terms], response.Times(rootWeights));
        for (var k = 0; k < terms; k++)
        {
            parts[k] = left.Dot(basis[k]);
            left.Add(-parts[k], basis[k]);
        }

        return (parts, left);
    }

    // A run draws the fit toward itself by its leverage, so its residual understates its error (MacKinnon and White 1985).
    private double[] Inflation(int terms)
    {
        var leverage = new double[Runs];
        foreach (var column in basis[..terms])
        {
            for (var run = 0; run < leverage.Length; run++)
                leverage[run] += column[run] * column[run];
        }

        return Array.ConvertAll(leverage, share => 1 / Math.Sqrt(1 - Math.Min(share, GreatestLeverage)));
    }

    private double[] FromBasis(double[] parts)
    {
        var coefficients = (double[])parts.Clone();
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            coefficients[k] /= triangle[k][k];
            for (var earlier = 0; earlier < k; earlier++)
                coefficients[earlier] -= triangle[k][earlier] * coefficients[k];
        }

        return coefficients;
    }
}
