using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>The plane that fits the healed state against the lifted one near a region, and so tells what to lift for a site there.</summary>
internal sealed class Aim
{
    /// <summary>A plane is fitted to at least this many runs for each of its terms.</summary>
    public const int RunsPerTerm = 4;

    /// <summary>A direction that survives healing by less than this share of the strongest is not pushed harder to reach its site.</summary>
    private const double Damping = 0.05;

    private readonly Region region;
    private readonly int variables;
    private readonly Vector mean;
    private readonly Matrix plane;
    private readonly double slopeError;

    // All is in offsets from the centre, as shares of the region's extents.
    private Aim(Region region, List<Run> runs)
    {
        (this.region, variables) = (region, region.Space.Variables);
        var inputs = runs.ConvertAll(run => Scaled(run.Input));
        mean = inputs.Aggregate((a, b) => a + b) / inputs.Count;
        var terms = Monomials.In(mean.Count);
        var fit = new LeastSquares(terms.Columns(inputs.ConvertAll(input => (input - mean).ToArray()), terms.Linear));

        // The lead over the lifted state is what is fitted, so that a direction in which no run differs is left as it is.
        var leads = Enumerable.Range(0, variables).Select(i => fit.WithReplicas(
            [.. runs.Select(run => (run.Healed[i] - run.Input[i]) / region.Extents[i])], 0, terms.Linear, [.. runs.Select(run => run.Group)]))
            .ToList();
        plane = Matrix.Build.DenseOfRowArrays(leads.Select(lead => lead[0]));
        slopeError = Replicas.Coverage * Math.Sqrt(leads.SelectMany(lead => lead[1..])
            .Sum(replica => replica[1..(variables + 1)].Sum(slope => slope * slope)) / variables);
    }

    /// <summary>The singular values of dP(t_skip)/dx.</summary>
    public Conditioning Conditioning => new(Slopes, Vector.Build.Dense(variables, 1), slopeError);

    private Matrix Slopes => plane.SubMatrix(0, variables, 1, variables) + Matrix.Build.DenseIdentity(variables);

    /// <summary>From the runs in a region, or else the nearest to it; null if there are too few.</summary>
    public static Aim? Near(Region region, IEnumerable<Run> runs)
    {
        var least = RunsPerTerm * (region.Space.Size + 1);
        var near = runs.Where(run => !run.IsRefused).Select(run => (Run: run, Radius: region.Radius(run.Site))).ToList();
        var inside = near.Where(each => each.Radius < 1).Select(each => each.Run).ToList();
        var chosen = inside.Count >= least ? inside : [.. near.OrderBy(each => each.Radius).Take(least).Select(each => each.Run)];
        return 2 * chosen.Count >= least ? new Aim(region, chosen) : null;
    }

    /// <summary>The inputs that should heal to the sites, within the domain.</summary>
    public IEnumerable<double[]> At(IEnumerable<double[]> sites)
    {
        var slopes = Slopes;
        var damping = Matrix.Build.DenseIdentity(variables) * Math.Pow(Damping * Math.Clamp(slopes.L2Norm(), Damping, 1), 2);
        var inverse = (slopes.TransposeThisAndMultiply(slopes) + damping).Solve(slopes.Transpose());
        return sites.Select(site =>
        {
            var lead = plane * (Scaled(site) - mean).Prepend(1).ToVector();
            var correction = inverse * lead;
            return region.Space.Clamp([.. site.Select((value, i) => i < variables ? value - correction[i] * region.Extents[i] : value)]);
        });
    }

    private Vector Scaled(double[] position) => region.Space.Offset(region.Centre, position).ToVector().PointwiseDivide(region.Extents);
}
