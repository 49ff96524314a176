using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EquationFree.Krylov;

/// <summary>The equations that are solved on a map: no drift, or a given healed state; and one plane for each parameter.</summary>
/// <param name="Planes">The product of each normal with the healed state and the parameters is to be its offset.</param>
internal sealed record Target(params IReadOnlyList<(Vector Normal, double Offset)> Planes)
{
    /// <summary>The healed state that is wanted; null to ask for no drift.</summary>
    public Vector? Healed { get; init; }

    /// <summary>A direction along which the drift is left free, for the price of one more plane.</summary>
    public Vector? Slack { get; init; }

    /// <summary>
    /// What a move costs by which the lifted state parts from the healed one. A mode that keeps less than this share through healing is
    /// therefore left alone: solving for it would take wild steps, and change next to nothing.
    /// </summary>
    public double Parting { get; init; } = 1e-4;

    /// <summary>How far a sample is from meeting the equations.</summary>
    public Misfit MisfitOf(Subspace space, Sample sample)
    {
        var position = sample.Output.SubVector(space.Variables, sample.Input.Count);
        return new Misfit(
            space.Absorb(Healed is null ? sample.Output : position.SubVector(0, space.Variables) - Healed),
            [.. Planes.Select(plane => plane.Normal * position - plane.Offset)]);
    }
}

/// <summary>The right-hand side of a <see cref="Bordered"/> system.</summary>
/// <param name="Residual">The coordinates of what is to be removed from the drift, or from the healed state.</param>
/// <param name="OffPlanes">What is to be removed from each plane's product.</param>
internal sealed record Misfit(Vector Residual, double[] OffPlanes);

/// <summary>The best that a subspace can do about a <see cref="Misfit"/>.</summary>
/// <param name="Weights">The combination of its columns.</param>
/// <param name="Move">The scaled length by which that moves the healed state and the parameters, as far as it lasts.</param>
/// <param name="Leftover">The coordinates of the residual that remains. It is the best direction to add.</param>
/// <param name="Slack">How much drift remains along the free direction, in units of that.</param>
internal sealed record Remedy(Vector Weights, double Move, Vector Leftover, double Slack)
{
    /// <summary>
    /// Whether what is left over is a drift. It then lies in fast modes, which come to rest within delta, and so are that far from rest.
    /// </summary>
    public bool LeavesDrift { get; init; }

    /// <summary>The change of the input.</summary>
    public Vector InputIn(Subspace space) => space.InputOf(Weights) + Relaxation(space);

    /// <summary>The change of the healed state and the parameters.</summary>
    public Vector MoveIn(Subspace space) => space.MoveOf(Weights) + Relaxation(space);

    private Vector Relaxation(Subspace space) => LeavesDrift ? space.WithParameters(Leftover) : 0 * space.Scales;
}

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
    public IEnumerable<Vector> Responses => factors.R.Inverse().EnumerateColumns().Select(weights => space.WithParameters(later * weights, weights));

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
