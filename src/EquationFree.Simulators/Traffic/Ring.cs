namespace EquationFree.Simulators.Traffic;

/// <summary>
/// Cars on a ring road under the optimal velocity model (the paper's section 5), by default with the paper's parameters. A state is
/// the cars' headways followed by their speeds.
/// </summary>
internal sealed record Ring
{
    /// <summary>The scale of the optimal velocity.</summary>
    public double V0 { get; init; } = 0.91;

    /// <summary>The safety distance: the headway at which the optimal velocity is steepest.</summary>
    public double H { get; init; } = 1.2;

    /// <summary>The paper's N.</summary>
    public int Cars { get; init; } = 60;

    /// <summary>The paper's L.</summary>
    public double Length { get; init; } = 60;

    /// <summary>How quickly a driver adapts: the paper's 1/tau.</summary>
    public double InverseTau { get; init; } = 1.7;

    public double MeanHeadway => Length / Cars;

    public double OptimalVelocity(double headway) => V0 * (Math.Tanh(headway - H) + Math.Tanh(H));

    /// <summary>The equations of motion, car by car. <see cref="RingIntegrator"/> is the fast way to solve them.</summary>
    public void Rate(ReadOnlySpan<double> state, Span<double> rate)
    {
        var headways = state[..Cars];
        var speeds = state[Cars..];
        for (var n = 0; n < Cars; n++)
        {
            rate[n] = speeds[(n + 1) % Cars] - speeds[n];
            rate[Cars + n] = InverseTau * (OptimalVelocity(headways[n]) - speeds[n]);
        }
    }

    /// <summary>The state with these headways in which every car has its optimal speed.</summary>
    public double[] AtOptimalSpeeds(double[] headways) => [.. headways, .. headways.Select(OptimalVelocity)];

    /// <summary>The restriction: the sample standard deviation of the headways.</summary>
    public double Sigma(ReadOnlySpan<double> state)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var headway in state[..Cars])
            sum += headway;
        foreach (var headway in state[..Cars])
            squares += (headway - sum / Cars) * (headway - sum / Cars);
        return Math.Sqrt(squares / (Cars - 1));
    }
}
