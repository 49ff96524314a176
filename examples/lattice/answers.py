"""The Hopf point and the fold of the lattice, from Newton's method on all 600 populations. Prints: quantity, value, accuracy."""
import cmath
import csv
import pathlib

SITES, LENGTH, STEP = 100, 20, 0.004
RELAXATION = [2 / (1 + 3 * diffusion * STEP * (SITES / LENGTH) ** 2) for diffusion in (1, 4)]

# Six populations stand at each site: resting, right and left for u, and then for v. One step couples none further apart than this.
BAND = 11


def destination(site, direction):
    """Where a population lands: its site and its direction."""
    target = site + (0, 1, -1)[direction]
    return (target, direction) if 0 <= target < SITES else (site, 3 - direction)


def linearised(f, epsilon):
    """One step's change of each population, its derivative by epsilon, and the rows of the step's Jacobian."""
    change, by_epsilon, rows = [0.0] * len(f), [0.0] * len(f), [None] * len(f)
    for site in range(SITES):
        densities = u, v = sum(f[6 * site:6 * site + 3]), sum(f[6 * site + 3:6 * site + 6])
        sources = u - u**3 - v, epsilon * (u - 2 * v + 0.03)
        slopes = (1 - 3 * u * u, -1), (epsilon, -2 * epsilon)
        for own in range(6):
            species, rate = own // 3, RELAXATION[own // 3]
            target, direction = destination(site, own % 3)
            k = 6 * target + 3 * species + direction
            change[k] = (1 - rate) * f[6 * site + own] + (rate * densities[species] + STEP * sources[species]) / 3 - f[k]
            by_epsilon[k] = species * STEP * (u - 2 * v + 0.03) / 3
            rows[k] = {6 * site + j: (j == own) * (1 - rate) + (rate * (j // 3 == species) + STEP * slopes[species][j // 3]) / 3
                       for j in range(6)}
    return change, by_epsilon, rows


def solve(rows, shift, *sides):
    """Solves (shift - Jacobian) x = side for each side, by elimination within the band."""
    size = len(rows)
    matrix = [{j: -value for j, value in row.items()} for row in rows]
    for k in range(size):
        matrix[k][k] = matrix[k].get(k, 0) + shift
    sides = [list(side) for side in sides]
    for k in range(size):
        below = range(k, min(size, k + BAND + 1))
        pivot = max(below, key=lambda i: abs(matrix[i].get(k, 0)))
        for column in (matrix, *sides):
            column[k], column[pivot] = column[pivot], column[k]
        for i in (i for i in below[1:] if k in matrix[i]):
            factor = matrix[i][k] / matrix[k][k]
            for j, value in matrix[k].items():
                matrix[i][j] = matrix[i].get(j, 0) - factor * value
            del matrix[i][k]
            for side in sides:
                side[i] -= factor * side[k]
    for side in sides:
        for k in reversed(range(size)):
            side[k] = (side[k] - sum(value * side[j] for j, value in matrix[k].items() if j > k)) / matrix[k][k]
    return sides


def mean_u(f):
    return sum(value for k, value in enumerate(f) if k % 6 < 3) / SITES


def at_rest(f, epsilon, mean=None):
    """The state at rest for an epsilon, or for a mean of u. Also returns epsilon, and its derivative by that mean."""
    while True:
        change, by_epsilon, rows = linearised(f, epsilon)
        step, along = solve(rows, 1, change, by_epsilon)
        move = 0 if mean is None else (mean - mean_u(f) - mean_u(step)) / mean_u(along)
        step = [a + move * b for a, b in zip(step, along)]
        f, epsilon = [a + b for a, b in zip(f, step)], epsilon + move
        if max(map(abs, step)) < 1e-7:
            return f, epsilon, 1 / mean_u(along)


def exponent(f, epsilon, guess):
    """The complex growth rate nearest to a guess, by inverse iteration."""
    rows, multiplier, mode = linearised(f, epsilon)[2], cmath.exp(guess * STEP), [1.0] * len(f)
    for iteration in range(6):
        [image] = solve(rows, multiplier, mode)
        gain = sum(a.conjugate() * b for a, b in zip(mode, image)) / sum(abs(a) ** 2 for a in mode)
        multiplier, mode = multiplier - (1 / gain if iteration > 1 else 0), [value / gain for value in image]
    return cmath.log(multiplier) / STEP


def zero(function, a, b):
    at_a = function(a)
    while abs(b - a) > 1e-8:
        at_b = function(b)
        a, b, at_a = b, b - at_b * (b - a) / (at_b - at_a), at_b
    return b


def hopf_point(f):
    found = {"state": f, "exponent": 0.05j}

    def growth(epsilon):
        found["state"] = at_rest(found["state"], epsilon)[0]
        found["exponent"] = exponent(found["state"], epsilon, found["exponent"])
        return found["exponent"].real

    return zero(growth, 0.025, 0.02), found["exponent"].imag, mean_u(found["state"])


def fold(f, epsilon):
    found = {"state": f, "epsilon": epsilon}

    def slope(mean):
        found["state"], found["epsilon"], derivative = at_rest(found["state"], found["epsilon"], mean)
        return derivative

    # The front moves to the right as epsilon grows, and so the mean falls.
    mean = mean_u(f)
    while slope(mean) < 0:
        mean -= 0.03
    mean = zero(slope, mean + 0.02, mean)
    return found["epsilon"], mean


if __name__ == "__main__":
    with open(pathlib.Path(__file__).with_name("front.csv")) as file:
        guess = [float(row[name]) / 3 for row in csv.DictReader(file) for name in "uuuvvv"]
    front = at_rest(guess, 0.05)[0]
    names = "HB1.epsilon", "HB1.frequency", "HB1.u_mean", "LP1.epsilon", "LP1.u_mean"
    for name, value in zip(names, (*hopf_point(front), *fold(front, 0.05))):
        print(f"main.{name},{value:.8f},0.00000002")
