using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>A real periodic function: the sum of c_m exp(i m angle) over |m| up to Modes, with c_-m the conjugate of c_m.</summary>
/// <remarks>In a real vector or matrix, a mode takes two neighbouring places: its real and its imaginary part.</remarks>
internal sealed class FourierSeries(Complex[] coefficients)
{
    public int Modes => coefficients.Length - 1;

    public Complex this[int mode] => Math.Abs(mode) > Modes ? 0 : mode < 0 ? Complex.Conjugate(coefficients[-mode]) : coefficients[mode];

    /// <summary>The function with mean zero whose modes stand in a vector from <paramref name="start"/> on.</summary>
    public static FourierSeries Unpack(IList<double> packed, int start, int modes) =>
        new([0, .. Enumerable.Range(0, modes).Select(m => new Complex(packed[start + 2 * m], packed[start + 2 * m + 1]))]);

    /// <summary>The series through values at equal steps round the period.</summary>
    public static FourierSeries Through(IEnumerable<double> samples)
    {
        Complex[] values = [.. samples.Select(value => new Complex(value, 0))];
        Fourier.Forward(values, FourierOptions.NoScaling);
        return new([.. values.Take(values.Length / 2).Select(value => value / values.Length)]);
    }

    /// <summary>Writes a coefficient into a column of a real matrix.</summary>
    public static void Put(Matrix<double> matrix, int row, int column, Complex value) =>
        (matrix[row, column], matrix[row + 1, column]) = (value.Real, value.Imaginary);

    /// <summary>Adds to a real matrix the block that multiplies one mode by a number.</summary>
    public static void AddFactor(Matrix<double> matrix, int row, int column, Complex factor)
    {
        matrix[row, column] += factor.Real;
        matrix[row + 1, column] += factor.Imaginary;
        matrix[row, column + 1] -= factor.Imaginary;
        matrix[row + 1, column + 1] += factor.Real;
    }

    /// <summary>Writes the rows that give <paramref name="factor"/> times one mode of the product of this function with another.</summary>
    public void PutProduct(Matrix<double> matrix, int row, int firstColumn, int modes, int mode, Complex factor)
    {
        // The convolution: mode m of the product is the sum over n > 0 of c_(m-n) u_n + c_(m+n) conj(u_n).
        for (var n = 1; n <= modes; n++)
        {
            var (below, above) = (factor * this[mode - n], factor * this[mode + n]);
            Put(matrix, row, firstColumn + 2 * n - 2, below + above);
            Put(matrix, row, firstColumn + 2 * n - 1, Complex.ImaginaryOne * (below - above));
        }
    }

    /// <summary>Values at equal steps round the period, enough for a cubic term to alias into none of the modes.</summary>
    public double[] Sample()
    {
        var values = new Complex[BitOperations.RoundUpToPowerOf2((uint)(4 * Modes + 1))];
        for (var m = -Modes; m <= Modes; m++)
            values[(m + values.Length) % values.Length] = this[m];
        Fourier.Inverse(values, FourierOptions.NoScaling);
        return [.. values.Select(value => value.Real)];
    }

    public double At(double angle)
    {
        var (turn, sum) = (Complex.FromPolarCoordinates(1, angle), Complex.Zero);
        for (var m = Modes; m > 0; m--)
            sum = (sum + coefficients[m]) * turn;
        return coefficients[0].Real + 2 * sum.Real;
    }
}
