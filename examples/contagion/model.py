"""A contagion that spreads through groups as well as pairs, among a finite number of agents. README.md describes it.

Agents in one state are interchangeable, so a day of all their coin tosses is sampled exactly by three binomial draws.
"""
import json
import random
import sys


def lift(x, parameters, lifting, rng):
    """The numbers of exposed and of infectious agents. The two liftings are opposite extremes."""
    if not 0 <= x[0] <= 1:
        raise ValueError(f"{x[0]} is not a share of the agents")
    infected = int(x[0] * parameters["agents"] + rng.random())  # Rounded at random, so without bias.
    return {"infectious": (0, infected), "exposed": (infected, 0)}[lifting]


def evolve(state, duration, parameters, rng):
    """The state after the duration, in whole days."""
    (exposed, infectious), agents = state, parameters["agents"]
    for _ in range(round(duration)):
        share = infectious / agents
        risk = parameters["outside"] + parameters["contact"] * share + parameters["group"] * share**2
        infections = binomial(agents - exposed - infectious, risk, rng)
        onsets = binomial(exposed, parameters["onset"], rng)
        recoveries = binomial(infectious, parameters["recovery"], rng)
        exposed, infectious = exposed + infections - onsets, infectious + onsets - recoveries
    return exposed, infectious


def restrict(state, parameters):
    """The share of agents that are infected, whether exposed or infectious."""
    return [sum(state) / parameters["agents"]]


def binomial(n, p, rng):
    """How many of n uniform numbers lie below p. The k-th smallest is a beta variate, and settles all on one side of it."""
    count = 0
    while n > 0:
        k = min(n, int(n * p) + 1)
        kth = rng.betavariate(k, n + 1 - k)
        if kth < p:
            count, n, p = count + k, n - k, (p - kth) / (1 - kth)
        else:
            n, p = k - 1, p / kth
    return count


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
        except (ArithmeticError, ValueError) as error:  # This loses one run, and no more.
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    serve()
