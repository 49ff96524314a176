"""An eqfree worker that runs ngspice, unmodified, once for each burst: it writes a deck, and reads the table that ngspice prints."""
import bisect
import json
import re
import subprocess
import sys
from pathlib import Path
from string import Template

DECK = Template(Path("burst.cir").read_text())

# Seconds. Under half the time constant of the fastest node.
STEP = 2e-5

# The volts at which each lifting starts the fast nodes. Both are wrong, and healing forgets them.
FAST = {"discharged": 0, "charged": 5}

ROW = re.compile(r"^\d+\t(\S+)\t(\S+)", re.MULTILINE)


def at(time, rows):
    """The voltage at a time, between the two nearest rows."""
    after = min(bisect.bisect_left(rows, (time,), 1), len(rows) - 1)
    (t0, v0), (t1, v1) = rows[after - 1], rows[after]
    return v0 + (v1 - v0) * (time - t0) / (t1 - t0)


def burst(request):
    (sense,), times = request["x"], request["times"]
    duration = times[-1] + STEP  # So that rounding cannot end it short of the last time.
    deck = DECK.substitute(sense=sense, fast=FAST[request["lifting"]], vin=request["parameters"]["vin"], step=STEP, duration=duration)
    run = subprocess.run(["ngspice", "--batch", "--no-spiceinit"], input=deck, capture_output=True, text=True)
    rows = [(float(time), float(volts)) for time, volts in ROW.findall(run.stdout)]

    # ngspice can give up halfway, print what it has, and still exit with status 0.
    if run.returncode != 0 or not rows or rows[-1][0] < times[-1]:
        return {"error": f"ngspice did not finish: {' '.join(run.stderr.split())}"}
    return {"values": [[at(time, rows)] for time in times]}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(burst(json.loads(line))), flush=True)
