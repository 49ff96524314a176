# The example is a field u on a line of length pi, held at zero at both ends:
#     u_t = u_xx + p u - u^3
# The coarse variables are its values on the grid, whose size is set in study.toml.


def lift(x, parameters, lifting, rng):
    """The state for x, which is one flat list: all values of the first variable, then those of the next."""
    return x


def evolve(state, duration, parameters, rng):
    """The state after the duration, by explicit Euler steps."""
    p, dx = parameters["p"], math.pi / (len(state) + 1)
    steps = max(1, math.ceil(duration / (0.4 * dx**2)))
    dt = duration / steps
    for _ in range(steps):
        neighbours = zip([0, *state], state, [*state[1:], 0])
        state = [u + dt * ((left - 2 * u + right) / dx**2 + p * u - u**3) for left, u, right in neighbours]
    return state


def restrict(state, parameters):
    """The flat list of a state's values, in the same order."""
    return state
