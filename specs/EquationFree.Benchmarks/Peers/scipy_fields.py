"""Visits the points of a field's branch with SciPy's newton_krylov and eigs, through the study's own worker, and prints the bursts.

Usage: scipy_fields.py REPORT, in the folder of study.toml. Each point is fixed by the mean of u that the report has for it, which passes
folds. The guess is the secant through the last two points. The three leading multipliers are those of the whole burst, to 1e-3.
"""
import csv
import json
import subprocess
import sys
import tomllib

import numpy as np
from scipy.optimize import newton_krylov
from scipy.sparse.linalg import LinearOperator, eigs

RESIDUAL, MODES, MODE_TOLERANCE, STEP = 1e-6, 3, 1e-3, 1e-6

with open("study.toml", "rb") as file:
    study = tomllib.load(file)
name, t_skip, delta = study["branch"][0]["parameter"], study["method"]["t_skip"], study["method"]["delta"]
fields = study["simulator"]["variables"]
worker = subprocess.Popen(study["simulator"]["command"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
bursts = 0


def burst(point):
    global bursts
    bursts += 1
    request = {"x": list(point[:-1]), "times": [t_skip, t_skip + delta], "parameters": {name: point[-1]}, "lifting": "default"}
    print(json.dumps(request), file=worker.stdin, flush=True)
    return np.array(json.loads(worker.stdout.readline())["values"])


def residual(point, mean):
    healed, later = burst(point)
    return np.append(later - healed, healed[:fields[0]["size"]].mean() - mean)


def table(file_name):
    with open(f"{sys.argv[1]}/tables/{file_name}.csv") as rows:
        return list(csv.DictReader(rows))


branch, first = table("main"), [row for row in table("main.profiles") if row["point"] == "EP1"]
means = [float(row["u_mean"]) for row in branch]
points, mode, worst = [np.array([float(row[field["name"]]) for field in fields for row in first] + [float(branch[0][name])])], None, 0
for k in range(1, len(branch)):
    guess = points[-1] if k == 1 else points[-1] + (points[-1] - points[-2]) * (means[k] - means[k - 1]) / (means[k - 1] - means[k - 2])
    point = newton_krylov(lambda z: residual(z, means[k]), guess, f_tol=RESIDUAL)
    later = burst(point)[1]

    def derivative(direction):
        length = STEP / np.abs(direction).max()
        return (burst(point + length * np.append(direction, 0))[1] - later) / length

    operator = LinearOperator((later.size, later.size), matvec=derivative, dtype=float)
    mode = eigs(operator, k=MODES, ncv=2 * MODES + 2, v0=mode, tol=MODE_TOLERANCE)[1].real.sum(axis=1)
    points.append(point)
    worst = max(worst, abs(point[-1] - float(branch[k][name])))
print(bursts, worst)
