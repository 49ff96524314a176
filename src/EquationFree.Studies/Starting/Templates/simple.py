# The example is a population of bistable units, each pulled quickly towards their mean:
#     u' = 0.02 (p + u - u^3) + (mean - u)


def lift(x, parameters, lifting, rng):
    """A microscopic state, of any type, for the list of coarse variables x. It need not restrict to x exactly."""
    spread = {"default": 0.1, "spread": 0.3}[lifting]
    return [x[0] + spread * math.cos(unit) for unit in range(8)]


def evolve(state, duration, parameters, rng):
    """The state after the duration. Draw any random numbers from rng, which is seeded."""
    steps = max(1, math.ceil(duration / 0.25))
    dt = duration / steps
    for _ in range(steps):
        mean = sum(state) / len(state)
        state = [u + dt * (0.02 * (parameters["p"] + u - u**3) + mean - u) for u in state]
    return state


def restrict(state, parameters):
    """The list of coarse variables of a state."""
    return [sum(state) / len(state)]
