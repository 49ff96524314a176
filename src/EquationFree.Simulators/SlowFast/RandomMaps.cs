using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Simulators.SlowFast;

/// <summary>Seeded random maps, on plain arrays because a burst is too short to pay for MathNet's vectors.</summary>
internal static class RandomMaps
{
    public static double Uniform(this Random random, double lower, double upper) => lower + (upper - lower) * random.NextDouble();

    public static double Sign(this Random random) => random.Next(2) == 0 ? -1 : 1;

    public static double[] Direction(this Random random, int size, double length) =>
        (length * Vector<double>.Build.Random(size, new Normal(random)).Normalize(2)).ToArray();

    /// <summary>An orthogonal matrix and its inverse, by rows.</summary>
    public static (double[][] Forward, double[][] Back) Rotation(this Random random, int size)
    {
        var q = Matrix<double>.Build.Random(size, size, new Normal(random)).QR().Q;
        return (q.ToRowArrays(), q.ToColumnArrays());
    }

    public static double[] Times(this double[][] rows, ReadOnlySpan<double> v)
    {
        var result = new double[rows.Length];
        for (var i = 0; i < result.Length; i++)
        {
            for (var j = 0; j < v.Length; j++)
                result[i] += rows[i][j] * v[j];
        }

        return result;
    }
}

/// <summary>A smooth random map with the components a sin(k · v + phase), whose derivative has a norm of at most the given slope.</summary>
internal sealed class Waves(Random random, int inputs, int outputs, double slope)
{
    private const double Wavenumber = 1.5;

    private readonly double amplitude = slope / (Wavenumber * Math.Sqrt(outputs));
    private readonly double[][] wavevectors = [.. Enumerable.Range(0, outputs).Select(_ => random.Direction(inputs, Wavenumber))];
    private readonly double[] phases = [.. Enumerable.Range(0, outputs).Select(_ => random.Uniform(0, Math.Tau))];

    /// <summary>Adds a multiple of the map's value at v to the target. On another part of the same vector, that is a shear.</summary>
    public void Add(ReadOnlySpan<double> v, Span<double> target, double multiple = 1)
    {
        var angles = wavevectors.Times(v);
        for (var i = 0; i < angles.Length; i++)
            target[i] += multiple * amplitude * Math.Sin(angles[i] + phases[i]);
    }

    /// <summary>Adds the rate of change of the map's value, as v moves with the velocity, to the target.</summary>
    public void AddRate(ReadOnlySpan<double> v, ReadOnlySpan<double> velocity, Span<double> target)
    {
        var (angles, rates) = (wavevectors.Times(v), wavevectors.Times(velocity));
        for (var i = 0; i < angles.Length; i++)
            target[i] += amplitude * Math.Cos(angles[i] + phases[i]) * rates[i];
    }
}
