"""The trigger's thresholds and states from ngspice's own DC sweeps. Prints quantity, value and accuracy."""
import re
import subprocess
import sys
from pathlib import Path

# Volts between the points of a sweep of "sense", and of one of the input.
FINE, COARSE = 1e-4, 1e-3

# Volts. Halving FINE moves no answer by more than a tenth of this.
ACCURACY = 1e-8

RIN = 10e3
VIN = -1


def sweep(analysis, shown, extra=""):
    deck = f"A sweep\n.include circuit.cir\n{extra}\n.control\nset numdgt=16\nset nobreak\n{analysis}\nprint {shown}\nquit\n.endc\n.end\n"
    run = subprocess.run(
        ["ngspice", "--batch", "--no-spiceinit"], input=deck, cwd=Path(__file__).parent, capture_output=True, text=True, check=True)
    return [(float(x), float(y)) for x, y in re.findall(r"^\d+\t(\S+)\t(\S+)", run.stdout, re.MULTILINE)]


def branch():
    """Pairs of sense and vin. A source holds "sense", and the input that would make its current zero is the one that rests there."""
    return [(sense, RIN * -current) for sense, current in sweep(f"dc Vhold -0.8 0.8 {FINE}", "i(Vhold)", "Vhold sense 0 0")]


def folds(points):
    inputs = [vin for _, vin in points]
    for a, b, c in zip(inputs, inputs[1:], inputs[2:]):
        if (b - a) * (c - b) < 0:
            yield b - (c - a) ** 2 / (8 * (a - 2 * b + c))


def states(points, vin):
    for (s0, v0), (s1, v1) in zip(points, points[1:]):
        if (v0 < vin) != (v1 < vin):
            yield s0 + (s1 - s0) * (vin - v0) / (v1 - v0)


def jump(start, end):
    """The input at which the output jumps in a plain sweep, which sees only where a branch ends."""
    rows = sweep(f"dc Vin {start} {end} {COARSE if end > start else -COARSE}", "v(out)")
    return max(zip(rows, rows[1:]), key=lambda pair: abs(pair[1][1] - pair[0][1]))[1][0]


if __name__ == "__main__":
    points = branch()
    thresholds, jumps = list(folds(points)), [jump(-2.5, 0.5), jump(0.5, -2.5)]
    if len(thresholds) != 2 or any(abs(fold - seen) > COARSE for fold, seen in zip(thresholds, jumps)):
        sys.exit(f"The folds are at {thresholds}, but a plain sweep jumps at {jumps}.")
    for n, vin in enumerate(thresholds, 1):
        print(f"main.LP{n}.vin,{vin:.9f},{ACCURACY}")
    for n, sense in enumerate(states(points, VIN), 1):
        print(f"main.UZ{n}.sense,{sense:.9f},{ACCURACY}")
