using EquationFree.Coarse;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EquationFree.Fitting;

/// <summary>
/// The plane that fits the healed state against the lifted one near a region. It tells what to lift for a site there, and which directions
/// outlast healing. All is in offsets from the region's centre, as shares of its extents.
/// </summary>
internal sealed class Aim
{
    /// <summary>A plane is fitted to at least this many runs for each of its terms.</summary>
    public const int RunsPerTerm = 4;

    /// <summary>A direction that survives by less than this share of the strongest is not pushed harder to reach its site.</summary>
    private const double Damping = 0.05;

    /// <summary>
    /// A direction is weak if it keeps less than this share of what the strongest does, or little that stands out of the noise.
    /// </summary>
    private const double Dying = 0.12;

    /// <summary>A weak direction is dead unless what it keeps is this many times its error. Its multiplier would be all noise.</summary>
    private const double Seen = 2;

    /// <summary>No slope is known better than this, however little the noise.</summary>
    private const double RoundOff = 1e-6;

    private readonly Region region;
    private readonly int variables;
    private readonly Vector mean;
    private readonly Matrix lead;
    private readonly double slopeError;
    private readonly Svd<double> healing;
    private readonly bool[] isWeak;

    private Aim(Region region, List<Run> runs)
    {
        (this.region, variables) = (region, region.Space.Variables);
        var inputs = runs.ConvertAll(run => Scaled(run.Input));
        mean = inputs.Mean();
        var (terms, groups) = (Monomials.In(mean.Count), runs.Select(run => run.Group).ToArray());
        var fit = new LeastSquares(terms.Columns(inputs.ConvertAll(input => (input - mean).ToArray()), terms.Linear));

        // The lead over the lifted state is what is fitted, so that a direction in which no run differs is left as it is.
        var rows = Enumerable.Range(0, variables).Select(i =>
            fit.WithReplicas([.. runs.Select(run => (run.Healed[i] - run.Input[i]) / region.Extents[i])], 0, terms.Linear, groups))
                .ToList();
        var planes = rows[0].Select((_, k) => Matrix.Build.DenseOfRowArrays(rows.Select(row => row[k]))).ToList();
        (lead, healing) = (planes[0], Slopes(planes[0]).Svd());
        var errors = planes[1..].Select(replica => healing.U.Column(variables - 1) * ByVariables(replica) * healing.VT.Row(variables - 1));
        slopeError = Math.Max(RoundOff, Replicas.Coverage * errors.ToVector().L2Norm());
        isWeak = [.. healing.S.Select(kept => kept < Dying * Math.Min(1, healing.S[0]) || kept < Math.Min(Dying, slopeError))];
    }

    /// <summary>The singular values of dP(t_skip)/dx.</summary>
    public Conditioning Conditioning => new(Slopes(lead), Vector.Build.Dense(variables, 1), slopeError);

    public Survival Survival => new(region, Projection(k => isWeak[k]), Projection(k => isWeak[k] && healing.S[k] < Seen * slopeError));

    /// <summary>From the runs in a region, or else the nearest to it; null if there are too few.</summary>
    public static Aim? Near(Region region, IEnumerable<Run> runs)
    {
        var least = RunsPerTerm * (region.Space.Size + 1);
        var answered = runs.Where(run => !run.IsRefused).ToList();
        var inside = answered.FindAll(run => region.Holds(run.Site));
        var chosen = inside.Count >= least ? inside : [.. answered.OrderBy(run => region.Radius(run.Site)).Take(least)];
        return 2 * chosen.Count >= least ? new Aim(region, chosen) : null;
    }

    /// <summary>The inputs that should heal to the sites, within the domain. A site on a bound is lifted as it is.</summary>
    public IEnumerable<double[]> At(IEnumerable<double[]> sites)
    {
        var (bounds, damping) = (region.Space.Bounds, Damping * Math.Min(healing.S[0], 1));
        var gains = healing.S.MapIndexed((k, kept) => isWeak[k] || kept == 0 ? 0 : kept / (kept * kept + damping * damping));
        var inverse = healing.VT.Transpose() * Matrix.Build.DenseOfDiagonalVector(gains) * healing.U.Transpose();
        return sites.Select(site =>
        {
            var correction = inverse * (lead * (Scaled(site) - mean).Prepend(1).ToVector());
            bool IsAimed(int i) => i < variables && site[i] != bounds.Lower[i] && site[i] != bounds.Upper[i];
            return region.Space.Clamp([.. site.Select((value, i) => IsAimed(i) ? value - correction[i] * region.Extents[i] : value)]);
        });
    }

    // Of an offset, on some of the directions of the healed state; null if on none.
    private Matrix? Projection(Func<int, bool> chosen)
    {
        var parts =
            Enumerable.Range(0, variables).Where(chosen).Select(k => healing.U.Column(k).OuterProduct(healing.U.Column(k))).ToList();
        return parts.Count == 0 ? null : Matrix.Build.Dense(mean.Count, mean.Count, (i, j) =>
            i < variables && j < variables ? parts.Sum(part => part[i, j]) * region.Extents[i] / region.Extents[j] : 0);
    }

    private Matrix ByVariables(Matrix plane) => plane.SubMatrix(0, variables, 1, variables);

    private Matrix Slopes(Matrix plane) => ByVariables(plane) + Matrix.Build.DenseIdentity(variables);

    private Vector Scaled(double[] position) => region.Space.Offset(region.Centre, position).ToVector().PointwiseDivide(region.Extents);
}
