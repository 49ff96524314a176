"""The answers to the claims of study.toml, from the mean-field equilibria of README.md. Prints quantity,value,accuracy."""
ADSORB, DESORB, REACT = 1.6, 0.04, 4


def oxygen(co):
    return (ADSORB * (1 - co) - DESORB * co) / (ADSORB + REACT * co)


def beta(co):
    return REACT * co * oxygen(co) / (2 * (1 - co - oxygen(co)) ** 2)


def root(f, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (f(middle) > 0) == (f(low) > 0) else (low, middle)
    return low


def slope(co):
    return beta(co + 1e-7) - beta(co - 1e-7)


if __name__ == "__main__":
    # The table runs from the surface that CO has poisoned to the one that oxygen has.
    ends = [0.9755, root(slope, 0.7, 0.97), root(slope, 0.1, 0.7), 0.01]
    for n in (1, 2):
        print(f"main.LP{n}.beta,{beta(ends[n]):.6f},0.000001")
    for n in (1, 2, 3):
        print(f"main.UZ{n}.co,{root(lambda co: beta(co) - 5, ends[n - 1], ends[n]):.6f},0.000001")
