namespace EquationFree.Verification.Rates;

/// <summary>The level at which an error stops falling, because round-off or a solver's tolerance takes over.</summary>
/// <param name="Start">The index of the first sample on the floor.</param>
/// <param name="Level">The error there.</param>
internal sealed record ErrorFloor(int Start, double Level)
{
    /// <summary>Errors below this are presumed to feel double precision.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>Errors below this are presumed to feel single precision, or a solver's tolerance.</summary>
    private const double Small = 1e-5;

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
    /// Whether this is a floor. An error that blows up has not converged, nor has one that stalls while it is still large: that is how
    /// an inconsistent scheme shows itself.
    /// </summary>
    public bool IsCredible(Sample[] samples)
    {
        var (before, after) = (Math.Exp(samples[..Start].Max(sample => sample.V)), Math.Exp(samples[Start..].Max(sample => sample.V)));
        var fallNeeded = Level <= RoundOff ? 10 : Level <= Small ? 1e3 : 1e6;
        return fallNeeded * Level <= before && after <= 1e3 * before;
    }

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
