using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EquationFree.Krylov;

/// <summary>
/// The linearised equations as a least-squares problem in a subspace. It never inverts dP/dx, which for a field is singular by nature.
/// </summary>
internal sealed class Bordered
{
    /// <summary>The weight of a plane, so that it holds all but exactly, even one that fixes a single point of a large field.</summary>
    private const double PlaneWeight = 1e4;

    /// <summary>A move that is gone after delta changes the solution only at second order, and counts with this share.</summary>
    private const double Passing = 0.02;

    /// <summary>A greater cost of parting would hold back the slow modes too.</summary>
    private const double GreatestParting = 0.02;

    private readonly Subspace space;
    private readonly Matrix acting, healed, later;
    private readonly Vector slack;
    private readonly Vector[] products;
    private readonly double[] planeWeights;
    private readonly QR<double> factors;

    public Bordered(Subspace space, Target target)
    {
        var free = target.Slack is null ? Vector.Build.Dense(1) : space.Absorb(target.Slack);
        (this.space, slack, healed) = (space, space.Padded(free), space.Healed);
        later = space.Later;
        acting = target.Healed is null ? space.Drift : healed;
        planeWeights = [.. target.Planes.Select(plane => PlaneWeight / plane.Normal.PointwiseMultiply(space.Scales).L2Norm())];

        // An unstable mode magnifies what a wild step does at second order.
        var parting = Math.Max(target.Parting, Math.Min(GreatestParting, target.Parting * space.Amplification));
        var rows = WithoutSlack(acting).Stack(parting * (space.Lifted - healed)).Stack(Matrix.Build.DenseOfDiagonalVector(space.Noise));
        products = [.. target.Planes.Select(plane => space.Products(plane.Normal))];
        factors = products.Select((row, k) => (planeWeights[k] * row).ToRowMatrix()).Reverse()
            .Aggregate(rows, (below, row) => row.Stack(below)).QR(QRMethod.Thin);
    }

    /// <summary>Changes of the solution which together bound what a residual of length 1 causes, beyond itself.</summary>
    public IEnumerable<Vector> Responses =>
        factors.R.Inverse().EnumerateColumns().Select(weights => space.WithParameters(later * weights, weights));

    /// <summary>At most how far a residual of length 1 moves the solution. Outside the subspace, all modes are taken to be fast.</summary>
    public double Gain => double.Hypot(1, Length(later, factors.R.Inverse()));

    public Remedy Solve(Misfit misfit)
    {
        // What the basis has gained since is beyond the reach of these columns.
        var residual = space.Padded(misfit.Residual);
        var within = residual.SubVector(0, acting.RowCount);
        var side = Vector.Build.Dense(factors.Q.RowCount);
        side.SetSubVector(planeWeights.Length, within.Count, WithoutSlack(within.ToColumnMatrix()).Column(0));
        foreach (var (k, weight) in planeWeights.Index())
            side[k] = weight * misfit.OffPlanes[k];

        var weights = factors.Solve(-side);
        var left = residual + space.Padded(acting * weights);
        var alongSlack = slack.L2Norm() > 0 ? left * space.Padded(slack) / (slack * slack) : 0;
        var (early, late) = (Length(healed, weights.ToColumnMatrix()), Length(later, weights.ToColumnMatrix()));
        return new Remedy(weights, Math.Min(early, late + Passing * early), left - alongSlack * space.Padded(slack), alongSlack)
        {
            LeavesDrift = !ReferenceEquals(acting, healed),
        };
    }

    /// <summary>By how much the misfit after a step differs from what the columns foresee.</summary>
    public Misfit Unforeseen(Misfit before, Vector weights, Misfit after) => new(
        space.Padded(after.Residual) - space.Padded(before.Residual) - space.Padded(acting * weights),
        [.. products.Select((row, k) => after.OffPlanes[k] - before.OffPlanes[k] - row * weights)]);

    private Matrix WithoutSlack(Matrix columns) =>
        slack.L2Norm() > 0 ? columns - slack.OuterProduct(slack * columns / (slack * slack)) : columns;

    private double Length(Matrix moves, Matrix weights) => Math.Sqrt(
        (moves * weights).Enumerate().Concat(weights.EnumerateRows().Take(space.Parameters).SelectMany(row => row)).Sum(x => x * x));
}
