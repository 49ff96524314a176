"""The squid axon of Hodgkin and Huxley (1952), at rest near -65 mV. Time is in ms. README.md describes it.

The four variables are the whole state, so lifting and restricting change nothing, and there is nothing to heal.
"""
import json
import sys
from math import ceil, exp, expm1

STEP = 0.02  # The longest Runge-Kutta step.


def ramp(x):
    return -x / expm1(-x) if x else 1.0


def rates(v, m, h, n, current, g_k):
    return (current - 120 * m * m * m * h * (v - 50) - g_k * n * n * n * n * (v + 77) - 0.3 * (v + 54.4),
            ramp((v + 40) / 10) * (1 - m) - 4 * exp(-(v + 65) / 18) * m,
            0.07 * exp(-(v + 65) / 20) * (1 - h) - h / (1 + exp(-(v + 35) / 10)),
            0.1 * ramp((v + 55) / 10) * (1 - n) - 0.125 * exp(-(v + 65) / 80) * n)


def evolve(state, duration, parameters):
    """The state after the duration, by equal steps of the classical Runge-Kutta method."""
    (v, m, h, n), current, g_k = state, parameters["current"], parameters["g_k"]
    steps = max(1, ceil(duration / STEP))
    dt = duration / steps
    half, sixth = dt / 2, dt / 6
    for _ in range(steps):
        v1, m1, h1, n1 = rates(v, m, h, n, current, g_k)
        v2, m2, h2, n2 = rates(v + half * v1, m + half * m1, h + half * h1, n + half * n1, current, g_k)
        v3, m3, h3, n3 = rates(v + half * v2, m + half * m2, h + half * h2, n + half * n2, current, g_k)
        v4, m4, h4, n4 = rates(v + dt * v3, m + dt * m3, h + dt * h3, n + dt * n3, current, g_k)
        v += sixth * (v1 + 2 * (v2 + v3) + v4)
        m += sixth * (m1 + 2 * (m2 + m3) + m4)
        h += sixth * (h1 + 2 * (h2 + h3) + h4)
        n += sixth * (n1 + 2 * (n2 + n3) + n4)
    return [v, m, h, n]


# The rest speaks eqfree's worker protocol.


def burst(request):
    state, now, values = request["x"], 0, []
    for time in request["times"]:
        state, now = evolve(state, time - now, request["parameters"]), time
        values.append(state)
    return {"values": values}


if __name__ == "__main__":
    for line in sys.stdin:
        try:
            reply = burst(json.loads(line))
        except ArithmeticError as error:  # This fails one step, which is tried again shorter.
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)
