using MathNet.Numerics.Statistics;

namespace EquationFree.Benchmarks.Harness;

/// <summary>One measurement from each round.</summary>
internal sealed record Sample(params IReadOnlyList<double> Values)
{
    public double Median => Values.Median();

    /// <summary>The median, as a time.</summary>
    public string Time => Median >= 1 ? $"{Median:0.0#} s" : $"{1e3 * Median:g3} ms";

    /// <summary>The ratio within each round, from which a slow drift in the machine's speed cancels.</summary>
    public static Sample operator /(Sample above, Sample below) => new([.. above.Values.Zip(below.Values, (a, b) => a / b)]);

    public static Sample operator /(Sample above, double below) => new([.. above.Values.Select(value => value / below)]);
}
