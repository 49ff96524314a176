// The example is a colony on 500 sites, of which a share x is occupied. It takes two to breed, so a sparse colony dies out.
// Births and deaths come one at a time, at random (Gillespie's method). On average,
//     x' = 4 x^2 (1 - x) - p x
const double Sites = 500;

// A microscopic state, of any type, for the coarse variables x. Rounding at random keeps the mean at x.
static int Lift(double[] x, Parameters parameters, string lifting, Random random) => (int)(x[0] * Sites + random.NextDouble());

// The state after the duration. Draw all random numbers from random, which is seeded.
static int Evolve(int state, double duration, Parameters parameters, Random random)
{
    while (state > 0)
    {
        var x = state / Sites;
        var (births, deaths) = (4 * x * (1 - x) * state, parameters["p"] * state);
        duration += Math.Log(1 - random.NextDouble()) / (births + deaths);
        if (duration <= 0)
            break;
        state += random.NextDouble() * (births + deaths) < births ? 1 : -1;
    }

    return state;
}

// The coarse variables of one run. eqfree does the averaging.
static double[] Restrict(int state, Parameters parameters) => [state / Sites];
