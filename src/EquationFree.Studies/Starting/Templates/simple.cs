// The example is a population of bistable units, each pulled quickly towards their mean:
//     u' = 0.02 (p + u - u^3) + (mean - u)

// A microscopic state, of any type, for the coarse variables x. It need not restrict to x exactly.
static double[] Lift(double[] x, Parameters parameters, string lifting, Random random)
{
    var spread = lifting == "spread" ? 0.3 : 0.1;
    return [.. Enumerable.Range(0, 8).Select(unit => x[0] + spread * Math.Cos(unit))];
}

// The state after the duration. Draw any random numbers from random, which is seeded.
static double[] Evolve(double[] state, double duration, Parameters parameters, Random random)
{
    var steps = Math.Max(1, Math.Ceiling(duration / 0.25));
    var (dt, p) = (duration / steps, parameters["p"]);
    for (var step = 0; step < steps; step++)
    {
        var mean = state.Average();
        state = [.. state.Select(u => u + dt * (0.02 * (p + u - u * u * u) + mean - u))];
    }

    return state;
}

// The coarse variables of a state.
static double[] Restrict(double[] state, Parameters parameters) => [state.Average()];
