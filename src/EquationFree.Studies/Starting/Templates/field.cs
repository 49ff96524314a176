// The example is a field u on a line of length pi, held at zero at both ends:
//     u_t = u_xx + p u - u^3
// The coarse variables are its values on the grid, whose size is set in study.toml.

// The state for x, which is one flat list: all values of the first variable, then those of the next.
static double[] Lift(double[] x, Parameters parameters, string lifting, Random random) => x;

// The state after the duration, by explicit Euler steps.
static double[] Evolve(double[] state, double duration, Parameters parameters, Random random)
{
    var (p, dx) = (parameters["p"], Math.PI / (state.Length + 1));
    var steps = Math.Max(1, Math.Ceiling(duration / (0.4 * dx * dx)));
    var dt = duration / steps;
    for (var step = 0; step < steps; step++)
    {
        double[] padded = [0, .. state, 0];
        state = [.. state.Select((u, i) => u + dt * ((padded[i] - 2 * u + padded[i + 2]) / (dx * dx) + p * u - u * u * u))];
    }

    return state;
}

// The flat list of a state's values, in the same order.
static double[] Restrict(double[] state, Parameters parameters) => state;
