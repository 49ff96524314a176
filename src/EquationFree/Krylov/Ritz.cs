using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Krylov;

/// <summary>A subspace's estimate of a mode. Its vectors are coordinates, with an imaginary part after the real one if it oscillates.</summary>
/// <param name="Multiplier">The eigenvalue of the step over delta.</param>
/// <param name="Shape">The mode in the healed state, of length 1.</param>
/// <param name="Lifted">The change of the lifted state that heals to it.</param>
/// <param name="Residual">What the step makes of it beside a multiple of itself. It is the best direction to add.</param>
/// <param name="Noise">How much of that residual the noise of the quotients may be.</param>
/// <param name="Condition">By how many times a residual can move the multiplier.</param>
internal sealed record RitzPair(Complex Multiplier, Vector[] Shape, Vector[] Lifted, Vector[] Residual, double Noise, double Condition)
{
    public double Margin => Math.Abs(Multiplier.Magnitude - 1);

    public double ResidualLength => Length(Residual);

    /// <summary>The length of the change of the lifted state.</summary>
    public double Effort => Length(Lifted);

    /// <summary>How far a residual of some length moves the multiplier. Near a double one the condition diverges, and the root holds.</summary>
    public double Shift(double residual) => double.MinNumber(Condition * residual, Math.Max(residual, Math.Sqrt(residual)));

    private static double Length(Vector[] parts) => Math.Sqrt(parts.Sum(part => part * part));
}

/// <summary>
/// The multipliers that a subspace shows: the eigenvalues of the least-squares map from its healed columns to those a time delta later.
/// </summary>
internal sealed class Ritz
{
    /// <summary>A stable mode counts as slow if it keeps more than this share over delta.</summary>
    private const double Slow = 0.4;

    /// <summary>The most stable modes that are kept. Each costs about two bursts at every point.</summary>
    private const int MostStable = 8;

    /// <summary>A mode this near to the unit circle is kept, however many there are.</summary>
    private const double OnCircle = 1e-3;

    /// <summary>A direction is alive if it outlasts healing by this many times the error of the quotients.</summary>
    private const double ClearOfError = 10;

    /// <summary>However large that error, a direction that keeps this share is alive.</summary>
    private const double SurelyAlive = 1e-2;

    /// <summary>The upper half of the unit circle is sampled in so many equal parts, and where a multiplier is nearest to it.</summary>
    private const int Arcs = 8;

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
        var eigen = projected.Evd(Symmetricity.Asymmetric);
        (remainder, values) = (drift - range * projected, [.. eigen.EigenValues.Select(value => 1 + value)]);
        right = ComplexVectors(eigen);
        left = right.Inverse();
        order = [.. Enumerable.Range(0, values.Length).OrderByDescending(k => values[k].Magnitude).ThenByDescending(k => values[k].Imaginary)];

        var moduli = Array.ConvertAll(order, k => values[k].Magnitude);
        var near = moduli.Count(modulus => modulus > 1 - OnCircle);
        var kept = Math.Min(moduli.Length, Math.Clamp(moduli.Count(modulus => modulus > Slow), near + 1, near + MostStable));
        kept += values[order[kept - 1]].Imaginary > 0 ? 1 : 0;
        Pairs = [.. order.Take(kept).Select(Pair)];
        Rest = kept == space.Variables ? 0 : Math.Min(moduli[kept - 1], Math.Max(Slow, moduli.ElementAtOrDefault(kept)));
    }

    /// <summary>The modes that grow, and the slowest of those that decay; largest multiplier first.</summary>
    public IReadOnlyList<RitzPair> Pairs { get; }

    /// <summary>The modulus below which modes are left out.</summary>
    public double Rest { get; }

    /// <summary>Null if healing wipes out every direction, or the quotients are not finite.</summary>
    public static Ritz? Of(Subspace space)
    {
        var healed = space.OfVariables(space.Healed);
        if (!healed.IsFinite() || !space.Drift.IsFinite())
            return null;
        var factors = healed.QR(QRMethod.Thin);
        var svd = factors.R.Svd();
        var error = space.Noise.Skip(space.Parameters).Max() + space.Bias * svd.S[0];
        var dead = Math.Max(Math.Min(ClearOfError * error, SurelyAlive * Math.Min(1, svd.S[0])), space.Noise.Skip(space.Parameters).Min());
        var alive = svd.S.Count(value => value > dead);
        return alive == 0 ? null : new Ritz(
            space,
            factors.Q * svd.U.SubMatrix(0, space.Count, 0, alive),
            svd.VT.Rows(0, alive).Transpose().MapIndexed((_, k, value) => value / svd.S[k]));
    }

    /// <summary>
    /// How much of a direction of the lifted state could belong to an unknown mode on or outside the unit circle.
    /// <para>
    /// The left eigenvector w of a mode m is orthogonal to (M - m) x for every x. So if the subspace can solve (M - m) x = g, but for the
    /// kept modes and a residual, then w · g is at most that residual. By the maximum principle it is enough to try m on the circle.
    /// </para>
    /// </summary>
    /// <returns>That residual, which is the best direction to add, and how much of it noise may be.</returns>
    public (Vector[] Residual, double Length, double Noise) Unexplained(Vector direction)
    {
        var healed = space.Healed * (space.Padded(direction) * space.Lifted);
        var shares = left * (healed.SubVector(0, range.RowCount) * range).ToComplex();
        var others = order[Pairs.Count..];
        var angles = Enumerable.Range(0, Arcs + 1).Select(k => Math.PI * k / Arcs)
            .Concat(others.Take(Arcs).Select(k => Math.Abs(values[k].Phase))).Distinct();
        return angles.Select(angle =>
        {
            var weights = Vector<Complex>.Build.Dense(values.Length);
            foreach (var k in others)
                weights[k] = shares[k] / (values[k] - Complex.FromPolarCoordinates(1, angle));
            var parts = Parts(right * weights);
            var residual = Array.ConvertAll(parts, part => remainder * part);
            return (Residual: residual, Length: Math.Sqrt(residual.Sum(part => part * part)), Noise: NoiseOf(parts));
        }).MaxBy(each => double.IsNaN(each.Length) ? double.PositiveInfinity : each.Length);
    }

    // The real and imaginary parts of a complex pair's vector are neighbouring columns.
    private static Matrix<Complex> ComplexVectors(Evd<double> eigen)
    {
        var parts = eigen.EigenVectors;
        return Matrix<Complex>.Build.Dense(parts.RowCount, parts.ColumnCount, (i, k) => eigen.EigenValues[k].Imaginary switch
        {
            > 0 => new Complex(parts[i, k], parts[i, k + 1]),
            < 0 => new Complex(parts[i, k - 1], -parts[i, k]),
            _ => parts[i, k],
        }).NormalizeColumns(2);
    }

    private static Vector[] Parts(Vector<Complex> vector)
    {
        const double RoundOff = 1e-10;
        var (real, imaginary) = (vector.Real(), vector.Imaginary());
        return imaginary.L2Norm() > RoundOff * real.L2Norm() ? [real, imaginary] : [real];
    }

    private RitzPair Pair(int k)
    {
        var (parts, lifted) = (Parts(right.Column(k)), space.OfVariables(space.Lifted));
        return new RitzPair(
            values[k],
            Array.ConvertAll(parts, part => range * part),
            Array.ConvertAll(parts, part => lifted * (preimage * part)),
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
