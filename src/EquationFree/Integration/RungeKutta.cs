namespace EquationFree.Integration;

/// <summary>The right-hand side of an autonomous ODE: writes u' into <paramref name="rate"/>.</summary>
internal delegate void VectorField(ReadOnlySpan<double> state, Span<double> rate);

/// <summary>An explicit Runge-Kutta integrator of order 8 with error control. It owns its workspace, so it serves one thread.</summary>
/// <param name="field">The ODE.</param>
/// <param name="dimension">The length of its state.</param>
/// <param name="tolerance">The local error allowed, absolute and relative.</param>
internal sealed class RungeKutta(VectorField field, int dimension, double tolerance)
{
    private const int MaxSteps = 10_000_000;

    private readonly double[][] slopes = [.. DormandPrince853.Stages.Select(_ => new double[dimension])];
    private readonly double[] stage = new double[dimension];
    private readonly double[] next = new double[dimension];
    private double step = double.NaN;

    /// <summary>Advances the state in place. Returns null, or why it could not.</summary>
    public Failure? Advance(Span<double> state, double duration, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(duration);
        if (double.IsNaN(step))
            step = FirstStep(state);
        for (var (time, steps) = (0.0, 0); time < duration; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (steps == MaxSteps)
                return new Failure(FailureReason.TooManySteps, $"the integrator needs over {MaxSteps} steps; the ODE may be stiff");
            if (!(step > 1e-14 * duration))
                return new Failure(FailureReason.StepTooSmall, Invariant($"the solution blows up or is undefined after a time {time:g6}"));

            var last = step >= duration - time;
            var length = last ? duration - time : step;
            var error = Step(state, length, next);
            if (error <= 1)
            {
                next.CopyTo(state);
                time = last ? duration : time + length;
            }

            // A step that was cut short to land says little about the next one.
            if (!last || !(error <= 1))
                step = length * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -1.0 / DormandPrince853.Order), 0.2, 6));
        }

        return null;
    }

    /// <summary>One step of a given length. Returns its estimated error in units of the tolerance.</summary>
    public double Step(ReadOnlySpan<double> state, double length, Span<double> result)
    {
        for (var s = 0; s < slopes.Length; s++)
        {
            for (var i = 0; i < dimension; i++)
                stage[i] = state[i] + length * WeightedSlope(DormandPrince853.Stages[s], i);
            field(stage, slopes[s]);
        }

        var (fifth, third) = (0.0, 0.0);
        for (var i = 0; i < dimension; i++)
        {
            result[i] = state[i] + length * WeightedSlope(DormandPrince853.Weights, i);
            var allowed = tolerance * (1 + Math.Max(Math.Abs(state[i]), Math.Abs(result[i])));
            fifth = Math.Max(fifth, Math.Abs(WeightedSlope(DormandPrince853.FifthOrderError, i)) / allowed);
            third = Math.Max(third, Math.Abs(WeightedSlope(DormandPrince853.ThirdOrderError, i)) / allowed);
        }

        // The two estimators combine into one that behaves like length^8 (the same book, section II.10).
        return fifth == 0 ? 0 : length * fifth * fifth / Math.Sqrt(fifth * fifth + 0.01 * third * third);
    }

    private double WeightedSlope(double[] weights, int component)
    {
        var sum = 0.0;
        for (var s = 0; s < weights.Length; s++)
            sum += weights[s] * slopes[s][component];
        return sum;
    }

    // A step over which the state changes by about a hundredth; error control takes it from there.
    private double FirstStep(ReadOnlySpan<double> state)
    {
        field(state, stage);
        var rate = 1e-6;
        for (var i = 0; i < dimension; i++)
            rate = Math.Max(rate, Math.Abs(stage[i]) / (1 + Math.Abs(state[i])));
        return 0.01 / rate;
    }
}
