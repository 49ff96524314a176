"""The answers to the claims of study.toml, from the mean-field equilibria of README.md. Prints quantity,value,accuracy."""
OUTSIDE, GROUP, ONSET, RECOVERY = 0.0005, 0.2, 0.5, 0.05
K = 1 + RECOVERY / ONSET  # Infected agents for each infectious one.


def contact(i):
    return RECOVERY / (1 - K * i) - OUTSIDE / i - GROUP * i


def slope(i):
    return K * RECOVERY / (1 - K * i) ** 2 + OUTSIDE / i**2 - GROUP


def root(f, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (f(middle) > 0) == (f(low) > 0) else (low, middle)
    return low


if __name__ == "__main__":
    ends = [0.001, root(slope, 0.001, 0.2), root(slope, 0.2, 0.9), 0.9]
    for n in (1, 2):
        print(f"endemic.LP{n}.contact,{contact(ends[n]):.6f},0.000001")
        print(f"endemic.LP{n}.infected,{K * ends[n]:.6f},0.000001")
    for n in (1, 2, 3):
        print(f"endemic.UZ{n}.infected,{K * root(lambda i: contact(i) - 0.02, ends[n - 1], ends[n]):.6f},0.000001")
