namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// Slow variables s_i' = -r_i s_i, each driving a fast one, z_i' = s_i - z_i, so that the slow manifold is z_i = s_i / (1 - r_i). The
/// state lists the s_i, then the z_i. The lifting is (x, 1) and the restriction s + z/2.
/// </summary>
/// <param name="SlowRates">The r_i, each below the fast rate 1.</param>
internal sealed record LinearSystem(params double[] SlowRates)
{
    public SlowFastSystem System => new(Rate, Flow, x => [.. x, .. x.Select(_ => 1.0)], u => Each(u, (_, s, z) => s + z / 2));

    public double[] ExactStep(double[] x, double delta) => [.. x.Zip(SlowRates, (s, rate) => s * Math.Exp(-rate * delta))];

    private double[] Rate(double[] u) => [.. Each(u, (rate, s, _) => -rate * s), .. Each(u, (_, s, z) => s - z)];

    private double[] Flow(double time, double[] u) =>
    [
        .. ExactStep(u, time),
        .. Each(u, (rate, s, z) => s * Math.Exp(-rate * time) / (1 - rate) + (z - s / (1 - rate)) * Math.Exp(-time)),
    ];

    private double[] Each(double[] u, Func<double, double, double, double> ofRateSlowAndFast) =>
        [.. SlowRates.Select((rate, i) => ofRateSlowAndFast(rate, u[i], u[SlowRates.Length + i]))];
}
