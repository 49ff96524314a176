using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Finds out, by a few bursts, how noisy a simulator is and how large its variables are.</summary>
internal static class Calibration
{
    private const int Degree = 3;
    private const double ClearOfNoise = 8;

    // Uneven, so that the rounding of printed values cannot fall into step with them.
    private static readonly double[] Offsets = [0, 0.093, 0.217, 0.331, 0.419, 0.563, 0.671, 0.757, 0.907, 1];

    /// <summary>
    /// Measures the roughness of the output as its scatter about a cubic along a short line (after Moré and Wild 2011). That sees an
    /// ignored seed, printed digits and a solver's tolerance alike.
    /// </summary>
    public static Outcome<Gauge> MeasureNoise(Curve curve, Gauge gauge, Vector at, object? reference, double firstSpan = 1e-3)
    {
        for (var span = firstSpan; ; span *= 10)
        {
            // The line leads away from the nearer bound, and mainly along the variables, lest the parameters cancel their effect.
            var line = gauge.Scales.MapIndexed((i, scale) =>
                span * scale * (i < curve.Variables ? 1 / Math.Sqrt(i + 1) : 0.2)
                * (at[i] - gauge.Bounds.Lower[i] > gauge.Bounds.Upper[i] - at[i] ? -1 : 1));
            var probe = Scatter(curve.Map(reference), at, line);
            if (probe.Failed)
                return span > firstSpan ? gauge : probe.Failure;

            var (scatter, outputs) = probe.Value;
            var noise = scatter.MapIndexed((i, deviation) => i < curve.Conditions + curve.Variables ? 3 * deviation : 0);
            gauge = gauge with
            {
                Noise = noise,
                LongestStep = double.PositiveInfinity,
                Level = curve.PositionOf(noise).ScaledNorm(gauge.Scales),
            };

            // Values that come in steps, as counts do, are rougher over the span of a difference quotient than over a shorter one.
            var isFlat = outputs.EnumerateColumns(curve.Conditions, curve.Variables)
                .Any(values => values.Distinct().Count() <= Offsets.Length / 2);
            if (span > 0.02 || !(isFlat || gauge.DifferenceStep(secondOrder: true) > 10 * span))
                return gauge;
        }
    }

    /// <summary>
    /// Sets the gauge's level against a Jacobian. Under noise, that makes for long difference steps; they are cut to where the residual's
    /// second difference just stands clear of the noise, so that they do not reach across a sharp fold.
    /// </summary>
    public static Gauge FitSteps(Curve curve, Gauge gauge, Vector at, object? reference, Matrix jacobian)
    {
        gauge = gauge.Against(jacobian) with { LongestStep = double.PositiveInfinity };
        if (!gauge.IsNoisy || gauge.Options.DifferenceStep is not null)
            return gauge;
        var step = gauge.DifferenceStep(secondOrder: true);
        var rays = Enumerable.Range(0, curve.Variables)
            .SelectMany(i => Enumerable.Range(1, 2).Select(k => at.With(i, at[i] + k * step * gauge.Scales[i])));
        if (curve.Map(reference)([at, .. rays]) is not { Failed: false } probe)
            return gauge;
        var bend = probe.Value.Skip(1).Chunk(2).SelectMany(ray => (probe.Value[0].Output - 2 * ray[0].Output + ray[1].Output)
            .Take(curve.Conditions).Zip(gauge.Noise, (difference, noise) => noise > 0 ? Math.Abs(difference) / noise : 0)).Max();
        return gauge with { LongestStep = step * Math.Max(0.1, Math.Sqrt(ClearOfNoise / bend)) };
    }

    /// <summary>The outputs at points on a line, one to a row, and the standard deviation of each about its cubic.</summary>
    public static Outcome<(Vector Deviation, Matrix Outputs)> Scatter(BatchMap map, Vector at, Vector line) =>
        map([.. Offsets.Select(offset => at + offset * line)]).Select(samples =>
        {
            var outputs = Matrix.Build.DenseOfRowVectors(samples.Select(sample => sample.Output - samples[0].Output));
            var powers = Matrix.Build.Dense(Offsets.Length, Degree + 1, (k, power) => Math.Pow(Offsets[k] - 0.5, power));
            return ((outputs - powers * powers.QR().Solve(outputs)).ColumnNorms(2) / Math.Sqrt(Offsets.Length - Degree - 1), outputs);
        });

    /// <summary>
    /// The largest of size, size/10, ... over a tenth of which the simulator responds about linearly to a variable, but not below the
    /// least. Null if there is none.
    /// </summary>
    public static double? LinearExtent(Curve curve, Sample at, object? reference, int variable, double size, double least)
    {
        double Slope(double offset)
        {
            var probe = curve.Map(reference).At(at.Input.With(variable, at.Input[variable] + offset));
            var change = probe.Failed ? null : probe.Value.Output - at.Output;
            return change is null ? double.NaN : (change[variable] + change[curve.Conditions + variable]) / offset;
        }

        for (var wide = size > least ? Slope(size / 10) : 0; size > least; size /= 10)
        {
            var narrow = Slope(size / 100);
            if (Math.Abs(wide - narrow) < 0.1 * Math.Abs(narrow))
                return size;
            wide = narrow;
        }

        return null;
    }
}
