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

    /// <summary>A direction is dead if it keeps less than this share through healing, and is not seen to keep more over delta.</summary>
    private const double Dying = 0.12;

    private readonly Region region;
    private readonly int variables;
    private readonly Vector mean;
    private readonly Matrix lead;
    private readonly double slopeError;
    private readonly Svd<double> healing;
    private readonly bool[] isDead;

    private Aim(Region region, List<Run> runs)
    {
        (this.region, variables) = (region, region.Space.Variables);
        var inputs = runs.ConvertAll(run => Scaled(run.Input));
        mean = inputs.Aggregate((a, b) => a + b) / inputs.Count;
        var (terms, groups) = (Monomials.In(mean.Count), runs.Select(run => run.Group).ToArray());
        var fit = new LeastSquares(terms.Columns(inputs.ConvertAll(input => (input - mean).ToArray()), terms.Linear));
        Matrix[] Plane(Func<Run, int, double> value)
        {
            var rows = Enumerable.Range(0, variables)
                .Select(i => fit.WithReplicas([.. runs.Select(run => value(run, i) / region.Extents[i])], 0, terms.Linear, groups)).ToList();
            return [.. rows[0].Select((_, k) => Matrix.Build.DenseOfRowArrays(rows.Select(row => row[k])))];
        }

        // The lead over the lifted state is what is fitted, so that a direction in which no run differs is left as it is.
        var (leads, later) = (Plane((run, i) => run.Healed[i] - run.Input[i]), Plane((run, i) => run.Healed[i] + run.Drift[i] - run.Input[i]));
        (lead, healing) = (leads[0], Slopes(leads[0]).Svd());
        double Noise(Matrix[] plane, int k) => Replicas.Coverage
            * plane[1..].Select(replica => healing.U.Column(k) * ByVariables(replica) * healing.VT.Row(k)).ToVector().L2Norm();
        double KeptLater(int k) => Math.Abs(healing.U.Column(k) * Slopes(later[0]) * healing.VT.Row(k)) - Noise(later, k);
        slopeError = Noise(leads, variables - 1);
        isDead = [.. healing.S.Select((kept, k) => kept < Dying && KeptLater(k) < Dying * kept)];
    }

    /// <summary>The singular values of dP(t_skip)/dx.</summary>
    public Conditioning Conditioning => new(Slopes(lead), Vector.Build.Dense(variables, 1), slopeError);

    public Survival Survival
    {
        get
        {
            var dead = healing.U * Matrix.Build.DenseOfDiagonalArray([.. isDead.Select(flag => flag ? 1.0 : 0)]) * healing.U.Transpose();
            return new Survival(region, isDead.Contains(true)
                ? Matrix.Build.Dense(mean.Count, mean.Count, (i, j) =>
                    i < variables && j < variables ? dead[i, j] * region.Extents[i] / region.Extents[j] : 0)
                : null);
        }
    }

    /// <summary>From the runs in a region, or else the nearest to it; null if there are too few.</summary>
    public static Aim? Near(Region region, IEnumerable<Run> runs)
    {
        var least = RunsPerTerm * (region.Space.Size + 1);
        var near = runs.Where(run => !run.IsRefused).Select(run => (Run: run, Radius: region.Radius(run.Site))).ToList();
        var inside = near.Where(each => each.Radius < 1).Select(each => each.Run).ToList();
        var chosen = inside.Count >= least ? inside : [.. near.OrderBy(each => each.Radius).Take(least).Select(each => each.Run)];
        return 2 * chosen.Count >= least ? new Aim(region, chosen) : null;
    }

    /// <summary>The inputs that should heal to the sites, within the domain. A site on a bound is lifted as it is.</summary>
    public IEnumerable<double[]> At(IEnumerable<double[]> sites)
    {
        var (bounds, damping) = (region.Space.Bounds, Damping * Math.Min(healing.S[0], 1));
        var gains = healing.S.MapIndexed((k, kept) => isDead[k] || kept == 0 ? 0 : kept / (kept * kept + damping * damping));
        var inverse = healing.VT.Transpose() * Matrix.Build.DenseOfDiagonalVector(gains) * healing.U.Transpose();
        return sites.Select(site =>
        {
            var correction = inverse * (lead * (Scaled(site) - mean).Prepend(1).ToVector());
            bool IsAimed(int i) => i < variables && site[i] != bounds.Lower[i] && site[i] != bounds.Upper[i];
            return region.Space.Clamp([.. site.Select((value, i) => IsAimed(i) ? value - correction[i] * region.Extents[i] : value)]);
        });
    }

    private Matrix ByVariables(Matrix plane) => plane.SubMatrix(0, variables, 1, variables);

    private Matrix Slopes(Matrix plane) => ByVariables(plane) + Matrix.Build.DenseIdentity(variables);

    private Vector Scaled(double[] position) => region.Space.Offset(region.Centre, position).ToVector().PointwiseDivide(region.Extents);
}
