"""The answers to the claims of study.toml, from the linearised ring and from plain simulation. Prints quantity,value,accuracy."""
import cmath
import math
import statistics

H, TAU, LENGTH, DT = 1.7, 0.6, 10, 0.25
TEMPER = [z / 9 for z in (3, -7, 9, -1, -5, 7, -9, 1, 5, -3)]
CARS = len(TEMPER)
QUEUE = [0.4 * n + 1.2 * max(0, n - CARS // 2) for n in range(CARS)] + [0] * CARS


def bisect(is_below, low, high, width):
    while high - low > width:
        middle = (low + high) / 2
        low, high = (middle, high) if is_below(middle) else (low, middle)
    return (low + high) / 2


def drivers(v0, spread):
    return [v0 * (1 + spread * z) for z in TEMPER]


def onset(spread):
    """The v0 at which the longest wave on the uniform flow starts to grow."""
    def is_damped(v0):
        tops, rest = drivers(v0, spread), math.tanh(H)
        speed = bisect(lambda v: sum(H + math.atanh(v / top - rest) for top in tops) < LENGTH, 0, min(tops), 1e-12)
        slopes = [top * (1 - (speed / top - rest) ** 2) for top in tops]

        def gains(omega):
            return [slope / (slope + 1j * omega - TAU * omega**2) for slope in slopes]

        omega = bisect(lambda omega: sum(map(cmath.phase, gains(omega))) > -2 * math.pi, 0, 2, 1e-12)
        return abs(math.prod(gains(omega))) < 1

    return bisect(is_damped, 1, 2, 1e-9)


def drive(v0, spread, duration, y=QUEUE):
    """The positions and speeds after each Runge-Kutta step."""
    tops, rest = drivers(v0, spread), math.tanh(H)

    def rates(y):
        ahead = y[1:CARS] + [y[0] + LENGTH]
        return y[CARS:] + [(top * (math.tanh(b - a - H) + rest) - v) / TAU for top, a, b, v in zip(tops, y, ahead, y[CARS:])]

    for _ in range(round(duration / DT)):
        k1 = rates(y)
        k2 = rates([u + DT / 2 * k for u, k in zip(y, k1)])
        k3 = rates([u + DT / 2 * k for u, k in zip(y, k2)])
        k4 = rates([u + DT * k for u, k in zip(y, k3)])
        y = [u + DT / 6 * (a + 2 * b + 2 * c + d) for u, a, b, c, d in zip(y, k1, k2, k3, k4)]
        yield y


def jam_size(v0, spread):
    """The root mean variance of the speeds over the second half of a long run."""
    speeds = [y[CARS:] for y in drive(v0, spread, 3000)]
    return math.sqrt(statistics.fmean(map(statistics.pvariance, speeds[len(speeds) // 2:])))


def fold(spread):
    """The least v0 at which a grown jam lasts. Just below the fold it lingers, so this errs a little low."""
    *_, jam = drive(1.5, spread, 500)

    def dissolves(v0):
        return any(max(y[CARS:]) - min(y[CARS:]) < 0.5 for y in drive(v0, spread, 4000, jam))

    return bisect(dissolves, 1.4, 1.5, 4e-4)


if __name__ == "__main__":
    print(f"jam.EP1.v0,{onset(0.3):.5f},0.0005")
    print(f"jam.UZ2.sigma,{jam_size(1.5, 0.3):.5f},0.0005")
    print(f"jam.LP2.v0,{fold(0.3):.5f},0.001")
    print(f"edge.EP1.v0,{fold(0):.5f},0.001")
    print(f"growth.end.sigma,{jam_size(1.505, 0.3):.5f},0.0005")
