using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// The Floquet multipliers of a ring of segments. Every cycle has the multiplier 1, along its own velocity. That direction is taken out
/// of each segment's matrix, so the trivial multiplier is never mistaken for another near 1. How far the matrices fail to carry the
/// velocity round the cycle measures their error.
/// </summary>
internal sealed class Floquet
{
    /// <summary>A velocity says nothing if a segment at that speed would move by less than this share of the cycle's size.</summary>
    private const double AtRest = 1e-5;

    /// <summary>The same, in multiples of the noise.</summary>
    private const double ClearOfNoise = 100;

    /// <summary>A multiplier above this would drown the others in the round-off of the product, so it is split off first.</summary>
    private const double Dominant = 1e6;

    /// <summary>The multipliers are found again so many times, from matrices that are disturbed by their errors.</summary>
    private const int Disturbances = 5;

    /// <summary>Random signs do less than the worst ones, so the change that they make is widened by this factor.</summary>
    private const double Safety = 2;

    /// <summary>
    /// What healing leaves in a small cycle moves its other multipliers by up to this many times as much as the trivial one.
    /// </summary>
    private const double PerTrivial = 4;

    /// <summary>A single multiplier is the product of the determinants, which is good to this share whatever the velocities are.</summary>
    private const double Planar = 0.5;

    private readonly Matrix[] maps, across;
    private readonly Vector[] velocities;

    public Floquet(Shooting shooting, IReadOnlyList<Transfer> transfers, Waveform waveform)
    {
        var (scales, size) = (shooting.StateScales, shooting.Cycles.Dimension);
        var holding = shooting.Cycles.Holding ?? Matrix.Build.Dense(size, size);
        Matrix Square(Matrix slopes) => slopes.SubMatrix(0, size, 0, size);
        maps = [.. transfers.Select(transfer => (Square(transfer.OfEnd) - holding).InUnitsOf(scales))];
        velocities = Velocities(transfers, scales, Math.Max(AtRest * waveform.Size, ClearOfNoise * shooting.NoiseLevel));
        Trivial = maps.Select((map, j) => velocities.After(j) * (map * velocities[j]) / (velocities.After(j) * velocities.After(j)))
            .Aggregate((a, b) => a * b);
        across = size > 1 ? Array.ConvertAll(velocities, Complement) : [];
        if (size == 1)
            return;

        // A ring that is not quite closed has the multipliers of a cycle that is larger or smaller by as much.
        var misses = shooting.Cycles.Misses([.. transfers.Select(transfer => transfer.Slopes.Shot)]);
        var defects = maps.Select((map, j) => (map * velocities[j] * across.After(j)).L2Norm() / velocities[j].L2Norm()
            + misses[j].ScaledNorm(scales) / waveform.Size).ToArray();
        var errors = transfers.Select(transfer => Square(transfer.Slopes.Error).InUnitsOf(scales)).ToArray();
        Contractions = [.. Within(across, maps).Select((factor, j) => (factor.L2Norm(), defects[j] + errors[j].FrobeniusNorm()))];

        var random = new Random(1);
        double Signed(double error) => random.Next(2) == 0 ? error : -error;
        Complex[] Disturbed(int draw)
        {
            // The first disturbance enlarges every factor, so that those of a single multiplier add up.
            Matrix[] whole = [.. maps.Select((map, j) => map + errors[j].Map(Signed) * transfers[j].Inverse.InUnitsOf(scales))];
            return MultipliersOf([.. Within(across, whole).Select((factor, j) =>
                factor.Map(entry => entry + (draw == 0 ? Math.CopySign(defects[j], entry) : Signed(defects[j])), Zeros.Include))]);
        }

        var others = Enumerable.Range(0, Disturbances).Select(Disturbed).ToList();
        Multipliers = MultipliersOf(Within(across, maps))[..(size - 1 - shooting.Cycles.HeldDirections)];
        Spectrum =
            new Spectrum([.. Multipliers.Select((multiplier, k) => Mode(multiplier, ErrorOf(k, others)))]) { HasFickleAngles = true };
    }

    /// <summary>The multiplier along the cycle, which would be 1 if all were exact.</summary>
    public double Trivial { get; }

    /// <summary>The others, largest first.</summary>
    public Complex[] Multipliers { get; } = [];

