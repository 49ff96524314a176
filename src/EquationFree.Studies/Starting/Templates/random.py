# The example is a colony on 500 sites, of which a share x is occupied. It takes two to breed, so a sparse colony dies out.
# Births and deaths come one at a time, at random (Gillespie's method). On average,
#     x' = 4 x^2 (1 - x) - p x
SITES = 500


def lift(x, parameters, lifting, rng):
    """A microscopic state, of any type, for the list of coarse variables x. Rounding at random keeps the mean at x."""
    return math.floor(x[0] * SITES + rng.random())


def evolve(state, duration, parameters, rng):
    """The state after the duration. Draw all random numbers from rng, which is seeded."""
    while state > 0:
        x = state / SITES
        births, deaths = 4 * x * (1 - x) * state, parameters["p"] * state
        duration -= rng.expovariate(births + deaths)
        if duration <= 0:
            break
        state += 1 if rng.random() * (births + deaths) < births else -1
    return state


def restrict(state, parameters):
    """The list of coarse variables of one run. eqfree does the averaging."""
    return [state / SITES]
