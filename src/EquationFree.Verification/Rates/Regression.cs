namespace EquationFree.Verification.Rates;

/// <summary>A row in the coordinates that make its law straight: S grows as the error shrinks, and V is the error's logarithm.</summary>
internal readonly record struct Sample(int Row, double S, double V);

/// <summary>The least-squares line through samples, kept as centred sums that take one more sample at a time (Welford's update).</summary>
internal readonly record struct Regression(int Count, double MeanS, double MeanV, double Sss, double Ssv, double Svv)
{
    public double Slope => Ssv / Sss;

    public double SquaredResiduals => Count > 2 ? Math.Max(0, Svv - Ssv * Slope) : 0;

    /// <summary>The standard deviation of the samples about the line.</summary>
    public double Scatter => Count > 2 ? Math.Sqrt(SquaredResiduals / (Count - 2)) : 0;

    public double StandardError => Scatter / Math.Sqrt(Sss);

    public static Regression Of(IEnumerable<Sample> samples) => samples.Aggregate(default(Regression), (line, sample) => line.With(sample));

    public double At(double s) => MeanV + Slope * (s - MeanS);

    public Regression With(Sample sample)
    {
        var (ds, dv, count) = (sample.S - MeanS, sample.V - MeanV, Count + 1);
        var weight = (double)Count / count;
        return new(count, MeanS + ds / count, MeanV + dv / count, Sss + weight * ds * ds, Ssv + weight * ds * dv, Svv + weight * dv * dv);
    }
}
