"""A simulator for eqfree. Replace lift, evolve and restrict with your own."""
import json
import math
import random
import sys

MODEL


# The rest speaks eqfree's worker protocol, and needs no change.


def real(value):
    if isinstance(value, complex):  # In Python, (-1.0) ** 0.5 is no error.
        raise ValueError(f"the result is complex: {value}")
    return float(value)


def burst(request):
    parameters, rng = request["parameters"], random.Random(request["seed"])
    state, now, values = lift(request["x"], parameters, request["lifting"], rng), 0, []
    for time in request["times"]:
        state, now = evolve(state, time - now, parameters, rng), time
        values.append([real(value) for value in restrict(state, parameters)])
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