    /// <summary>
    /// The same for the tracer, with each modulus r as log2(1 + r). That leaves the unit circle in its place, and lets a multiplier that
    /// grows by decades be foreseen.
    /// </summary>
    public Spectrum Spectrum { get; } = new([]);

    /// <summary>For each segment, the most that it keeps of a disturbance across the cycle, and the error of that.</summary>
    public (double Value, double Error)[] Contractions { get; } = [];

    /// <summary>The modulus of a multiplier, given the one that it has in the spectrum.</summary>
    public static double TrueModulus(double shown) => double.Exp2M1(shown);

    // An orthonormal basis of the directions across a vector, as columns.
    private static Matrix Complement(Vector vector) => vector.ToColumnMatrix().QR(QRMethod.Full).Q.RemoveColumn(0);

    private static Mode Mode(Complex multiplier, double error)
    {
        var (modulus, shown) = (multiplier.Magnitude, Math.Log2(1 + multiplier.Magnitude));
        var widest = Math.Max(Math.Log2(1 + modulus + error) - shown, shown - Math.Log2(1 + Math.Max(0, modulus - error)));
        return new Mode(modulus > 0 ? multiplier * (shown / modulus) : 0, widest, Bias: 0);
    }

    // Of the product of the factors, the first of which acts first; largest first.
    private static Complex[] Eigenvalues(Matrix[] factors)
    {
        var product = factors.Aggregate((earlier, later) => later * earlier);
        var norm = product.Enumerate().Max(Math.Abs);
        if (norm == 0 || !product.IsFinite())
            return [.. Enumerable.Repeat(new Complex(norm == 0 ? 0 : double.NaN, 0), product.RowCount)];
        var eigen = (product / norm).Eigen();
        var (index, leading) = eigen.EigenValues.Index().MaxBy(each => each.Item.Magnitude);
        if (leading.Magnitude * norm < Dominant || leading.Imaginary != 0 || product.RowCount == 1)
            return [.. eigen.EigenValues.Select(value => value * norm).OrderByDescending(value => (value.Magnitude, value.Imaginary))];

        var carried = new List<Vector> { eigen.EigenVectors.Column(index) };
        foreach (var factor in factors[..^1])
            carried.Add((factor * carried[^1]).Normalize(2));
        var bases = carried.Select(Complement).ToArray();
        return [leading * norm, .. Eigenvalues(Within(bases, factors))];
    }

    // At each segment's start. Where the cycle all but rests, as beside a saddle, the one before is carried on instead.
    private Vector[] Velocities(IReadOnlyList<Transfer> transfers, Vector scales, double leastMotion)
    {
        var count = transfers.Count;
        var found = transfers.Select((_, j) => transfers.Before(j).Slopes.Velocity.PointwiseDivide(scales)).ToArray();
        var fastest = found.Index().MaxBy(each => each.Item.L2Norm()).Index;
        foreach (var j in Enumerable.Range(fastest, count - 1).Select(k => k % count))
        {
            if (found.After(j).L2Norm() * transfers[j].Slopes.Shot.Segment.Duration < leastMotion)
                found[(j + 1) % count] = maps[j] * found[j];
        }

        return found;
    }

    // What each factor does between the bases at its two ends.
    private static Matrix[] Within(Matrix[] bases, Matrix[] factors) =>
        [.. factors.Select((factor, j) => bases.After(j).TransposeThisAndMultiply(factor) * bases[j])];

    // The product of all multipliers does not depend on the velocities. So what the trivial one has too much, the leading one lacks.
    private Complex[] MultipliersOf(Matrix[] factors) =>
        [.. Eigenvalues(factors).Select((value, k) => k == 0 && value.Imaginary == 0 ? value * Trivial : value)];

    private double ErrorOf(int k, List<Complex[]> disturbed)
    {
        var (multiplier, isPlanar) = (Multipliers[k], disturbed[0].Length == 1);
        var share = Math.Min(PerTrivial * Math.Abs(k == 0 ? 1 / Trivial - 1 : Trivial - 1), isPlanar ? Planar : double.PositiveInfinity);
        double Change(Complex[] others) =>
            Math.Max(others.Min(other => (other - multiplier).Magnitude), Math.Abs(others[k].Magnitude - multiplier.Magnitude));
        return share * multiplier.Magnitude + Safety * disturbed.Max(Change);
    }
}
