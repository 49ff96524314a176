namespace EquationFree.Simulators.Traffic;

/// <summary>Ways to build a state of the ring whose headways have a given standard deviation.</summary>
internal static class TrafficLiftings
{
    /// <summary>The paper's lifting: a reference profile, rescaled, at optimal speeds.</summary>
    public const string Default = "default";

    /// <summary>The same headways, with every car at the speed of the uniform flow.</summary>
    public const string UniformSpeed = "uniform-speed";

    /// <summary>One sine wave of headways, at optimal speeds. It needs no reference.</summary>
    public const string Sine = "sine";

    public static IReadOnlyList<string> Names { get; } = [Default, UniformSpeed, Sine];

    public static double[] SineWave(Ring ring, double sigma)
    {
        // The squares of a whole wave's samples sum to N/2.
        var amplitude = sigma * Math.Sqrt(2.0 * (ring.Cars - 1) / ring.Cars);
        var headways = Enumerable.Range(0, ring.Cars).Select(n => ring.MeanHeadway + amplitude * Math.Sin(2 * Math.PI * n / ring.Cars));
        return ring.AtOptimalSpeeds([.. headways]);
    }

    /// <summary>Stretches the reference's headways about their mean until they have the deviation sigma (section 6).</summary>
    public static double[] Rescaled(Ring ring, double[] reference, double sigma)
    {
        var headways = reference[..ring.Cars];
        var (mean, stretch) = (headways.Average(), sigma / ring.Sigma(reference));
        return ring.AtOptimalSpeeds(Array.ConvertAll(headways, headway => ring.MeanHeadway + stretch * (headway - mean)));
    }

    public static double[] AtOneSpeed(Ring ring, double[] state) =>
        [.. state[..ring.Cars], .. Enumerable.Repeat(ring.OptimalVelocity(ring.MeanHeadway), ring.Cars)];

    /// <summary>Whether a state has a profile to rescale, and not just round-off on the uniform flow.</summary>
    public static bool HasProfile(Ring ring, double[] state) => ring.Sigma(state) > 1e-9 * ring.MeanHeadway;
}
