"""A simulator for eqfree. Replace lift, evolve and restrict with your own.

The example is a population of bistable units, each pulled quickly towards their mean:
    u' = 0.02 (p + u - u^3) + (mean - u)
"""
import json
import math
import random
import sys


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


# The rest speaks eqfree's worker protocol, and needs no change.


def burst(request):
    parameters, rng = request["parameters"], random.Random(request["seed"])
    state, now, values = lift(request["x"], parameters, request["lifting"], rng), 0, []
    for time in request["times"]:
        state, now = evolve(state, time - now, parameters, rng), time
        values.append([float(value) for value in restrict(state, parameters)])
    return {"values": values}


def serve():
    replies, sys.stdout = sys.stdout, sys.stderr  # What the model prints cannot be taken for a reply.
    for line in sys.stdin:
        try:
            reply = burst(json.loads(line))
        except (ArithmeticError, ValueError) as error:  # This fails one step, which is tried again shorter.
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    serve()
