using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Krylov;

/// <summary>
/// The multipliers that a subspace shows: the eigenvalues of the least-squares map from its healed columns to those a time delta later.
/// </summary>
internal sealed class Ritz
{
    /// <summary>The most modes that are kept. The subspace needs about three directions for each.</summary>
    public const int MostModes = Subspace.MostDirections / 3;

    /// <summary>A stable mode counts as slow if it keeps more than this share over delta.</summary>
    public const double Slow = 0.4;

    /// <summary>The most stable modes that are kept. Each costs about two bursts at every point.</summary>
    private const int MostStable = 8;

    /// <summary>A mode this near to the unit circle is kept, however many there are.</summary>
    public const double OnCircle = 1e-3;

    /// <summary>A direction is alive if it outlasts healing by this many times the error of the quotients.</summary>
    private const double ClearOfError = 10;

    /// <summary>However large that error, a direction that keeps this share is alive.</summary>
    private const double SurelyAlive = 1e-2;

    /// <summary>
    /// A mode that keeps less than this share through healing is not slow. Any multiplier that it seems to have is magnified error.
    /// </summary>
    private const double WipedOut = 3e-4;

    /// <summary>The upper half of the unit circle is sampled in so many equal parts, and where a multiplier is nearest to it.</summary>
    private const int Arcs = 8;

    /// <summary>
    /// A kept mode explains its own part of a direction, but for its residual over the distance to another. That is at least this.
    /// </summary>
    private const double Apart = 0.1;

    private readonly Subspace space;
    private readonly Matrix range, preimage, remainder;
    private readonly Complex[] values;
    private readonly Matrix<Complex> right, left;
    private readonly int[] order;

    private Ritz(Subspace space, Matrix range, Matrix preimage)
    {
        (this.space, this.range, this.preimage) = (space, range, preimage);
        var drift = space.OfVariables(space.Drift) * preimage;
        var projected = range.TransposeThisAndMultiply(drift);
        var eigen = projected.Eigen(Symmetricity.Asymmetric);
        (remainder, values) = (drift - range * projected, [.. eigen.EigenValues.Select(value => 1 + value)]);
        right = eigen.ComplexVectors().NormalizeColumns(2);
        left = right.Inverse();
        var efforts = (preimage.ToComplex() * right).ColumnNorms(2);
        double Modulus(int k) => efforts[k] * WipedOut < efforts.Minimum() || efforts[k] * WipedOut < 1 ? values[k].Magnitude : 0;
        order = [.. Enumerable.Range(0, values.Length).OrderByDescending(Modulus).ThenByDescending(k => values[k].Imaginary)];

        var moduli = Array.ConvertAll(order, Modulus);
        var near = moduli.Count(modulus => modulus > 1 - OnCircle);
        var kept = Math.Min(moduli.Length, Math.Clamp(moduli.Count(modulus => modulus > Slow), near + 1, near + MostStable));
        kept = Math.Clamp(Math.Min(kept, moduli.Count(modulus => modulus > 0)), 1, MostModes);
        kept += values[order[kept - 1]].Imaginary > 0 ? 1 : 0;
        Pairs = [.. order.Take(kept).Select(Pair)];
        Rest = kept == space.Variables ? 0 : Math.Min(moduli[kept - 1], Math.Max(Slow, moduli.ElementAtOrDefault(kept)));
    }

    /// <summary>The modes that grow, and the slowest of those that decay; largest multiplier first.</summary>
    public IReadOnlyList<RitzPair> Pairs { get; }

    /// <summary>The modulus below which modes are left out.</summary>
    public double Rest { get; }

    /// <summary>How much the modes change over delta, at most. It is small for all of them if delta is short.</summary>
    public double Drift => Math.Min(1, values.Max(value => (value - 1).Magnitude));

    /// <summary>Null if healing wipes out every direction, or the quotients are not finite.</summary>
    public static Ritz? Of(Subspace space)
    {
        var healed = space.OfVariables(space.Healed);
        if (!healed.IsFinite() || !space.Drift.IsFinite())
            return null;
        var factors = healed.QR(QRMethod.Thin);
        var svd = factors.R.Svd();
        var (noise, strongest) = (space.Noise.SubVector(space.Parameters, space.Count), Math.Min(1, svd.S[0]));
        var error = (noise.Maximum() + space.Bias * strongest) * space.Amplification;
        var dead = Math.Max(Math.Min(ClearOfError * error, SurelyAlive * strongest), noise.Minimum());
        var alive = svd.S.Count(value => value > dead);
        return alive == 0 ? null : new Ritz(
            space,
            factors.Q * svd.U.SubMatrix(0, space.Count, 0, alive),
            svd.VT.Rows(0, alive).Transpose().MapIndexed((_, k, value) => value / svd.S[k]));
    }

    /// <summary>
    /// How much of a direction of the lifted state could belong to an unknown mode on or outside a circle about zero.
    /// <para>
    /// The left eigenvector w of a mode m is orthogonal to (M - m) x for every x. So if the subspace can solve (M - m) x = g, but for the
    /// kept modes and a residual, then w · g is at most that residual. By the maximum principle it is enough to try m on the circle.
    /// </para>
    /// </summary>
    /// <returns>That residual, which is the best direction to add, and how much of it noise may be.</returns>
    public (Vector[] Residual, double Noise) Unexplained(Vector direction, double radius)
    {
        var healed = space.Healed * (space.Padded(direction) * space.Lifted);
        var shares = left * (healed.SubVector(0, range.RowCount) * range).ToComplex();
        var (kept, others) = (order[..Pairs.Count], order[Pairs.Count..]);
        var angles = Enumerable.Range(0, Arcs + 1).Select(k => Math.PI * k / Arcs)
            .Concat(others.Take(Arcs).Select(k => Math.Abs(values[k].Phase))).Distinct();
        return angles.Select(angle =>
        {
            var (weights, onCircle) = (Vector<Complex>.Build.Dense(values.Length), Complex.FromPolarCoordinates(radius, angle));
            foreach (var k in others)
                weights[k] = shares[k] / (values[k] - onCircle);
            foreach (var k in kept)
                weights[k] = shares[k] / Math.Max(Apart * radius, (values[k] - onCircle).Magnitude);
            var parts = Parts(right * weights);
            return (Residual: Array.ConvertAll(parts, part => remainder * part), Noise: NoiseOf(parts));
        }).MaxBy(each => Residue.Length(each.Residual) is var length && double.IsNaN(length) ? double.PositiveInfinity : length);
    }

    private static Vector[] Parts(Vector<Complex> vector)
    {
        const double RoundOff = 1e-10;
        var (real, imaginary) = (vector.Real(), vector.Imaginary());
        return imaginary.L2Norm() > RoundOff * real.L2Norm() ? [real, imaginary] : [real];
    }

    private RitzPair Pair(int k)
    {
        var (parts, later) = (Parts(right.Column(k)), space.OfVariables(space.Later));
        return new RitzPair(
            values[k],
            Array.ConvertAll(parts, part => values[k].Magnitude > Slow ? later * (preimage * part) / values[k].Magnitude : range * part),
            Residue.Length(Array.ConvertAll(parts, part => preimage * part)),
            Array.ConvertAll(parts, part => remainder * part),
            NoiseOf(parts),
            left.Row(k).L2Norm());
    }

    private double NoiseOf(Vector[] parts)
    {
        var noise = space.Noise.SubVector(space.Parameters, space.Count);
        return Math.Sqrt(parts.Sum(part => Math.Pow((preimage * part).PointwiseMultiply(noise).L2Norm(), 2)));
    }
}
