using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>The leading Floquet exponents and vectors of a travelling wave, by Hill's method.</summary>
/// <remarks>
/// A perturbation exp(lambda t) (d, y)(n + c t) of headways and speeds obeys lambda d = y(s + 1) - y(s) - c d' and
/// lambda y = (V'(D) d - y) / tau - c y', an eigenproblem in the wave's Fourier modes. Neither zero exponent is listed: d has mean
/// zero, which keeps the road's length, and that of the shift in time is moved away. Exponents with about as many crests as the wave
/// has modes are not resolved; compare with a refined wave.
/// </remarks>
internal sealed class FloquetSpectrum
{
    private readonly RealVector timeShift;
    private readonly Evd<double> eigen;
    private readonly int[] order;

    public FloquetSpectrum(TravellingWave wave)
    {
        ArgumentOutOfRangeException.ThrowIfZero(wave.Sigma);
        Wave = wave;
        var (equation, modes, inverseTau, speeds) = (wave.Equation, wave.Modes, wave.Road.InverseTau, wave.Speeds());
        var (matrix, flow) = (Matrix<double>.Build.Dense(4 * modes, 4 * modes), Matrix<double>.Build.Dense(4 * modes, 1));
        for (var m = 1; m <= modes; m++)
        {
            var (d, y) = (2 * m - 2, 2 * (modes + m) - 2);
            equation.Gain.PutProduct(matrix, y, 0, modes, m, wave.V0 * inverseTau);
            FourierSeries.AddFactor(matrix, y, y, -inverseTau - equation.Rate(m));
            FourierSeries.AddFactor(matrix, d, y, equation.Difference(m));
            FourierSeries.AddFactor(matrix, d, d, -equation.Rate(m));
            FourierSeries.Put(flow, d, 0, equation.Rate(m) * wave.Sigma * equation.Shape[m]);
            FourierSeries.Put(flow, y, 0, equation.Rate(m) * speeds[m]);
        }

        // Brauer's theorem: this update moves one eigenvalue and no other. Left at zero, it would spoil its close neighbour, the slow one.
        timeShift = flow.Column(0).Normalize(2);
        eigen = (matrix - Displacement * timeShift.OuterProduct(timeShift)).Evd(Symmetricity.Asymmetric);

        // An exponent is defined up to multiples of 2 pi i c.
        var values = eigen.EigenValues;
        order = [.. Enumerable.Range(0, values.Count)
            .Where(i => values[i].Imaginary >= 0 && values[i].Imaginary <= Math.PI * wave.Speed && values[i].Real > -inverseTau / 2)
            .OrderByDescending(i => values[i].Real)];
        Exponents = [.. order.Select(i => values[i])];
    }

    public TravellingWave Wave { get; }

    /// <summary>The exponents to the right of -1 / (2 tau), by falling real part; of a conjugate pair, the upper.</summary>
    public IReadOnlyList<Complex> Exponents { get; }

    /// <summary>The greatest real exponent, which is the rate of the coarse dynamics.</summary>
    public double Slow => Exponents.First(exponent => exponent.Imaginary == 0).Real;

    /// <summary>The complex exponents, by falling real part.</summary>
    public IReadOnlyList<Complex> Band => [.. Exponents.Where(exponent => exponent.Imaginary > 0)];

    public bool IsStable => Exponents[0].Real < 0;

    /// <summary>The Floquet vector of the shift in time: headways and then speeds at time zero, with length one.</summary>
    public Complex[] TimeShift => OnCars(timeShift, 0 * timeShift, 0);

    private double Displacement => 2 * Wave.Road.InverseTau;

    /// <summary>The Floquet vector of one of the <see cref="Exponents"/>, in the form of <see cref="TimeShift"/>.</summary>
    public Complex[] Vector(int index)
    {
        // The real and imaginary parts of a complex eigenvector stand in neighbouring columns.
        var (exponent, real) = (Exponents[index], eigen.EigenVectors.Column(order[index]));
        var imaginary = exponent.Imaginary == 0 ? 0 * real : eigen.EigenVectors.Column(order[index] + 1);

        // The update changed each other eigenvector by a multiple of the time shift, which is put back.
        var share = Displacement * new Complex(timeShift * real, timeShift * imaginary) / exponent;
        return OnCars(real + share.Real * timeShift, imaginary + share.Imaginary * timeShift, exponent);
    }

    private Complex[] OnCars(RealVector real, RealVector imaginary, Complex exponent)
    {
        var (road, modes) = (Wave.Road, Wave.Modes);
        (FourierSeries Real, FourierSeries Imaginary) Part(int start) =>
            (FourierSeries.Unpack(real, start, modes), FourierSeries.Unpack(imaginary, start, modes));
        IEnumerable<Complex> Values((FourierSeries Real, FourierSeries Imaginary) part) => Enumerable.Range(1, road.Cars)
            .Select(road.Wavenumber).Select(angle => new Complex(part.Real.At(angle), part.Imaginary.At(angle)));
        double MeanWithGain(FourierSeries d) => 2 * Enumerable.Range(1, modes).Sum(m => (Wave.Equation.Gain[-m] * d[m]).Real);

        // The mean of y acts on nothing else, so it is left out of the matrix and follows from its own equation.
        var headways = Part(0);
        var meanResponse = new Complex(MeanWithGain(headways.Real), MeanWithGain(headways.Imaginary));
        var meanSpeed = Wave.V0 * meanResponse / (1 + exponent / road.InverseTau);
        Complex[] vector = [.. Values(headways), .. Values(Part(2 * modes)).Select(speed => speed + meanSpeed)];

        // Sign and phase are fixed, so that they do not depend on the eigensolver: the headway of greatest size is positive.
        var greatest = vector.Take(road.Cars).MaxBy(value => value.Magnitude);
        var scale = greatest / greatest.Magnitude * Math.Sqrt(vector.Sum(value => value.Magnitude * value.Magnitude));
        return [.. vector.Select(value => value / scale)];
    }
}
