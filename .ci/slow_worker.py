"""The noisy switch as a worker whose runs take a while and no processor, so that few cores can stand in for many.

With no argument it serves, and notes in runs/ when each run starts and ends. With the number of workers, it judges those notes.
"""
import itertools
import json
import os
import sys
import time
from pathlib import Path

import simulator

# Seconds. Several times the round trip through srun.
RUN_TIME = 0.02

# Of an equal share of the runs. An idle worker has none; the margin allows for one that starts late.
LEAST_SHARE = 0.5


def serve():
    with open(f"runs/{os.environ['SLURMD_NODENAME']}.{os.getpid()}", "w", buffering=1) as notes:
        for line in sys.stdin:
            start = time.time()
            reply = simulator.burst(simulator.FIELDS["switch"], json.loads(line))
            time.sleep(RUN_TIME)
            print(start, time.time(), file=notes)
            print(json.dumps(reply), flush=True)


def judge(expected):
    workers = {path.name: [tuple(map(float, line.split())) for line in path.open()] for path in Path("runs").iterdir()}
    counts, runs = {name: len(runs) for name, runs in workers.items()}, sum(workers.values(), [])
    if len(workers) != expected or min(counts.values()) < LEAST_SHARE * len(runs) / expected:
        sys.exit(f"slurm: {expected} workers should have shared the runs, but they made {counts}")
    changes = sorted([(start, 1) for start, _ in runs] + [(end, -1) for _, end in runs])
    at_once = max(itertools.accumulate(change for _, change in changes))
    if at_once < expected:
        sys.exit(f"slurm: only {at_once} of {expected} workers ever ran at once")
    busy = sum(end - start for start, end in runs) / (expected * (changes[-1][0] - changes[0][0]))
    print(f"slurm: the workers made {sorted(counts.values())} runs, and were busy for {busy:.0%} of the time")


if __name__ == "__main__":
    judge(int(sys.argv[1])) if sys.argv[1:] else serve()
