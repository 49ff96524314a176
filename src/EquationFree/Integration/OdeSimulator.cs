using EquationFree.Bursts;

namespace EquationFree.Integration;

/// <summary>A simulator made of an autonomous ODE that is not stiff, a lifting and a restriction.</summary>
/// <param name="rate">The right-hand side u' = f(u, parameters).</param>
/// <param name="lift">The lifting, from a coarse state to a microscopic one.</param>
/// <param name="restrict">The restriction, from a microscopic state to a coarse one.</param>
public sealed class OdeSimulator(
    Func<double[], IReadOnlyDictionary<string, double>, double[]> rate, Func<double[], double[]> lift, Func<double[], double[]> restrict)
    : Simulator
{
    /// <summary>The integrator's local error, absolute and relative.</summary>
    public double Tolerance { get; init; } = 1e-12;

    /// <inheritdoc/>
    public override BurstResult Run(Burst burst, CancellationToken cancellation = default)
    {
        if (burst.Lifting != Burst.DefaultLifting)
            throw new SimulatorException($"An OdeSimulator has one lifting, '{Burst.DefaultLifting}', and none called '{burst.Lifting}'.");
        double[] state = [.. lift([.. burst.X])];
        var integrator = new RungeKutta((u, slope) => Slope(u, burst).CopyTo(slope), state.Length, Tolerance);
        var values = new double[burst.Times.Length][];
        for (var k = 0; k < values.Length; k++)
        {
            if (integrator.Advance(state, burst.Times[k] - (k == 0 ? 0 : burst.Times[k - 1]), cancellation) is { } failure)
                return BurstResult.Failed(failure.Message);
            values[k] = restrict([.. state]);
        }

        return new BurstResult(values, state);
    }

    private double[] Slope(ReadOnlySpan<double> state, Burst burst)
    {
        var slope = rate(state.ToArray(), burst.Parameters);
        return slope.Length == state.Length
            ? slope
            : throw new SimulatorException($"The ODE returned {slope.Length} rates for a lifted state of {state.Length} values.");
    }
}
