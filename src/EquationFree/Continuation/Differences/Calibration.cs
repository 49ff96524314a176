using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>
/// Measures, by a few bursts, the noise of a simulator's rounding and its solver, and sets the difference steps to match.
/// </summary>
internal static class Calibration
{
    /// <summary>
    /// The scaled length of the line along which noise is measured, so short that a cubic fits a smooth map to round-off.
    /// </summary>
    public const double ShortLine = 1e-3;

    /// <summary>A line that is longer than this is not lengthened again, lest curvature be taken for noise.</summary>
    private const double LongLine = 0.02;

    /// <summary>A line of about a difference step's length, which is tried too unless the noise is already beyond a solver's.</summary>
    private const double TinyLine = 1e-5, SolverNoise = 1e-6;

    /// <summary>The line leads mainly along the variables, lest the parameters cancel their effect.</summary>
    private const double ParameterShare = 0.2;

    /// <summary>Measures the noise at an input, and fits the steps to it.</summary>
    /// <returns>The Jacobian that was taken on the way, with the quotients that are to be used from now on.</returns>
    public static Outcome<Jacobian> At(DifferenceQuotients quotients, Vector input, object? reference)
    {
        var map = quotients.Problem.Map(reference);
        return MeasureNoise(quotients, input, reference, ShortLine).Then(measured => map.At(input)
            .Then(sample => measured.Stencil().Jacobian(map, sample))
            .Select(matrix => new Jacobian(FitSteps(measured, matrix), matrix, Centred: false)));
    }

    public static Outcome<DifferenceQuotients> MeasureNoise(DifferenceQuotients quotients, Vector at, object? reference, double firstLength)
    {
        var (problem, scales, bounds) = (quotients.Problem, quotients.Metric.Scales, quotients.Problem.Bounds);
        for (var length = firstLength * quotients.CentredFactor; ; length *= 10)
        {
            // The line leads away from the nearer bound.
            var line = scales.MapIndexed((i, scale) =>
                length * scale * (i < problem.Variables ? 1 / Math.Sqrt(i + 1) : ParameterShare)
                * (at[i] - bounds.Lower[i] > bounds.Upper[i] - at[i] ? -1 : 1));
            var roughness = Roughness.Along(problem.Map(reference), at, line);
            if (roughness.Failed)
                return length > firstLength * quotients.CentredFactor ? quotients : roughness.Failure;

            var noise = roughness.Value.Noise.PointwiseMaximum(NearRest(quotients, roughness.Value, at, reference, line / length))
                .MapIndexed((i, value) => i < problem.Conditions + problem.Variables ? value : 0);

            // With no healing, the healed state may be the input itself, and only the drift shows the noise.
            var ofDrift = noise.SubVector(0, problem.Variables).ScaledNorm(scales.SubVector(0, problem.Variables)) / 2;
            quotients = quotients with { Noise = noise, NoiseLevel = Math.Max(problem.PositionOf(noise).ScaledNorm(scales), ofDrift) };

            // Values that come in steps, as counts do, are rougher over the span of a difference quotient than over a shorter one.
            var isStepped = Enumerable.Range(problem.Conditions, problem.Variables).Any(roughness.Value.IsStepped);
            if (length > LongLine || !(isStepped || quotients.Span > 10 * length))
                return quotients;
        }
    }

    // An adaptive solver takes its longest steps close to rest, where a stiff variable then jitters by its whole tolerance.
    private static Vector NearRest(DifferenceQuotients quotients, Roughness further, Vector at, object? reference, Vector direction)
    {
        var (problem, none) = (quotients.Problem, 0 * further.Noise);
        if (problem.Variables == 1 || problem.PositionOf(further.Noise).ScaledNorm(quotients.Metric.Scales) > SolverNoise)
            return none;
        return Roughness.Along(problem.Map(reference), at, TinyLine * direction) is { Failed: false } close ? close.Value.Noise : none;
    }

    /// <summary>Sets the noise level against a Jacobian.</summary>
    public static DifferenceQuotients FitSteps(DifferenceQuotients quotients, Matrix jacobian)
    {
        var gains = jacobian.EnumerateRows().Select(row => row.PointwiseMultiply(quotients.Metric.Scales).L2Norm());
        quotients = quotients with { NoiseLevel = quotients.Noise.Zip(gains, (noise, gain) => gain > 0 ? noise / gain : 0).Max() };
        return quotients.IsNoisy && quotients.Tolerances.DifferenceStep is null ? quotients with { CentredFactor = 1 } : quotients;
    }
}
