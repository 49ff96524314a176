namespace EquationFree.Verification.Rates;

/// <summary>The level at which an error stops falling, because round-off or a solver's tolerance takes over.</summary>
/// <param name="Start">The index of the first sample on the floor.</param>
/// <param name="Level">The error there.</param>
internal sealed record ErrorFloor(int Start, double Level)
{
    /// <summary>Errors below this are presumed to feel double precision.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>What the round-off of numbers near 1 adds up to in a long computation.</summary>
    private const double SummedRoundOff = 1e-11;

    /// <summary>The share of the largest error above which nothing is round-off. Small errors may only be in large units.</summary>
    private const double LeastFall = 1e-3;

    /// <summary>The round-off at the coarsest step that a difference quotient may amplify.</summary>
    private const double RoundOffOfQuotient = 1e-13;

    /// <summary>How far the errors on a floor may scatter above the level that was stated.</summary>
    private const double Scatter = 10;

    /// <summary>How many times round-off, or the stated floor, a stall must be to count against an order.</summary>
    private const double FarAbove = 1000;

    /// <summary>Whether neither round-off nor the stated floor comes near an error.</summary>
    public static bool IsFarAbove(double error, double stated) => error > FarAbove * Math.Max(SummedRoundOff, stated);

    /// <summary>Whether errors have fallen so far that a solver's tolerance may be what stops them.</summary>
    public static bool MayBeTolerance(double error, double largest) => error <= LeastFall * largest;

    /// <summary>The level up to which an error may be round-off, among errors that reach this size.</summary>
    public static double RoundOffAmong(double largest) => Math.Min(SummedRoundOff, LeastFall * largest);

    /// <summary>The split into a falling line and a level or rising one that fits best; null if the error falls to the end.</summary>
    public static ErrorFloor? Find(Sample[] samples)
    {
        var tails = new Regression[samples.Length + 1];
        for (var i = samples.Length - 1; i >= 0; i--)
            tails[i] = tails[i + 1].With(samples[i]);

        var (best, least, head) = (0, double.PositiveInfinity, default(Regression));
        for (var start = 1; start < samples.Length; start++)
        {
            head = head.With(samples[start - 1]);
            var residuals = head.SquaredResiduals + tails[start].SquaredResiduals;
            if (start >= 2 && residuals < least && Levels(head, tails[start - 1], tails[start], samples[start], samples[^1]))
                (best, least) = (start, residuals);
        }

        return best == 0 ? null : new ErrorFloor(best, Math.Exp(samples.Skip(best).Take(3).Max(sample => sample.V)));
    }

    /// <summary>
    /// Whether round-off, or the floor that the user stated, is as high as every error from here on. Any other stall is how an
    /// inconsistent scheme shows itself, and any other rise is a blow-up.
    /// </summary>
    public bool IsExplained(Sample[] samples, double stated)
    {
        var bound = Math.Max(RoundOffAmong(Math.Exp(samples[..Start].Max(sample => sample.V))), Scatter * stated);
        return samples[Start..].All(sample => Math.Exp(sample.V) <= bound);
    }

    /// <summary>Whether the errors from here on are round-off divided by the step or by its square, as in a difference quotient.</summary>
    public bool IsAmplifiedRoundOff(Sample[] samples) =>
        Regression.Of(samples[Start..]) is { Count: >= Trend.FewestSamples, Slope: > 0.5 and < 2.5 and var power }
        && Level <= LeastFall * Math.Exp(samples[0].V)
        && samples[Start..].All(sample => sample.V <= Math.Log(RoundOffOfQuotient) + Math.Round(power) * (sample.S - samples[0].S));

    /// <summary>The samples that the floor does not bend: as far above it as their number allows.</summary>
    public Sample[] Clear(Sample[] samples)
    {
        Sample[] Above(double margin) => [.. samples[..Start].Where(sample => sample.V > Math.Log(margin * Level))];
        var wanted = Math.Max(4, Start / 2);
        return Above(100) is var far && far.Length >= wanted ? far : Above(10) is { Length: >= 3 } near ? near : Above(1);
    }

    private static bool Levels(Regression head, Regression fromKnee, Regression tail, Sample first, Sample last)
    {
        var flattens = head.Slope < 0 && fromKnee.Slope > head.Slope * (first.V < Math.Log(RoundOff) ? 0.9 : 0.25);
        var leavesTheLine = last.V - head.At(last.S) > 3 * head.Scatter + Math.Log(1.5);
        var isSlowerDecay = tail.Count > 2 && (tail.Slope + 3 * tail.StandardError) * (last.S - first.S) < -Math.Log(10);
        return flattens && leavesTheLine && !isSlowerDecay;
    }
}
