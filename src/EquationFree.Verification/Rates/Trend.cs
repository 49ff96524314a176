using MathNet.Numerics.Distributions;

namespace EquationFree.Verification.Rates;

/// <summary>A line through some samples, with the error of its slope.</summary>
internal sealed record Trend(Sample[] Samples, Regression Line, double Error, bool IsEnvelope = false)
{
    public const int FewestSamples = 3;

    /// <summary>The least error of a slope, as a share of it.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>A slope whose error is less than this share of it follows its law closely.</summary>
    private const double Close = 0.01;

    /// <summary>A slope that moves by a smaller share of itself does not show that in the digits that are printed.</summary>
    private const double LeastNoted = 1e-5;

    /// <summary>A stalled slope's error, as a multiple of it. The bar passes zero, so no claim that errors fall is confirmed.</summary>
    private const double PastZero = 1.001;

    /// <summary>The chance that a normal error is less than three standard deviations, on one side.</summary>
    private static readonly double ThreeSigma = Normal.CDF(0, 1, 3);

    /// <summary>The slope that the error belongs to: the line's, or the limit of the local ones.</summary>
    public double Slope { get; private init; } = Line.Slope;

    /// <summary>The line through all samples, unless their envelope, or their finer half, follows a law much more closely.</summary>
    public static Trend Of(Sample[] samples)
    {
        if (samples.Length < FewestSamples)
            return new Trend(samples, Regression.Of(samples), Error: RoundOff * Math.Abs(Regression.Of(samples).Slope));
        var all = Through(samples);
        if (Envelope(all) is { } envelope && envelope.Error < all.Error / 2)
            return envelope;
        var finer = samples.Length > 4 ? Through(samples[^Math.Max(4, (samples.Length + 1) / 2)..]) : all;
        var allAreClose = all.Error < Close * Math.Abs(all.Line.Slope);
        return !allAreClose && Drifts(samples) && finer.Error < all.Error / 2 ? finer : all;
    }

    /// <summary>How the slope was found, if not from the line.</summary>
    public string? Remark { get; private init; }

    /// <summary>Whether the local slopes have lost half their size, and may go on to zero, as when an error meets a constant.</summary>
    public bool LevelsOff => Bends && Samples.Length > FewestSamples
        && Regression.Of(Samples[^2..]).Slope / Regression.Of(Samples[..2]).Slope < 0.5
        && (SlopeLimit.Of(Samples, dimension: 1) is not var (slope, error) || Math.Abs(slope) <= error);

    private bool Bends => !IsEnvelope && Samples.Length >= FewestSamples && BendsOneWay(Samples);

    public static double ErrorOfStall(double slope) => PastZero * Math.Abs(slope);

    /// <summary>For a power law, the trend with the slope that its local slopes close in on, if they do.</summary>
    public Trend InTheLimit(int dimension)
    {
        if (!Bends || SlopeLimit.Of(Samples, dimension) is not var (slope, error))
            return this;

        // The series knows only two terms. A third can move its limit, so that is trusted no further than a close fit, or the line.
        var least = Math.Min(Error, Close * Math.Abs(slope));
        var isOfNote = Math.Abs(slope - Slope) > LeastNoted * Math.Abs(slope);
        return this with { Slope = slope, Error = Math.Max(error, least), Remark = isOfNote ? "the local rates close in on it" : null };
    }

    /// <summary>The trend with the slope of its two finest samples, which may be on its way to zero.</summary>
    public Trend Stalling()
    {
        var slope = Regression.Of(Samples[^2..]).Slope;
        return this with { Slope = slope, Error = ErrorOfStall(slope), Remark = "the error begins to stall, and this is its last rate" };
    }

    /// <summary>
    /// The error is three standard errors, for scatter, plus three times the change of slope on the finer half, for the terms of higher
    /// order. Where this change is only scatter again, the error is Student's quantile for the same confidence.
    /// </summary>
    private static Trend Through(Sample[] samples)
    {
        var line = Regression.Of(samples);
        var error = BendsOneWay(samples) || (samples.Length >= 10 && Drifts(samples))
            ? 3 * line.StandardError + 3 * Math.Abs(line.Slope - Halves(samples).Fine.Slope)
            : StudentT.InvCDF(0, 1, samples.Length - 2, ThreeSigma) * line.StandardError;
        return new Trend(samples, line, error + RoundOff * Math.Abs(line.Slope));
    }

    private static (Regression Coarse, Regression Fine) Halves(Sample[] samples) =>
        (Regression.Of(samples[..(samples.Length / 2 + 1)]), Regression.Of(samples[^(samples.Length / 2 + 1)..]));

    private static bool BendsOneWay(Sample[] samples)
    {
        var slopes = samples.Zip(samples.Skip(1), (a, b) => (b.V - a.V) / (b.S - a.S)).ToList();
        return slopes.Zip(slopes.Skip(1), (a, b) => b > a).Distinct().Count() == 1;
    }

    private static bool Drifts(Sample[] samples)
    {
        var (coarse, fine) = Halves(samples);
        return Math.Abs(coarse.Slope - fine.Slope) > 1.5 * double.Hypot(coarse.StandardError, fine.StandardError);
    }

    private static Trend? Envelope(Trend all)
    {
        // The dips tilt the first line, so the peaks are picked a second time, about the line through the first peaks.
        var peaks = Peaks(all.Samples, all.Line);
        if (peaks.Length >= FewestSamples)
            peaks = Peaks(all.Samples, Regression.Of(peaks.Select(peak => peak.Sample)));

        // Noise has a peak at every third sample, and three of those can line up by chance.
        var enough = peaks.Length > FewestSamples || (peaks.Length == FewestSamples && all.Samples.Length >= 12);
        if (!enough || all.Line.Scatter <= 0.05)
            return null;

        // A sample misses the top of a parabola by up to an eighth of the second difference. That can tilt the line without scatter.
        var trend = Through([.. peaks.Select(peak => peak.Sample)]);
        var tilt = peaks.Min(peak => peak.Sharpness) / 8 / (peaks[^1].Sample.S - peaks[0].Sample.S);
        return trend with { IsEnvelope = true, Error = Math.Max(trend.Error, tilt) };
    }

    private static (Sample Sample, double Sharpness)[] Peaks(Sample[] samples, Regression line)
    {
        var heights = Array.ConvertAll(samples, sample => sample.V - line.At(sample.S));
        return
        [
            .. from i in Enumerable.Range(1, samples.Length - 2)
               where heights[i] > heights[i - 1] && heights[i] >= heights[i + 1]
               select (samples[i], 2 * heights[i] - heights[i - 1] - heights[i + 1]),
        ];
    }
}
